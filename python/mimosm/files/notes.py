# SPDX-License-Identifier: GPL-3.0-or-later
"""What a reader tells the user about a file, on the standard error stream."""
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

_told: ContextVar[set[str] | None] = ContextVar("told", default=None)
_muted = ContextVar("muted", default=False)


def note(text: str) -> None:
    told = _told.get()
    if _muted.get() or told is not None and text in told:
        return
    if told is not None:
        told.add(text)
    print(text, file=sys.stderr)


@contextmanager
def each_once() -> Iterator[None]:
    """For a run that reads the same file for many links."""
    token = _told.set(set() if _told.get() is None else _told.get())
    try:
        yield
    finally:
        _told.reset(token)


@contextmanager
def muted() -> Iterator[None]:
    token = _muted.set(True)
    try:
        yield
    finally:
        _muted.reset(token)


def counted(count: int, noun: str) -> str:
    plural = "matrices" if noun == "matrix" else f"{noun}s"
    return f"{count} {noun if count == 1 else plural}"
