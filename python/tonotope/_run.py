"""Running a graph by its name, without loading it anew for each call."""

from __future__ import annotations

import warnings
from collections.abc import Mapping, Sequence
from typing import Any

from numpy.typing import ArrayLike

from . import _native
from ._feeds import Inputs
from ._graph import Graph
from ._inputs import Channel, Params, Path
from ._loaded import Loaded, Recipe, recipe_of
from ._nodes import After
from ._recent import Recent
from ._request import Noise, OutputLevel
from ._result import Result

recent: Recent[Loaded] = Recent()


def recent_graph(recipe: Recipe, fed: tuple[str, ...] = ()) -> Graph:
    """Like a new `Graph`, warnings included, but it shares what an earlier call has loaded."""
    additions = recipe.additions
    key = repr(recipe[:-1]), additions.identity(), fed
    if loaded := recent.find(key):
        for message in loaded.told.in_order:
            warnings.warn(message, stacklevel=3)
    else:
        is_large = additions.has_unnamed_code()
        loaded = recent.load(key, lambda: Loaded(recipe, fed=fed), is_large=is_large)
    graph = Graph.__new__(Graph)
    graph._take(loaded)
    return graph


def run(
    graph: Path | Mapping[str, Any] | Graph,
    sound: ArrayLike | Path | None = None,
    rate: float | None = None,
    params: Params = None,
    *,
    outputs: str | Sequence[str] | None = None,
    level: float | None = None,
    channel: Channel = None,
    after: After = None,
    noise: Noise = None,
    snr: float | None = None,
    seed: int | None = None,
    output_level: OutputLevel = None,
    save_settings: Path | None = None,
    inputs: Inputs = None,
) -> Result:
    """Runs a graph on an array or a file. See `Graph` and `Graph.run` for the arguments."""
    if not isinstance(graph, Graph):
        graph = recent_graph(recipe_of(graph, None, params, outputs, after), tuple(inputs or ()))
    elif params is not None or outputs is not None:
        raise _native.Error("a Graph has its params and outputs already")
    elif after is not None:
        raise _native.Error("a Graph has its stages already; give `after` when you make it")
    return graph.run(
        sound,
        rate,
        level=level,
        channel=channel,
        noise=noise,
        snr=snr,
        seed=seed,
        output_level=output_level,
        save_settings=save_settings,
        inputs=inputs,
    )
