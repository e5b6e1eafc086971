"""How long jobs report on themselves, and how they use every core."""

import gc
import os
import signal
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from typing import TypeVar

Task = TypeVar("Task")
Result = TypeVar("Result")

Progress = Callable[[str, int, int], None]
"""Called with the stage's name, how much of it is done, and how much there is."""

_WORTH_A_PROCESS = 12


def silent(stage: str, done: int, total: int) -> None:
    pass


_listener: ContextVar[Progress] = ContextVar("listener", default=silent)


@contextmanager
def listening(progress: Progress) -> Iterator[None]:
    """Hear from cached functions, which cannot take the callback as an argument."""
    token = _listener.set(progress)
    try:
        yield
    finally:
        _listener.reset(token)


def announce(stage: str, done: int, total: int) -> None:
    _listener.get()(stage, done, total)


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def mapped(
    function: Callable[[Task], Result], tasks: Sequence[Task], jobs: int, stage: str, progress: Progress
) -> list[Result]:
    """The results in the order of the tasks, however many processes share them."""
    results: list[Result] = []
    progress(stage, 0, len(tasks))
    for result in _results(function, tasks, min(jobs, len(tasks) // _WORTH_A_PROCESS)):
        results.append(result)
        progress(stage, len(results), len(tasks))
    return results


def _start_worker() -> None:
    # Only the parent answers Ctrl-C, so that workers print no tracebacks.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    # What a worker inherits lives as long as it does, and is not worth searching for garbage.
    gc.freeze()
    gc.set_threshold(50_000)


def _results(function: Callable[[Task], Result], tasks: Sequence[Task], jobs: int) -> Iterator[Result]:
    if jobs < 2:
        yield from map(function, tasks)
        return
    from concurrent.futures import ProcessPoolExecutor

    pool = ProcessPoolExecutor(jobs, initializer=_start_worker)
    try:
        yield from pool.map(function, tasks, chunksize=max(1, min(16, len(tasks) // (24 * jobs))))
    finally:
        pool.shutdown(cancel_futures=True)
