"""Running the tasks of a sweep."""

from __future__ import annotations

import os
import sys
import threading
from collections import Counter
from collections.abc import Callable
from concurrent.futures import CancelledError, ThreadPoolExecutor
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from . import _native
from ._inputs import readable
from ._nodes import Additions
from ._request import Request

if TYPE_CHECKING:
    from distributed import Client


@dataclass(frozen=True)
class Task:
    """One file through one graph. Its results are whole or absent, so it may safely run twice."""

    labels: dict[str, Any]
    graph: bytes
    settings: list[tuple[bytes, bool]]
    additions: Additions
    request: Request

    def files(self) -> list[bytes]:
        """Those that it writes."""
        files = [self.request.settings_file, *(file for _, file in self.request.outputs)]
        return [file for file in files if file]


@dataclass(frozen=True)
class Outcome:
    """A task's rows of the table, and its warnings, which nobody would see on a worker."""

    rows: list[dict[str, Any]]
    messages: list[str]


def run_task(task: Task, check: Callable[[], None] = lambda: None) -> Outcome:
    """`check` is called now and then, and may raise to stop the task."""
    try:
        for file in task.files():
            os.makedirs(os.path.dirname(file), exist_ok=True)
        graph = task.additions.load(
            task.graph, False, task.settings, task.request.noise is not None
        )
        figures = graph.measure(task.request, check)
    except (_native.Error, OSError) as error:
        return Outcome([task.labels | {"error": readable(str(error))}], _native.take_messages())
    uses = Counter(name for _, name, _, _ in figures)
    rows = [
        task.labels
        | {"measure": name if uses[name] == 1 else f"{name} ({node})", "value": value, "unit": unit}
        for node, name, value, unit in figures
    ]
    return Outcome(rows, _native.take_messages())


def run_on_threads(tasks: list[Task]) -> list[Outcome]:
    """Threads do, since the engine releases the GIL. A local Dask cluster would not: its scheduler
    and workers always start HTTP servers, by default on every network interface."""
    is_over = threading.Event()

    def check() -> None:
        if is_over.is_set():
            raise CancelledError

    pool = ThreadPoolExecutor(len(os.sched_getaffinity(0)))
    try:
        return list(pool.map(lambda task: run_task(task, check), tasks))
    finally:
        is_over.set()  # after Ctrl-C, this ends the tasks under way
        pool.shutdown(cancel_futures=True)


def current_client() -> Client | None:
    if "distributed" not in sys.modules:
        return None
    try:
        return sys.modules["distributed"].default_client()
    except ValueError:
        return None


def run_on_client(tasks: list[Task], client: Client) -> list[Outcome]:
    futures = client.map(run_task, tasks, pure=False)
    try:
        return list(client.gather(futures))
    except BaseException:
        client.cancel(futures)  # a notebook keeps the traceback, and with it the futures
        raise
