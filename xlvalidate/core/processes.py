"""Work in other processes, or in this one where no other can be had. The results are the same.

A child is a fresh interpreter on every system. multiprocessing would run a user's script again,
refuses to work inside its own pools, and leaves its workers behind when the parent is killed.
"""

import marshal
import os
import pickle
import re
import subprocess
import sys
import threading
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator
from contextlib import closing, suppress
from itertools import chain, islice
from pathlib import Path
from typing import TYPE_CHECKING, Any, Generic, TypeVar

from xlvalidate.core import child
from xlvalidate.errors import XlvalidateError

if TYPE_CHECKING:
    from concurrent.futures import Future

Item = TypeVar("Item")
Result = TypeVar("Result")

# Ctrl-C reaches the whole group, and is for the parent to answer.
_START = (
    "import signal; signal.signal(signal.SIGINT, signal.SIG_IGN); "
    "import marshal, os, sys; requests = os.fdopen(os.dup(0), 'rb'); "
    "sys.path[:] = marshal.load(requests); "
    f"from {child.__name__} import serve; serve(requests)"
)
_PYTHON = re.compile(r"(?i)(python|pypy)[\d.]*[a-z]?(_d)?(\.exe)?")
_WAIT_SECONDS = 0.1


class ProcessLost(XlvalidateError):
    """Raised when a worker process ends before it has given its results."""

    def __init__(self) -> None:
        super().__init__("A process of this run was stopped, perhaps for lack of memory.")


class _NotStarted(Exception):
    """The work has not begun, so it can still be done here."""


def can_start_processes() -> bool:
    """Whether this process may start worker processes.

    Not from one of our own, nor where Python is part of a program that would start again.
    """
    is_python = _PYTHON.fullmatch(os.path.basename(sys.executable or ""))
    return bool(is_python) and not getattr(sys, "frozen", False) and not child.is_child


def streamed(
    function: Callable[..., Iterable[Result]], *arguments: Any, backlog: int
) -> Generator[Result, None, None]:
    """What `function(*arguments)` yields. Another process starts now, and works `backlog` ahead."""

    def items() -> Generator[Any, None, None]:
        with closing(_Child(_yield_all, (function, arguments), backlog)) as process:
            yield
            with suppress(_NotStarted):
                yield from process.replies()
                return
        yield from function(*arguments)

    # Once it has begun, dropping the generator ends the process.
    next(started := items())
    return started


def mapped(
    work: Callable[[Item], Result],
    items: Iterable[Item],
    processes: int,
    *,
    ahead: int | None = None,
    lost: Callable[[Item, ProcessLost], Result] | None = None,
) -> Generator[Result, None, None]:
    """`map(work, items)`, spread over processes. Closing the generator ends them.

    `work` is pickled once for each process, so it may carry much and keep state. Only `ahead`
    items, by default two for each process, are taken early. `lost` gives the result for an item
    whose process was killed, and the others go on; without it, ProcessLost is raised.
    """
    items = iter(items)
    first = list(islice(items, 2))
    items = chain(first, items)
    if processes < 2 or len(first) < 2 or not can_start_processes():
        yield from map(work, items)
        return
    with closing(_Pool(work, processes)) as pool:
        tasks = ((item, pool.submit(item)) for item in items)
        waiting = deque(islice(tasks, ahead or 2 * processes))
        while waiting:
            item, future = waiting.popleft()
            waiting.extend(islice(tasks, 1))
            try:
                result = _awaited(future)
            except _NotStarted:
                result = work(item)
            except ProcessLost as error:
                if lost is None:
                    raise
                result = lost(item, error)
            yield result


def _awaited(future: "Future[Result]") -> Result:
    """In short waits, since Windows lets Ctrl-C interrupt none."""
    from concurrent.futures import wait

    while not wait([future], _WAIT_SECONDS).done:
        pass
    return future.result()


def _yield_all(_: object, function: Callable[..., Iterable[Any]], arguments: Any) -> Iterable[Any]:
    return function(*arguments)


def _work_on_each(requests: Iterator[Any], work: Callable[[Any], Any]) -> Iterator[Any]:
    return map(work, requests)


def _start() -> "subprocess.Popen[bytes] | None":
    if not can_start_processes():
        return None
    # -I and this keep the working folder, which may hold anybody's files, off the import path.
    search_path = [*map(str, filter(None, sys.path)), str(Path(__file__).parents[2])]
    flags = ["-IB" if sys.dont_write_bytecode else "-I", "-X", f"utf8={sys.flags.utf8_mode}"]
    process = None
    with suppress(OSError, NotImplementedError):
        process = subprocess.Popen(
            [sys.executable, *flags, "-c", _START],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        )
        assert process.stdin
        process.stdin.write(marshal.dumps(search_path))
        process.stdin.flush()
    return process


class _Child:
    """A process that runs `function(requests, *arguments)`, and replies with what that yields."""

    def __init__(
        self, function: Callable[..., Iterable[Any]], arguments: tuple[Any, ...], backlog: int = 1
    ) -> None:
        job = pickle.dumps((function, arguments, backlog))
        self._process = _start()
        self._temporary: list[str] = []
        self.send(job)

    def send(self, message: bytes) -> None:
        if self._process and self._process.stdin:
            # If it is gone, its missing reply will say so.
            with suppress(OSError):
                child.write_message(self._process.stdin, message)

    def replies(self) -> Iterator[Any]:
        stream = self._process.stdout if self._process else None
        if not stream or stream.read(len(child.GREETING)) != child.GREETING:
            raise _NotStarted
        ready = False
        while True:
            try:
                kind, value = pickle.loads(child.read_message(stream))
            except EOFError:
                raise (ProcessLost() if ready else _NotStarted()) from None
            if kind == child.END:
                return
            if kind == child.ERROR:
                error, trace = value
                raise error from RuntimeError(f"In the other process:\n{trace}")
            if kind == child.ITEM:
                yield value
            if kind == child.TEMPORARY:
                self._temporary.append(value)
            ready = True

    def stop(self) -> None:
        """From any thread. `close` must follow, and removes the temporary files that it leaves."""
        if self._process:
            self._process.terminate()
            if self._process.stdin:
                with suppress(OSError):
                    self._process.stdin.close()

    def close(self) -> None:
        self.stop()
        if self._process and self._process.stdout:
            self._process.stdout.close()
            self._process.wait()
        for path in self._temporary:
            with suppress(OSError):
                os.unlink(path)


class _Pool(Generic[Item, Result]):
    """A thread for each process, which waits for its replies and replaces it if it is killed."""

    def __init__(self, work: Callable[[Item], Result], size: int) -> None:
        from concurrent.futures import ThreadPoolExecutor

        self._work = work
        self._threads = ThreadPoolExecutor(size)
        self._own = threading.local()
        self._children: list[_Child] = []
        self._lock = threading.Lock()
        self._usable = True

    def submit(self, item: Item) -> "Future[Result]":
        return self._threads.submit(self._run, item)

    def _run(self, item: Item) -> Result:
        own = self._own
        with self._lock:
            if not self._usable:
                raise _NotStarted
            if not hasattr(own, "replies"):
                own.child = _Child(_work_on_each, (self._work,))
                own.replies = own.child.replies()
                self._children.append(own.child)
        try:
            own.child.send(pickle.dumps(item))
            result: Result = next(own.replies)
        except Exception as error:
            if isinstance(error, _NotStarted):
                self._usable = False
            del own.replies
            own.child.stop()
            raise
        return result

    def close(self) -> None:
        with self._lock:
            self._usable = False
        for process in self._children:
            process.stop()
        self._threads.shutdown(cancel_futures=True)
        for process in self._children:
            process.close()
