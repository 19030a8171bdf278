"""Slow results that are worked out once for a package, however many processes build it.

Each process remembers what it has made. While a folder is open as the store, it also leaves each result
there, and waits for one that another process has begun rather than make it again.
"""

import gc
import hashlib
import pickle
import time
from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import lru_cache, wraps
from pathlib import Path
from typing import Any, TypeVar, cast

F = TypeVar("F", bound=Callable[..., Any])

_REMEMBERED = 512  # results of each function
_POLL_S = 0.01
_clearers: list[Callable[[], None]] = []
_folder: ContextVar[Path | None] = ContextVar("store", default=None)


@contextmanager
def sharing(folder: Path) -> Iterator[None]:
    token = _folder.set(folder)
    try:
        yield
    finally:
        _folder.reset(token)


def is_mine(task: str) -> bool:
    """True for the first process to ask, which is how processes divide a list between them."""
    folder = _folder.get()
    return folder is None or _claim(folder / _digest(task))


def remembered(make: F, size: int = _REMEMBERED) -> F:
    """Cached in this process alone, until ``forget``."""
    cached = lru_cache(maxsize=size)(make)
    _clearers.append(cached.cache_clear)
    return cast(F, cached)


def forget() -> None:
    """Free the memory of one design before the next."""
    for clear in _clearers:
        clear()
    gc.collect()


def stored(make: F) -> F:
    """For a function of frozen records, whose ``repr`` says all about them, with a picklable result."""

    @remembered
    @wraps(make)
    def fetch(*arguments: Hashable) -> Any:
        folder = _folder.get()
        if folder is None:
            return make(*arguments)
        claim = folder / _digest(f"{make.__module__}.{make.__name__}{arguments!r}")
        done, result = claim.with_suffix(".done"), claim.with_suffix(".result")
        if _claim(claim):
            try:
                result.write_bytes(pickle.dumps(value := make(*arguments)))
                return value
            except BaseException:
                result.unlink(missing_ok=True)
                raise
            finally:
                done.touch()
        while not done.exists():
            time.sleep(_POLL_S)
        # What failed in the other process is tried again here, to fail with its own message.
        return pickle.loads(result.read_bytes()) if result.exists() else make(*arguments)

    return cast(F, fetch)


def _digest(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()[:24]


def _claim(path: Path) -> bool:
    try:
        path.touch(exist_ok=False)
    except FileExistsError:
        return False
    return True
