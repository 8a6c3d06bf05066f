"""Running independent solves: on this thread, on local threads, or on the user's executor."""

from __future__ import annotations

import itertools
import queue
import threading
import time
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from typing import TypeVar

from . import _core
from .executors import AnyExecutor, Submitter, submitter
from .runtime import get_threads

Item = TypeVar("Item")
Result = TypeVar("Result")

# Processor seconds for which a task is worth a thread of its own. A shorter one spends its time
# holding the GIL. A longer one stays on the calling thread, the only one that hears Ctrl-C, where
# the library's own threads share it and only one factorisation is in memory.
_SHORTEST_FOR_A_THREAD = 5e-4
_LONGEST_FOR_A_THREAD = 0.5
# No task fills memory faster than this many bytes a second.
_BYTES_A_SECOND = 1.5e9
# What a thread's stack and its heap take of a limited address space.
_BYTES_A_THREAD = 1.5e8


def run_tasks(
    task: Callable[[Item], Result],
    items: Sequence[Item],
    receive: Callable[[Item, Result], None],
    *,
    describe: Callable[[Item], str],
    executor: AnyExecutor | None = None,
) -> None:
    """Calls receive(item, task(item)) for every item, on this thread and in any order.

    The first item should be the costliest: its time decides how the rest run. The first failure
    ends the run, and its error starts with describe(item).
    """

    def finish(item: Item, result: Callable[[], Result]) -> None:
        try:
            value = result()
        except MemoryError as error:
            cause = error if isinstance(error, _core.NotEnoughMemory) else _core.OUT_OF_MEMORY
            raise _core.NotEnoughMemory(f"{describe(item)} failed: {cause}") from error
        except ValueError as error:
            raise ValueError(f"{describe(item)} failed: {error}") from error
        except Exception as error:
            raise RuntimeError(f"{describe(item)} failed: {error!r}") from error
        receive(item, value)

    def run_here(some: Iterable[Item]) -> None:
        for item in some:
            finish(item, lambda: task(item))  # noqa: B023  # called before the loop moves on

    if executor is not None:
        _run_on(submitter(executor, task), items, finish)
        return
    start = time.process_time()
    run_here(items[:1])
    rest = items[1:]
    threads = _threads_for(len(rest), time.process_time() - start)
    # The processors are all taken, so a task must not start threads of its own.
    pool = ThreadPoolExecutor(threads, "screenwave", initializer=_core.work_alone)
    try:
        if threads > 1 and _start_threads(pool, threads):
            _run_on(Submitter(pool, task, in_flight=4 * threads), rest, finish)
        else:
            run_here(rest)
    finally:
        pool.shutdown(wait=False)


def _threads_for(count: int, seconds_each: float) -> int:
    if not (1 < get_threads() <= count):
        return 1
    if not _SHORTEST_FOR_A_THREAD < seconds_each < _LONGEST_FOR_A_THREAD:
        return 1
    affordable = _core.available_memory() // (_BYTES_A_THREAD + _BYTES_A_SECOND * seconds_each)
    return max(1, min(get_threads(), int(affordable)))


def _start_threads(pool: ThreadPoolExecutor, count: int) -> bool:
    """Starts them all now, since a limit on processes would otherwise end the run halfway."""
    started = threading.Event()
    try:
        for _ in range(count):
            pool.submit(started.wait)
    except RuntimeError:
        return False
    finally:
        started.set()
    return True


def _run_on(
    workers: Submitter[Item, Result],
    items: Sequence[Item],
    finish: Callable[[Item, Callable[[], Result]], None],
) -> None:
    waiting = iter(items)
    pending: dict[Future[Result], Item] = {}
    done: queue.SimpleQueue[Future[Result]] = queue.SimpleQueue()
    try:
        while True:
            for item in itertools.islice(waiting, workers.in_flight - len(pending)):
                future = workers.submit(item)
                pending[future] = item
                future.add_done_callback(done.put)
            if not pending:
                return
            future = done.get()
            finish(pending.pop(future), future.result)
    finally:
        workers.cancel(list(pending))
