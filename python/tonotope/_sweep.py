"""Files x graphs x settings, on local threads or a Dask cluster."""

from __future__ import annotations

import itertools
import os
import pathlib
import warnings
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any
from urllib.parse import quote

import numpy as np

from . import _native
from ._folders import folder_names
from ._inputs import (
    Channel,
    Params,
    Path,
    as_bytes,
    as_name,
    as_settings,
    as_yaml,
    messages_as_warnings,
    readable,
)
from ._nodes import Additions, After, Collector
from ._request import OutputLevel, Request, request_under, warn_of_unnamed_stages
from ._tasks import Task, current_client, run_on_client, run_on_threads

if TYPE_CHECKING:
    import pandas as pd
    from distributed import Client


def stem_of(file: str) -> str:
    stem = os.path.splitext(file)[0]
    return os.path.splitext(stem)[0] if file.lower().endswith(".seq.csv") else stem


def as_label(value: Any) -> Any:
    if isinstance(value, int | float):
        return value
    return readable(value if isinstance(value, str) else as_yaml(value))


def snrs_of(snr: float | Iterable[float] | None) -> list[tuple[dict[str, float], float | None]]:
    """Each with its label. Only a list gives several, and labels them."""
    if not isinstance(snr, Iterable):
        return [({}, snr)]
    if not (snrs := np.asarray(list(snr)).tolist()):
        raise _native.Error("snr: the list is empty")
    return [({"snr": db}, db) for db in snrs]


def as_list(paths: Path | Iterable[Path]) -> list[Path]:
    return [paths] if isinstance(paths, str | bytes | os.PathLike) else list(paths)


def find_inputs(inputs: list[bytes], pulses: bool, folder: pathlib.Path) -> list[bytes]:
    """Without the results of an earlier sweep, if their folder lies within one that is searched."""
    results = os.path.join(os.fsencode(os.path.normpath(folder)), b"")
    files = _native.find_files(inputs, pulses)
    if any(os.path.join(named, b"").startswith(results) for named in inputs):
        return files
    return [file for file in files if not file.startswith(results)]


def plan_tasks(
    inputs: list[bytes],
    graphs: list[bytes],
    grid: Mapping[str, Sequence[Any]],
    folder: pathlib.Path,
    outputs: Mapping[str, str],
    params: Params,
    additions: Additions,
    conditions: list[tuple[dict[str, float], Request]],
) -> list[Task]:
    """Refuses a bad graph, a bad setting or a clash of results before any work."""
    root = os.path.commonpath([i if os.path.isdir(i) else os.path.dirname(i) for i in inputs])
    endings = [(wire, f".{quote(wire, '')}.{end.lstrip('.')}") for wire, end in outputs.items()]
    found: dict[bool, list[bytes]] = {}  # by whether the graph takes pulses
    seeds: dict[bytes, int | None] = {}
    common = conditions[0][1]  # they differ only in their SNR
    axes = [
        list(zip(values, folder_names(key, values), strict=True)) for key, values in grid.items()
    ]
    saves_settings = bool(common.command)
    tasks: list[Task] = []
    for graph, chosen in itertools.product(graphs, itertools.product(*axes)):
        point = dict(zip(grid, (value for value, _ in chosen), strict=True))
        settings = as_settings(params) + as_settings(point)
        checked = additions.load(graph, False, settings, common.noise is not None)
        needed = additions.keeping(checked.node_types())
        pulses = checked.takes_pulses()
        if pulses not in found:
            found[pulses] = sounds = find_inputs(inputs, pulses, folder)
            if common.noise is not None or common.seed:
                seeds = dict(zip(sounds, _native.seeds_of_copies(sounds, common.seed), strict=True))
        examples = [(wire, as_bytes(f"STEM{end}")) for wire, end in endings]
        checked.check_for(common._replace(outputs=examples), found[pulses])
        if saves_settings:
            warn_of_unnamed_stages(checked.node_types())
        shown = {key: as_label(value) for key, value in point.items()}
        name = os.fsdecode(graph)
        name = pathlib.Path(name).stem if os.path.isabs(name) else name
        for (snr, request), sound in itertools.product(conditions, found[pulses]):
            below = folder.joinpath(
                name, *(f"snr={db}" for db in snr.values()), *(part for _, part in chosen)
            )
            file = os.fsdecode(os.path.relpath(sound, root))
            stem = below / stem_of(file)
            asked = request._replace(
                source=_native.Source.FILE,
                name=sound,
                outputs=[(wire, as_bytes(f"{stem}{end}")) for wire, end in endings],
                own_seed=seeds.get(sound),
                settings_file=as_bytes(f"{stem}.settings.yaml") if saves_settings else b"",
            )
            labels = {"file": readable(file), "graph": readable(name), **snr, **shown}
            tasks.append(Task(labels, graph, settings, needed, asked))
    names: Counter[str | bytes] = Counter(
        [
            *(sound for sounds in found.values() for sound in sounds),
            *({common.noise} - set(seeds) if isinstance(common.noise, bytes) else []),
            *(file for task in tasks for file in task.files()),
            *(str(task.labels) for task in tasks),
        ]
    )
    if clashes := [name for name, count in names.items() if count > 1]:
        raise _native.Error(
            f"{readable(clashes[0])}: two tasks, or a task and an input, would share this"
        )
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
    files: Path | Iterable[Path],
    graphs: Path | Iterable[Path],
    grid: Mapping[str, Sequence[Any]] | None = None,
    *,
    folder: Path,
    outputs: Mapping[str, str] | None = None,
    params: Params = None,
    level: float | None = None,
    channel: Channel = None,
    after: After = None,
    noise: Path | None = None,
    snr: float | Iterable[float] | None = None,
    seed: int | None = None,
    output_level: OutputLevel = None,
    save_settings: bool = False,
    client: Client | None = None,
) -> pd.DataFrame:
    """Runs every file through every graph at every point of a grid of settings.

    Args:
        files: files, or folders to search as the command does.
        folder: gets GRAPH/KEY=VALUE/.../STEM.WIRE.ENDING for each result, and measures.csv.
        outputs: the wires to save, each with its ending, such as {"magnitudes": "npy"}.
        params: settings for all.
        after: stages to put behind wires of every graph, as for `Graph`.
        noise, seed, output_level: as for `Graph.run`.
        snr: one, or a list, which is then swept like a setting.
        save_settings: whether to put STEM.settings.yaml beside each run's results.
        client: any `distributed` client; by default the current one, or else local threads.

    Returns:
        A row for each measure of each run. A run that failed has one row, with its `error`.
    """
    try:
        import pandas as pd
    except ImportError as error:
        raise ImportError("sweeps need pandas: pip install 'tonotope[sweep]'") from error
    inputs = [os.path.abspath(as_bytes(file)) for file in as_list(files)]
    names = [as_name(graph) for graph in as_list(graphs)]
    grid = grid or {}
    if (
        not inputs
        or not names
        or not all(len(values) and not isinstance(values, str) for values in grid.values())
    ):
        raise _native.Error("a sweep needs files, graphs, and a list of values for each setting")
    folder = pathlib.Path(os.fsdecode(folder)).absolute()
    additions = Collector().additions(after)
    if noise is not None and not isinstance(noise, str | bytes | os.PathLike):
        raise _native.Error("noise: a sweep takes a file, or white, pink or speech-shaped")
    if not isinstance(save_settings, bool):
        raise _native.Error("save_settings: expected True or False; a sweep names the files itself")
    conditions = [
        (label, request_under(level, channel, noise, db, seed, output_level, save_settings))
        for label, db in snrs_of(snr)
    ]
    told: set[str] = set()
    with messages_as_warnings(told):
        tasks = plan_tasks(
            inputs, names, grid, folder, outputs or {}, params, additions, conditions
        )
    client = client or current_client()
    outcomes = run_on_client(tasks, client) if client else run_on_threads(tasks)
    columns = ["file", "graph", *conditions[0][0], *grid, "measure", "value", "unit", "error"]
    table = pd.DataFrame([row for outcome in outcomes for row in outcome.rows], columns=columns)
    save_table(table, folder / "measures.csv")
    for message in dict.fromkeys(m for outcome in outcomes for m in outcome.messages):
        if message not in told:
            warnings.warn(message, stacklevel=2)
    return table
