# SPDX-License-Identifier: GPL-3.0-or-later
"""Makes Ctrl-C safe around threads."""
import signal
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager


@contextmanager
def deferred_interrupt() -> Iterator[Callable[[], None]]:
    """Holds Ctrl-C back until the function that it yields is called. A second one kills at once.

    Raised just anywhere, KeyboardInterrupt can leave a lock of the thread pool or the progress
    bar held, and the program then hangs as it exits.
    """
    before, pressed = signal.getsignal(signal.SIGINT), False

    def note(*_: object) -> None:
        nonlocal pressed
        pressed = True
        signal.signal(signal.SIGINT, signal.SIG_DFL)

    def raise_if_pressed() -> None:
        if pressed:
            raise KeyboardInterrupt

    if (
        before is not signal.default_int_handler
        or threading.current_thread() is not threading.main_thread()
    ):
        yield raise_if_pressed
        return
    signal.signal(signal.SIGINT, note)
    try:
        yield raise_if_pressed
    finally:
        signal.signal(signal.SIGINT, before)
