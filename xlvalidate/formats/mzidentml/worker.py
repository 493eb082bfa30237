"""The scanner in a process of its own, so that parsing and checking use a core each."""

import gc
import marshal
import os
import signal
import subprocess
import sys
import threading
from collections.abc import Iterator
from pathlib import Path
from queue import Queue
from typing import Any

from xlvalidate.core.streams import Source
from xlvalidate.formats.mzidentml.scanner import scan

# Messages that may wait, about 60 kB each. Checking pauses at the end of the sequences, for a time
# that grows with the file.
_BACKLOG = 200
_BYTES_PER_WAITING = 1_500_000


def scan_in_worker(source: Source, version: str, namespace: str) -> Iterator[tuple[Any, ...]]:
    """What `scan` yields, after one empty message that says that the process has started.

    It is a plain subprocess, as multiprocessing would run a user's script again.
    """
    job = (os.fsencode(source.path), source.suffixes, version, namespace)
    # -I keeps the working folder, which may hold anybody's files, off the import path.
    code = (
        "import marshal, sys; sys.path[:], job = marshal.load(sys.stdin.buffer); "
        f"from {__name__} import serve; serve(*job)"
    )
    home = str(Path(__file__).parents[3])
    search_path = [entry for entry in sys.path if entry]
    if home not in search_path:
        search_path.append(home)
    with subprocess.Popen(
        [sys.executable, "-I", "-c", code],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
    ) as worker:
        assert worker.stdin is not None and worker.stdout is not None
        try:
            worker.stdin.write(marshal.dumps((search_path, job)))
            worker.stdin.close()
            yield [], [], 0, None
            while size := int.from_bytes(worker.stdout.read(8), "little"):
                message = marshal.loads(worker.stdout.read(size))
                if isinstance(message, str):
                    raise RuntimeError(f"the reading process failed: {message}")
                yield message
                if message[-1]:
                    return
            raise RuntimeError("the reading process stopped early")
        finally:
            worker.kill()


def serve(path: bytes, suffixes: tuple[str, ...], version: str, namespace: str) -> None:
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    gc.set_threshold(100_000)
    source = Source(Path(os.fsdecode(path)), suffixes)
    waiting: Queue[bytes] = Queue(max(_BACKLOG, source.size // _BYTES_PER_WAITING))

    def send() -> None:
        try:
            while message := waiting.get():
                sys.stdout.buffer.write(len(message).to_bytes(8, "little") + message)
            sys.stdout.buffer.flush()
        except OSError:
            os._exit(1)  # The checking process is gone.

    sender = threading.Thread(target=send)
    sender.start()
    try:
        for message in scan(source, version, namespace):
            waiting.put(marshal.dumps(tuple(message)))
    except Exception as error:
        waiting.put(marshal.dumps(repr(error)))
    finally:
        waiting.put(b"")
        sender.join()
