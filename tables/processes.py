"""Calling functions in another process: for a second core, or to leave this interpreter free.

`multiprocessing` does not serve here. It refuses children to Celery's processes, which are daemons,
and its children outlive a parent that is killed.
"""

from __future__ import annotations

import os
import pickle
import signal
import subprocess
import sys
import threading
import time
import traceback
from collections.abc import Callable
from contextlib import suppress
from queue import SimpleQueue
from typing import IO, Any, Self, TypeVar

from tables.garbage import collect_garbage_rarely

_Result = TypeVar("_Result")

_START = f"import sys; sys.path[:] = sys.argv[1:]; from {__name__} import _serve; _serve()"
_RETURNED, _RAISED, _NOTICE, _ALIVE = range(4)
_BEAT = 0.5  # seconds between a child's signs of life
PATIENCE = 20.0  # seconds without one
_PIPE_BYTES = 1 << 20  # the most that Linux usually allows
_replies: IO[bytes]  # in a child
_replying = threading.Lock()  # its signs of life come from a second thread


class ChildEnded(RuntimeError):
    """It was killed, or it crashed, or it fell silent and was ended."""


class Child:
    """A new interpreter, which ends with its `with` block, or when this process dies."""

    def __init__(
        self,
        on_notice: Callable[..., None] = lambda *_: None,
        on_beat: Callable[[], None] = lambda: None,
        patience: float | None = None,
    ) -> None:
        """`on_notice` gets what the called function passes to `notify`.

        `on_beat` runs twice a second during a call, and may end it by raising. A child that
        gives no sign of life for `patience` seconds is killed. One long step in C looks the same,
        so the caller must be able to do the work again.
        """
        self._on_notice, self._on_beat, self._patience = on_notice, on_beat, patience or PATIENCE
        self._missed = 0  # beats, and no time, since both processes may sleep with the machine
        self._process = subprocess.Popen(
            [sys.executable, "-c", _START, *sys.path], stdin=subprocess.PIPE, stdout=subprocess.PIPE
        )
        assert self._process.stdout
        _widen(self._process.stdout)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *error: Any) -> None:
        self.kill()
        with suppress(OSError):  # a request may be left in the pipe
            self._process.__exit__(*error)

    def kill(self) -> None:
        self._process.kill()

    def call(self, function: Callable[..., _Result], *arguments: object) -> _Result:
        """Returns or raises what the function does there. All of it must pickle."""
        self._missed, answered = 0, threading.Event()
        threading.Thread(target=self._watch, args=[answered], name="watch", daemon=True).start()
        try:
            return self._exchange(function, arguments)
        finally:
            answered.set()

    def _watch(self, answered: threading.Event) -> None:
        while not answered.wait(_BEAT):
            self._missed += 1
            if self._missed * _BEAT > self._patience:
                return self.kill()

    def _exchange(self, function: Callable[..., _Result], arguments: object) -> _Result:
        requests, replies = self._process.stdin, self._process.stdout
        assert requests and replies
        with suppress(OSError):  # if it is gone, so is its reply
            # Pickled twice, so that the child imports the function outside its listening thread.
            _send(requests, pickle.dumps((function, arguments)))
        while True:
            try:
                kind, value = pickle.load(replies)
            except (EOFError, pickle.UnpicklingError):
                raise ChildEnded(f"A child process ended with {self._process.wait()}.") from None
            self._missed = 0
            if kind == _RAISED:
                raise value
            if kind == _RETURNED:
                return value
            if kind == _NOTICE:
                self._on_notice(*value)
            else:
                self._on_beat()


def _widen(pipe: IO[bytes]) -> None:
    """A busy parent reads a pipe's worth only every few milliseconds, and the child would wait."""
    if sys.platform == "linux":
        import fcntl

        with suppress(OSError):  # the system may allow less
            fcntl.fcntl(pipe, fcntl.F_SETPIPE_SZ, _PIPE_BYTES)


def notify(*arguments: object) -> None:
    """For a function that runs in a child."""
    _reply(_NOTICE, arguments)


def _reply(kind: int, value: object = None) -> None:
    with _replying:
        _send(_replies, (kind, value))


def _send(pipe: IO[bytes], message: object) -> None:
    pipe.write(pickle.dumps(message))
    pipe.flush()


def _serve() -> None:
    global _replies
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl+C is the parent's to answer
    collect_garbage_rarely()
    # The pipes leave the standard streams, where a stray print would garble them.
    pipe, _replies = open(os.dup(0), "rb"), open(os.dup(1), "wb")  # noqa: SIM115
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
    requests: SimpleQueue[bytes] = SimpleQueue()
    threading.Thread(target=_listen, args=[pipe, requests], daemon=True).start()
    threading.Thread(target=_beat, daemon=True).start()
    while True:
        try:
            function, arguments = pickle.loads(requests.get())
            _reply(_RETURNED, function(*arguments))
        except BrokenPipeError:
            return
        except Exception as error:
            error.add_note(f"In a child process:\n{traceback.format_exc()}")
            _reply(_RAISED, error)


def _beat() -> None:
    with suppress(OSError):  # the parent is gone
        while True:
            time.sleep(_BEAT)
            _reply(_ALIVE)


def _listen(pipe: IO[bytes], requests: SimpleQueue[bytes]) -> None:
    """The pipe ends when the parent does, however it died."""
    try:
        while True:
            requests.put(pickle.load(pipe))
    finally:
        os._exit(0)
