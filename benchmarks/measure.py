"""Wall time, CPU time and memory of a command, its child processes included. Linux only."""

import os
import subprocess
import tempfile
import threading
import time
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).parent.parent


class Measurement(NamedTuple):
    wall: float
    cpu: float
    # The highest sum of the peaks of processes that run at the same time.
    megabytes: float
    status: int
    output: bytes


def measure(command, env=None, timeout=None):
    sums, finished = [0], threading.Event()

    def peaks(pid):
        with suppress(OSError, IndexError):
            yield int(Path(f"/proc/{pid}/status").read_text().split("VmHWM:")[1].split()[0])
            for child in Path(f"/proc/{pid}/task/{pid}/children").read_text().split():
                yield from peaks(int(child))

    def poll():
        while not finished.wait(0.05):
            sums.append(sum(peaks(process.pid)))
            if timeout and time.perf_counter() - started > timeout:
                process.kill()

    with tempfile.TemporaryFile() as output:
        started = time.perf_counter()
        process = subprocess.Popen(
            list(map(str, command)),
            stdout=output,
            stderr=subprocess.DEVNULL,
            env={**os.environ, "PYTHONPATH": str(ROOT), **(env or {})},
        )
        (watcher := threading.Thread(target=poll)).start()
        _, status, usage = os.wait4(process.pid, 0)
        wall = time.perf_counter() - started
        finished.set()
        watcher.join()
        process.returncode = os.waitstatus_to_exitcode(status)
        output.seek(0)
        cpu, kilobytes = usage.ru_utime + usage.ru_stime, max(sums)
        return Measurement(wall, cpu, kilobytes * 1024 / 1e6, process.returncode, output.read())


def compared(command, other, runs):
    """The ratio of wall times and both measurements, of the median of back-to-back pairs.

    A shared machine changes its speed from minute to minute, which pairs keep out of the ratio.
    """
    pairs = [(measure(command), measure(other)) for _ in range(runs)]
    return sorted((one.wall / two.wall, one, two) for one, two in pairs)[runs // 2]
