"""Running a graph by its name, without loading it anew for each call."""

from __future__ import annotations

import warnings
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

from numpy.typing import ArrayLike

from . import _native
from ._experiment import (
    Noise,
    OutputLevel,
)
from ._feeds import Inputs
from ._graph import Graph, recipe_of
from ._inputs import (
    Channel,
    Params,
    Path,
)
from ._nodes import After
from ._recent import Recent
from ._result import Result

if TYPE_CHECKING:
    pass


recent: Recent[Graph] = Recent()


def recent_graph(recipe: tuple[Any, ...], fed: tuple[str, ...] = ()) -> Graph:
    """Like a new `Graph`, warnings included, but it shares what an earlier call has loaded."""

    def load() -> Graph:
        graph = Graph.__new__(Graph)
        graph._load(recipe, False, set(), fed)
        return graph

    additions = recipe[-1]
    key = repr(recipe[:-1]), additions.identity(), fed
    if loaded := recent.find(key):
        for message in loaded._told.in_order:
            warnings.warn(message, stacklevel=3)
    else:
        loaded = recent.load(key, load, is_large=additions.has_unnamed_code())
    graph = Graph.__new__(Graph)
    vars(graph).update(vars(loaded), _told=set(loaded._told))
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
