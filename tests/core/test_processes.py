"""The launcher, and how a run ends. Only a process that a test started is signalled."""

import os
import select
import shutil
import signal
import subprocess
import sys
import time
from itertools import count, islice
from pathlib import Path
from unittest.mock import patch

import pytest

from tests.writers.chores import dying_scan, pid_and_square
from xlvalidate import validate
from xlvalidate.core import processes
from xlvalidate.core.processes import ProcessLost, mapped, streamed
from xlvalidate.formats.mzidentml import reader, worker
from xlvalidate.session.options import Options
from xlvalidate.session.workload import processes_for

needs_posix = pytest.mark.skipif(os.name != "posix", reason="needs POSIX pipes and signals")


@pytest.fixture
def spreading(monkeypatch):
    monkeypatch.setattr("xlvalidate.session.workload.WORTH_A_PROCESS", 0)


@pytest.mark.parametrize(
    ("sizes", "ending", "wanted"),
    [
        ([10**5] * 2, "", 1),
        ([10**7, 10**5], "", 1),
        ([10**7] * 2, "", 2),
        ([10**6] * 2, ".gz", 2),
        ([10**4] * 50, "", 2),
    ],
)
def test_processes_start_only_where_they_gain_time(sizes, ending, wanted):
    files = [f"{number}.mzid{ending}" for number in range(len(sizes))]
    for file, size in zip(files, sizes, strict=True):
        Path(file).touch()
        os.truncate(file, size)
    assert processes_for(files, Options(jobs=2)) == wanted


def test_results_come_in_order_from_other_processes():
    pids, squares = zip(*mapped(pid_and_square, range(50), 2), strict=True)
    assert squares == tuple(number * number for number in range(50))
    assert len(set(pids)) <= 2 and os.getpid() not in pids


@needs_posix
def test_items_are_taken_lazily_and_closing_ends_the_processes():
    numbers = count()
    results = mapped(pid_and_square, numbers, 2)
    pids = {pid for pid, _ in islice(results, 5)}
    results.close()
    assert next(numbers) < 12
    for pid in pids:
        with pytest.raises(ChildProcessError):
            os.waitpid(pid, os.WNOHANG)


def test_a_process_that_reads_ahead_for_nobody_is_ended(tmp_path):
    (path := tmp_path / "a.mzid").write_text("<MzIdentML/>")
    started, start = [], processes._start
    with patch.object(processes, "_start", lambda: started.append(start()) or started[-1]):
        with worker.reading_ahead(str(path)), worker.reading_ahead(str(tmp_path / "absent.mzid")):
            (unused,) = started
        assert unused.poll() is not None and not worker._begun


def test_a_large_result_is_read_by_the_process_that_had_a_head_start(
    command, monkeypatch, spreading
):
    monkeypatch.setattr(reader, "WORTH_A_PROCESS", 0)
    with patch.object(processes, "_start", side_effect=processes._start) as started:
        assert command("complete.mzid", "--jobs", "2")[0] == 0
        assert command("complete.mzid", "--jobs", "1")[0] == 0
    started.assert_called_once()


def test_an_error_of_the_work_is_raised_as_it_is():
    with pytest.raises(TypeError, match="multiply"):
        list(mapped(pid_and_square, [1, "a"], 2))
    with pytest.raises(TypeError, match="integer"):
        list(streamed(range, "a", backlog=1))


def test_a_lost_process_costs_only_its_item():
    results = mapped(pid_and_square, ["die", 2, "die", 3], 2, lost=lambda item, error: (0, item))
    assert [value for _, value in results] == ["die", 4, "die", 9]
    with pytest.raises(ProcessLost):
        list(mapped(pid_and_square, [1, "die"], 2))


def test_a_killed_reading_process_is_no_internal_error(command, monkeypatch):
    monkeypatch.setattr(reader, "WORTH_A_PROCESS", 0)
    monkeypatch.setattr("xlvalidate.formats.mzidentml.worker._marshalled", dying_scan)
    status, said = command("complete.mzid")
    assert (status, "was stopped" in said, "Internal" in said) == (2, True, False)


def start(*args, **options):
    def with_usual_signals():
        signal.signal(signal.SIGTERM, signal.SIG_DFL)

    os.mkdir("temporary")
    return subprocess.Popen(
        [sys.executable, "-m", "xlvalidate", *args],
        env={**os.environ, "TMPDIR": os.path.abspath("temporary")},
        preexec_fn=with_usual_signals,
        **options,
    )


def wait_until(condition):
    deadline = time.monotonic() + 30
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


def has_no_reader(pipe):
    poll = select.poll()
    poll.register(pipe, select.POLLERR)
    return bool(poll.poll(0))


@pytest.mark.skipif(sys.platform != "linux", reason="it polls named pipes")
@pytest.mark.parametrize("name", ["SIGTERM", "SIGKILL"])
def test_no_worker_outlives_the_parent(name):
    for pipe in ("a.mzid", "b.mzid"):
        os.mkfifo(pipe)
    # Opening returns once a worker reads, and that worker then waits for data.
    with (
        start("a.mzid", "b.mzid", "-j2") as run,
        open("a.mzid", "w") as a,
        open("b.mzid", "w") as b,
    ):
        # Earlier, a worker may be stopped while Python's own trial file is in the folder.
        wait_until(lambda: len([*Path("temporary").glob("xlvalidate*")]) == 2)
        run.send_signal(getattr(signal, name))
        wait_until(lambda: has_no_reader(a) and has_no_reader(b))
        wait_until(lambda: not os.listdir("temporary"))


@needs_posix
def test_sigterm_leaves_no_copy_of_standard_input():
    with start("-", stdin=subprocess.PIPE) as run:
        wait_until(lambda: any(name.startswith("xlvalidate") for name in os.listdir("temporary")))
        run.terminate()
        assert run.wait() == -signal.SIGTERM
    assert os.listdir("temporary") == []


@needs_posix
def test_jobs_can_read_what_only_the_parent_has_open(spreading):
    with open("complete.mzid") as stream:
        assert validate([f"/dev/fd/{stream.fileno()}", "complete.mzid"], jobs=2).passed


# The system's name is changed so that nothing may count on forking.
UNGUARDED = """
import sys, xlvalidate.session.workload, multiprocessing
sys.platform = "darwin"
xlvalidate.session.workload.WORTH_A_PROCESS = 0
print(xlvalidate.validate(["complete.mzid", "copy.mzid"], jobs=2).passed)
"""
IN_A_POOL = """
import multiprocessing, xlvalidate.session.workload
xlvalidate.session.workload.WORTH_A_PROCESS = 0
def passes():
    return xlvalidate.validate(["complete.mzid", "copy.mzid"], jobs=2).passed
if __name__ == "__main__":
    with multiprocessing.Pool(1) as pool:
        print(pool.apply(passes))
"""


@pytest.mark.parametrize("script", [UNGUARDED, IN_A_POOL], ids=["unguarded", "in a pool"])
def test_jobs_work_from_any_script(script):
    shutil.copy("complete.mzid", "copy.mzid")
    Path("script.py").write_text(script)
    done = subprocess.run([sys.executable, "script.py"], capture_output=True, text=True, check=True)
    assert done.stdout == "True\n"


@needs_posix
@pytest.mark.parametrize(("name", "tried"), [("viewer", False), ("python3", True)])
def test_the_work_is_done_here_where_the_executable_is_not_python(
    name, tried, monkeypatch, spreading
):
    Path(name).write_text("#!/bin/sh\ntouch started\necho unknown option\nexit 1\n")
    Path(name).chmod(0o755)
    shutil.copy("complete.mzid", "copy.mzid")
    monkeypatch.setattr(sys, "executable", os.path.abspath(name))
    monkeypatch.setattr(reader, "WORTH_A_PROCESS", 0)
    assert validate("complete.mzid").passed
    assert validate(["complete.mzid", "copy.mzid"], jobs=2).passed
    assert os.path.exists("started") == tried
