"""What runs in a process that `processes` started, and the messages between the two."""

import gc
import os
import pickle
import sys
import threading
import traceback
from collections.abc import Callable, Iterator
from contextlib import suppress
from queue import Queue, SimpleQueue
from typing import IO, Any, NoReturn

from xlvalidate.core.cleanup import remove_temporary_files, watchers
from xlvalidate.version import __version__

# The first thing that a child says. Any other program, or another Python, says something else.
GREETING = f"xlvalidate {__version__} {sys.hexversion}\n".encode()
# Each later message is one of these, with a value.
READY, ITEM, END, ERROR, TEMPORARY = range(5)
_PIPE_BYTES = 1 << 20

is_child = False


def write_message(stream: IO[bytes], content: bytes) -> None:
    stream.write(len(content).to_bytes(8, "little"))
    stream.write(content)
    stream.flush()


def read_message(stream: IO[bytes]) -> bytes:
    """Read one message from the other process. Raises EOFError when that is gone."""
    size = int.from_bytes(stream.read(8), "little")
    if not size or len(content := stream.read(size)) < size:
        raise EOFError
    return content


def serve(requests: IO[bytes]) -> NoReturn:
    """Runs the function that the first message names. It is given the later ones to iterate."""
    global is_child
    is_child = True
    gc.set_threshold(100_000, 50, 100)
    # Or the thread that sends replies waits 5 ms for each turn, and the parent with it.
    sys.setswitchinterval(0.0005)
    replies = os.fdopen(os.dup(1), "wb")
    _widen(replies)
    os.dup2(2, 1)  # A stray print must not get among the replies.
    # On Windows, loading a library can wait for ever while a thread reads standard input.
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    inbox: SimpleQueue[bytes] = SimpleQueue()
    sending = threading.Lock()

    def send(reply: bytes) -> None:
        with sending:
            write_message(replies, reply)

    # A process that is killed, which is how Windows ends one, leaves these to its parent.
    watchers.append(lambda path: send(pickle.dumps((TEMPORARY, os.path.abspath(path)))))
    try:
        replies.write(GREETING)
        function, arguments, backlog = pickle.loads(read_message(requests))
        write_message(replies, pickle.dumps((READY, None)))
        outbox: Queue[bytes] = Queue(backlog)
        _in_thread(lambda: inbox.put(read_message(requests)))
        _in_thread(lambda: send(outbox.get()))
        for reply in _replies(function, map(pickle.loads, iter(inbox.get, None)), arguments):
            outbox.put(reply)
        threading.Event().wait()
    finally:
        _exit()


def _widen(pipe: IO[bytes]) -> None:
    """So that the parent finds whole replies waiting. Only Linux allows it."""
    if sys.platform == "linux":
        import fcntl

        with suppress(OSError):
            fcntl.fcntl(pipe, fcntl.F_SETPIPE_SZ, _PIPE_BYTES)


def _replies(
    function: Callable[..., Iterator[Any]], requests: Iterator[Any], arguments: tuple[Any, ...]
) -> Iterator[bytes]:
    try:
        for item in function(requests, *arguments):
            yield pickle.dumps((ITEM, item))
        yield pickle.dumps((END, None))
    except Exception as error:
        yield pickle.dumps((ERROR, (_portable(error), traceback.format_exc())))


def _portable(error: Exception) -> Exception:
    try:
        pickle.loads(pickle.dumps(error))
    except Exception:
        return RuntimeError(repr(error))
    return error


def _in_thread(step: Callable[[], None]) -> None:
    """Repeats a step on a pipe. However the parent ends, its pipes close, and we end too."""

    def repeat() -> None:
        with suppress(Exception):
            while True:
                step()
        _exit()

    threading.Thread(target=repeat, daemon=True).start()


def _exit() -> NoReturn:
    remove_temporary_files()
    os._exit(0)
