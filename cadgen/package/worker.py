"""A long-lived Python process that calls functions for its parent and can be killed at any time.

It is a fresh interpreter, as under multiprocessing's spawn method. Unlike multiprocessing it never
imports the caller's main module, so a script needs no ``if __name__`` guard, and it may be started
from a daemon process such as a Dask worker.
"""

import os
import pickle
import queue
import signal
import subprocess
import sys
import threading
from collections.abc import Callable
from contextlib import suppress
from typing import IO, Any, TypeVar, cast

from cadgen.errors import BuildError, CadgenError
from cadgen.package.failure import load_kernel, reported, tracing
from cadgen.package.tuning import WORKER_ENVIRONMENT, collect_garbage_seldom

T = TypeVar("T")

_START = "import sys; sys.path[:] = sys.argv[2:]; import cadgen.package.worker as w; w.serve(sys.argv[1])"
_WARM, _COLD = "warm", "cold"
_EXIT_S = 2.0  # that a process which has closed its pipe is given to end by itself


class Worker:
    """``call`` belongs to one thread at a time; ``close`` may come from any."""

    def __init__(self, warm: bool = False, most_calls: int | None = None) -> None:
        """A warm worker starts importing CadQuery at once; a cold one starts at its first call.

        After ``most_calls`` the process is replaced, which frees its memory.
        """
        self._most_calls, self._calls = most_calls, 0
        self._process: subprocess.Popen[bytes] | None = None
        self._closed = False
        self._guard = threading.Lock()
        if warm:
            self._running(_WARM)

    def call(self, work: str, function: Callable[..., T], *arguments: Any, limit_s: float | None = None) -> T:
        """``function(*arguments)`` in the process, which is replaced if it dies or overruns ``limit_s``."""
        request = pickle.dumps((work, pickle.dumps((function, arguments))))
        process = self._running(_COLD)
        requests, replies = cast(IO[bytes], process.stdin), cast(IO[bytes], process.stdout)
        self._calls += 1
        overrun = threading.Event()

        def stop() -> None:
            overrun.set()
            process.kill()

        timer = threading.Timer(limit_s or 0, stop)
        if limit_s:
            timer.start()
        try:
            requests.write(request)
            requests.flush()
            value, error = pickle.load(replies)
        except (EOFError, OSError, ValueError, pickle.UnpicklingError) as broken:
            with suppress(subprocess.TimeoutExpired):
                process.wait(_EXIT_S)
            _end(process)
            if overrun.is_set():
                raise BuildError(f"{work}: stopped at the time limit of {limit_s:g} s.") from None
            raise BuildError(f"{work}: its worker process {_fate(process.returncode)}.") from broken
        finally:
            timer.cancel()
        if error:
            raise error
        return cast(T, value)

    def close(self) -> None:
        with self._guard:
            self._closed = True
            if self._process:
                _end(self._process)

    def _running(self, mode: str) -> subprocess.Popen[bytes]:
        with self._guard:
            if self._closed:
                raise BuildError("The work was cancelled.")
            if self._process and (self._process.poll() is not None or self._calls == self._most_calls):
                _end(self._process)
                self._process, self._calls = None, 0
            if self._process is None:
                command = [sys.executable, "-c", _START, mode, *map(os.path.abspath, sys.path)]
                errors = None if tracing() else subprocess.DEVNULL
                pipe = subprocess.PIPE
                self._process = subprocess.Popen(
                    command, stdin=pipe, stdout=pipe, stderr=errors, env={**WORKER_ENVIRONMENT, **os.environ}
                )
            return self._process


def _end(process: subprocess.Popen[bytes]) -> None:
    process.kill()
    process.wait()
    for pipe in (process.stdin, process.stdout):
        with suppress(OSError):
            cast(IO[bytes], pipe).close()


def _fate(status: int) -> str:
    if status >= 0:
        return f"crashed with status {status}"
    cause = signal.strsignal(-status) or f"signal {-status}"
    return f"was killed ({cause.lower()}). If memory ran out, use --jobs 1"


def serve(mode: str) -> None:
    """The worker's side. It leaves through ``os._exit``, as casadi may crash while it unloads."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is the parent's to act on
    collect_garbage_seldom()
    requests, replies = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    # OCCT prints to stdout; and on Windows a DLL that probes stdin hangs while a thread reads it.
    nowhere = os.open(os.devnull, os.O_RDWR)
    os.dup2(nowhere, 0)
    os.dup2(nowhere, 1)
    waiting: queue.SimpleQueue[tuple[str, bytes]] = queue.SimpleQueue()

    def listen() -> None:
        try:
            while True:
                waiting.put(pickle.load(requests))
        finally:  # the parent is gone, so nobody wants the job in hand
            os._exit(0)

    threading.Thread(target=listen, daemon=True).start()
    try:
        if mode == _WARM:
            with suppress(BuildError):  # the first job that needs the kernel reports it
                load_kernel()
        while True:
            replies.write(_reply(*waiting.get()))
            replies.flush()
    finally:
        os._exit(1)


def _reply(work: str, request: bytes) -> bytes:
    try:
        with reported(work):
            function, arguments = pickle.loads(request)
            return pickle.dumps((function(*arguments), None))
    except CadgenError as error:
        return pickle.dumps((None, error))
