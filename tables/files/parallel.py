"""Shares the workbooks of a series between this process and a second one."""

from __future__ import annotations

import copyreg
import io
import logging
import os
import pickle
from collections import deque
from collections.abc import Callable, Generator, Iterable, Mapping
from concurrent.futures import Future, ThreadPoolExecutor
from importlib import import_module
from operator import getitem
from typing import Any, TypeVar, cast

from tables.declaration import Edition
from tables.processes import Child, ChildEnded

logger = logging.getLogger(__name__)

_Item = TypeVar("_Item")
_Result = TypeVar("_Result")

FEWEST_WORKBOOKS = 10  # for fewer, the child would take longer to start than it saves
_QUEUED = 2  # for the child, so that it need not wait while this process is busy
_MOST_AHEAD = 12  # results that wait for an earlier one
_work: Callable[[Any], object]  # in the child


def is_worth_sharing(workbooks: int) -> bool:
    return workbooks >= FEWEST_WORKBOOKS and (os.cpu_count() or 1) > 1


def shared_map(
    work: Callable[[_Item], _Result], items: Iterable[_Item], catalogue: Mapping[str, Edition]
) -> Generator[_Result, None, None]:
    """As `map`, but each item goes to whichever process is free.

    The child gets one copy of `work`. An edition travels as its id in `catalogue`, which must
    pickle without its editions. If the child dies or stalls, this process does its items too.
    """
    with Child() as child, ThreadPoolExecutor(1) as thread:
        try:
            thread.submit(child.call, _load, type(work).__module__)  # while this process pickles
            ready = thread.submit(child.call, _take_on, _dumps(work, catalogue))
            # The child's items are kept, in case it ends before it has done them.
            results: deque[tuple[_Item | None, Future[_Result]]] = deque()
            is_alone = False

            def there(item: _Item) -> _Result:
                ready.result()
                return pickle.loads(child.call(_do, item, catalogue))

            def oldest() -> _Result:
                nonlocal is_alone
                item, result = results.popleft()
                try:
                    return result.result()
                except ChildEnded as error:
                    if not is_alone:
                        logger.warning("%s This process does the rest alone.", error)
                    is_alone = True
                return work(cast(_Item, item))

            for item in items:
                if not is_alone and sum(not each.done() for _, each in results) < _QUEUED:
                    results.append((item, thread.submit(there, item)))
                else:
                    results.append((None, Future()))
                    results[-1][1].set_result(work(item))
                while results and (results[0][1].done() or len(results) > _MOST_AHEAD):
                    yield oldest()
            while results:
                yield oldest()
        finally:
            child.kill()  # or the thread would wait for results that nobody wants


def _dumps(value: object, catalogue: Mapping[str, Edition]) -> bytes:
    pickler = pickle.Pickler(data := io.BytesIO())
    pickler.dispatch_table = {
        **copyreg.dispatch_table,
        Edition: lambda edition: (getitem, (catalogue, edition.id)),
    }
    pickler.dump(value)
    return data.getvalue()


def _load(module: str) -> None:
    import_module(module)


def _take_on(pickled: bytes) -> None:
    global _work
    _work = pickle.loads(pickled)


def _do(item: object, catalogue: Mapping[str, Edition]) -> bytes:
    return _dumps(_work(item), catalogue)
