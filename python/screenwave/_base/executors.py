"""Handing one task, with many items, to a `concurrent.futures` executor or to a Dask cluster."""

from __future__ import annotations

import pickle
import reprlib
from collections.abc import Callable
from concurrent.futures import Executor, Future
from typing import Any, Generic, Protocol, TypeVar

from .quantities import is_instance

Item = TypeVar("Item")
Result = TypeVar("Result")

# Enough to keep a large cluster busy.
_MOST_IN_FLIGHT = 2048
# An executor may hold a copy of the task for every item submitted. They take at most this much,
# unless that would leave too few to keep its workers busy.
_BYTES_IN_FLIGHT = 1e8
_FEWEST_IN_FLIGHT = 64


class DaskClient(Protocol):
    def get_executor(self, **kwargs: Any) -> Any: ...


AnyExecutor = Executor | DaskClient


def check_executor(executor: object) -> None:
    # Not every executor derives from Executor.
    is_one = hasattr(executor, "submit") or hasattr(executor, "get_executor")
    if executor is not None and (isinstance(executor, type) or not is_one):
        raise TypeError(
            "executor must be a concurrent.futures executor or a Dask client, "
            f"not {reprlib.repr(executor)}"
        )


class Submitter(Generic[Item, Result]):
    """Submits task(item). No more than `in_flight` should be pending at once."""

    def __init__(self, executor: Any, task: Callable[[Item], Result], in_flight: int) -> None:
        self._executor, self._task, self.in_flight = executor, task, in_flight

    def submit(self, item: Item) -> Future[Result]:
        future: Future[Result] = self._executor.submit(self._task, item)
        return future

    def cancel(self, futures: list[Future[Result]]) -> None:
        for future in futures:
            future.cancel()


class _DaskSubmitter(Submitter[Item, Result]):
    """Sends the task to the cluster once, and cancels in one message."""

    def __init__(
        self, client: Any, task: Callable[[Item], Result], options: dict[str, Any]
    ) -> None:
        import cloudpickle  # Dask's own, which also takes classes that a notebook defines

        super().__init__(client, task, _MOST_IN_FLIGHT)
        # Dask otherwise hashes every argument, to share results between equal calls.
        self._options = options | {"pure": False}
        # Unlike scattered data, this waits for a first worker and outlives the loss of one.
        self._sent = client.submit(pickle.loads, cloudpickle.dumps(task), **self._options)

    def submit(self, item: Item) -> Future[Result]:
        future: Future[Result] = self._executor.submit(_call, self._sent, item, **self._options)
        return future

    def cancel(self, futures: list[Future[Result]]) -> None:
        self._executor.cancel([*futures, self._sent])


def _call(task: Callable[[Item], Result], item: Item) -> Result:
    return task(item)


def submitter(executor: Any, task: Callable[[Item], Result]) -> Submitter[Item, Result]:
    if is_instance(executor, "distributed", "Client"):
        return _DaskSubmitter(executor, task, {})
    if is_instance(executor, "distributed.cfexecutor", "ClientExecutor") and (
        {"_client", "_kwargs"} <= vars(executor).keys()
    ):
        return _DaskSubmitter(executor._client, task, executor._kwargs)
    if not isinstance(executor, Executor) and hasattr(executor, "get_executor"):
        executor = executor.get_executor(pure=False)
    try:
        in_flight = int(_BYTES_IN_FLIGHT / len(pickle.dumps(task)))
    except (pickle.PicklingError, AttributeError, TypeError):  # threads do not need to pickle
        in_flight = _FEWEST_IN_FLIGHT
    return Submitter(executor, task, min(max(in_flight, _FEWEST_IN_FLIGHT), _MOST_IN_FLIGHT))
