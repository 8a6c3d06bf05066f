"""Running independent solves: on this thread, on local threads, or on the user's executor."""

from __future__ import annotations

import itertools
import queue
import reprlib
import time
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from typing import Any, Protocol, TypeVar

from . import _core
from ._runtime import get_threads

Item = TypeVar("Item")
Result = TypeVar("Result")

# Processor seconds for which a task is worth a thread of its own. A shorter one spends its time
# holding the GIL. A longer one stays on the calling thread, the only one that hears Ctrl-C, where
# the library's own threads share it and only one factorisation is in memory.
_SHORTEST_FOR_A_THREAD = 5e-4
_LONGEST_FOR_A_THREAD = 0.5
# Enough to keep a large cluster busy, without a copy of the geometry for every task at once.
_TASKS_IN_FLIGHT = 2048


class DaskClient(Protocol):
    def get_executor(self, **kwargs: Any) -> Any: ...


def as_executor(executor: Executor | DaskClient | None) -> Executor | None:
    if executor is None or isinstance(executor, Executor):
        return executor
    if not isinstance(executor, type) and hasattr(executor, "get_executor"):
        # Dask otherwise hashes every argument, to share results between equal calls.
        executor = executor.get_executor(pure=False)
    if isinstance(executor, type) or not hasattr(executor, "submit"):
        raise TypeError(
            "executor must be a concurrent.futures executor or a Dask client, "
            f"not {reprlib.repr(executor)}"
        )
    return executor  # type: ignore[return-value]  # not every executor derives from Executor


def run_tasks(
    task: Callable[[Item], Result],
    items: Sequence[Item],
    receive: Callable[[Item, Result], None],
    *,
    describe: Callable[[Item], str],
    executor: Executor | None = None,
) -> None:
    """Calls receive(item, task(item)) for every item, on this thread and in any order.

    The first item should be the costliest: its time decides how the rest run. The first failure
    ends the run, and its error starts with describe(item).
    """

    def finish(item: Item, result: Callable[[], Result]) -> None:
        try:
            value = result()
        except ValueError as error:
            raise ValueError(f"{describe(item)} failed: {error}") from error
        except Exception as error:
            raise RuntimeError(f"{describe(item)} failed: {error!r}") from error
        receive(item, value)

    def run_here(some: Iterable[Item]) -> None:
        for item in some:
            finish(item, lambda: task(item))  # noqa: B023  # called before the loop moves on

    if executor is not None:
        _run_on(executor, task, items, finish, _TASKS_IN_FLIGHT)
        return
    start = time.process_time()
    run_here(items[:1])
    seconds, rest, threads = time.process_time() - start, items[1:], get_threads()
    if not (1 < threads <= len(rest) and _SHORTEST_FOR_A_THREAD < seconds < _LONGEST_FOR_A_THREAD):
        run_here(rest)
        return
    # The processors are all taken, so a task must not start threads of its own.
    pool = ThreadPoolExecutor(threads, "screenwave", initializer=_core.work_alone)
    try:
        _run_on(pool, task, rest, finish, 4 * threads)
    finally:
        pool.shutdown(wait=False)


def _run_on(
    executor: Executor,
    task: Callable[[Item], Result],
    items: Sequence[Item],
    finish: Callable[[Item, Callable[[], Result]], None],
    in_flight: int,
) -> None:
    waiting = iter(items)
    pending: dict[Future[Result], Item] = {}
    done: queue.SimpleQueue[Future[Result]] = queue.SimpleQueue()
    try:
        while True:
            for item in itertools.islice(waiting, in_flight - len(pending)):
                future = executor.submit(task, item)
                pending[future] = item
                future.add_done_callback(done.put)
            if not pending:
                return
            future = done.get()
            finish(pending.pop(future), future.result)
    finally:
        for future in pending:
            future.cancel()
