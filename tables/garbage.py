"""All tuning of Python's garbage collector.

An inventory is millions of small objects that live long. At its usual pace, the collector walks
them again and again and frees nothing.
"""

from __future__ import annotations

import gc
import threading
from collections.abc import Iterator
from contextlib import contextmanager

# How many new objects start a collection. Python's own figure is 700.
_SITE = 4_000  # few enough that a request's garbage is still in the processor's cache
_BATCH = 100_000

_rare = threading.Lock()


def tune_for_site() -> None:
    gc.set_threshold(_SITE, 50, 10)


def collect_garbage_rarely() -> None:
    """For a command that ends with its work, and so can spend memory to save time."""
    gc.set_threshold(_BATCH, 10, 10)


@contextmanager
def collecting_rarely() -> Iterator[None]:
    """The pace is the whole process's, so of blocks that overlap only the first one sets it."""
    if not _rare.acquire(blocking=False):
        yield
        return
    usual = gc.get_threshold()
    collect_garbage_rarely()
    try:
        yield
    finally:
        gc.set_threshold(*usual)
        _rare.release()


@contextmanager
def collecting_afterwards() -> Iterator[None]:
    """For bounded work in a process of its own. Only what is left at its end is walked."""
    gc.disable()
    try:
        yield
    finally:
        gc.collect(0)
        gc.enable()


def freeze_loaded() -> None:
    """What is loaded by now stays, so the collector need not walk it."""
    gc.freeze()


def free_inventories() -> None:
    """An inventory is full of cycles, so only a full collection gives its memory back."""
    gc.collect()
