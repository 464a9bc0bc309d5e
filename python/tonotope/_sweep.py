"""Files x graphs x settings, on Dask."""

from __future__ import annotations

import contextlib
import itertools
import os
import pathlib
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any
from urllib.parse import quote

from . import _native
from ._inputs import Channel, Params, Path, as_name, as_settings, as_yaml, pass_on_messages

if TYPE_CHECKING:
    import pandas as pd
    from distributed import Client


@dataclass(frozen=True)
class Task:
    """One file through one graph. Its results are whole or absent, so it may safely run twice."""

    labels: dict[str, Any]
    sound: str
    graph: str
    settings: list[tuple[str, bool]]
    files: list[tuple[str, str]]
    level: float | None
    channel: str


def run_task(task: Task) -> list[dict[str, Any]]:
    try:
        for _, file in task.files:
            os.makedirs(os.path.dirname(file), exist_ok=True)
        graph = _native.Graph(task.graph, False, task.settings, True)
        figures = graph.save(task.sound, task.files, task.level, task.channel)
    except (_native.Error, OSError) as error:
        return [task.labels | {"error": str(error)}]
    pass_on_messages()
    uses = Counter(name for _, name, _, _ in figures)
    return [
        task.labels
        | {"measure": name if uses[name] == 1 else f"{name} ({node})", "value": value, "unit": unit}
        for node, name, value, unit in figures
    ]


def plan_tasks(
    sounds: list[str],
    graphs: list[str],
    grid: Mapping[str, Sequence[Any]],
    folder: pathlib.Path,
    outputs: Mapping[str, str],
    params: Params,
    level: float | None,
    channel: Channel,
) -> list[Task]:
    """Refuses a bad graph, a bad setting or a clash of results before any work."""
    root = os.path.commonpath([os.path.dirname(sound) for sound in sounds])
    tasks = []
    for graph, values in itertools.product(graphs, itertools.product(*grid.values())):
        point = dict(zip(grid, values, strict=True))
        settings = as_settings(params) + as_settings(point)
        checked = _native.Graph(graph, False, settings, False)
        checked.start(16000, list(outputs) or checked.outputs()[:1])
        shown = {
            key: value if isinstance(value, str | int | float) else as_yaml(value)
            for key, value in point.items()
        }
        name = pathlib.Path(graph).stem if os.path.isabs(graph) else graph
        below = folder.joinpath(
            name, *(quote(f"{key}={value}", "=+,") for key, value in shown.items())
        )
        for sound in sounds:
            file = os.path.relpath(sound, root)
            stem = below / os.path.splitext(file)[0]
            files = [
                (wire, f"{stem}.{quote(wire, '')}.{ending.lstrip('.')}")
                for wire, ending in outputs.items()
            ]
            labels = {"file": file, "graph": name, **shown}
            tasks.append(Task(labels, sound, graph, settings, files, level, str(channel or "")))
    names = Counter(
        [
            *sounds,
            *(file for task in tasks for _, file in task.files),
            *(str(task.labels) for task in tasks),
        ]
    )
    if clashes := [name for name, count in names.items() if count > 1]:
        raise _native.Error(f"{clashes[0]}: two tasks, or a task and an input, would share this")
    return tasks


def save_table(table: pd.DataFrame, file: pathlib.Path) -> None:
    def as_text(cell: Any) -> Any:  # so that no spreadsheet takes it for a formula
        return f"'{cell}" if isinstance(cell, str) and cell.startswith(tuple("=+-@\t\r")) else cell

    file.parent.mkdir(parents=True, exist_ok=True)
    part = file.with_name(f".{file.name}.{os.getpid()}.part")
    try:
        table.map(as_text).to_csv(part, index=False)
        part.replace(file)
    finally:
        part.unlink(missing_ok=True)


def sweep(
    files: Sequence[Path],
    graphs: Sequence[Path],
    grid: Mapping[str, Sequence[Any]] | None = None,
    *,
    folder: Path,
    outputs: Mapping[str, str] | None = None,
    params: Params = None,
    level: float | None = None,
    channel: Channel = None,
    client: Client | None = None,
) -> pd.DataFrame:
    """Runs every file through every graph at every point of a grid of settings.

    Args:
        folder: gets GRAPH/KEY=VALUE/.../STEM.WIRE.ENDING for each result, and measures.csv.
        outputs: the wires to save, each with its ending, such as {"magnitudes": "npy"}.
        params: settings for all.
        client: any `distributed` client; by default the current one, or else local threads.

    Returns:
        A row for each measure of each run. A run that failed has one row, with its `error`.
    """
    try:
        import distributed
        import pandas as pd
    except ImportError as error:
        raise ImportError("sweeps need Dask: pip install 'tonotope[sweep]'") from error
    sounds, names, grid = (
        [os.path.abspath(file) for file in files],
        [as_name(g) for g in graphs],
        grid or {},
    )
    if (
        not sounds
        or not names
        or not all(len(values) and not isinstance(values, str) for values in grid.values())
    ):
        raise _native.Error("a sweep needs files, graphs, and a list of values for each setting")
    folder = pathlib.Path(folder).absolute()
    tasks = plan_tasks(sounds, names, grid, folder, outputs or {}, params, level, channel)
    with contextlib.ExitStack() as stack:
        with contextlib.suppress(ValueError):
            client = client or distributed.default_client()
        # Threads do, since the engine releases the GIL.
        client = client or stack.enter_context(
            distributed.Client(processes=False, dashboard_address=None)
        )
        results = client.gather(client.map(run_task, tasks, pure=False))
    columns = ["file", "graph", *grid, "measure", "value", "unit", "error"]
    table = pd.DataFrame([row for rows in results for row in rows], columns=columns)
    save_table(table, folder / "measures.csv")
    return table
