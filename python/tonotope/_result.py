"""The outputs of one run, each computed when it is first read."""

from __future__ import annotations

from collections.abc import ItemsView, Iterator, Mapping, ValuesView
from typing import Any

from . import _native
from ._inputs import messages_as_warnings
from ._loaded import Loaded
from ._native import Source
from ._request import Request
from ._signal import Signal, signal_of
from ._tape import Tapes, attach_tapes


def state_of_release_0_2(state: dict[str, Any]) -> dict[str, Any]:
    """Its results held their `Graph`, which held what was fed."""
    graph, samples = state["_graph"], state["_samples"]
    feeds = graph._pickled_feeds
    level, rms = state.get("_output_level") or (None, 0.0)
    request = Request(output_level=level, rms=rms)
    if samples.shape[1] > 0:
        request = request._replace(source=Source.FRAMES, samples=samples, form=state["_rate"])
    elif feeds:
        request = request._replace(form=feeds.sound_rate)
    if feeds:
        request = request._replace(feeds={wire: (b"", fed) for wire, fed in feeds.frames.items()})
    result = Result(graph._loaded, request, set(graph._told))
    return vars(result) | {"_signals": state["_signals"]}


class Result(Mapping[str, Signal]):
    """A graph's outputs by name. Each is computed when it is first read, and only what it needs."""

    def __init__(self, loaded: Loaded, heard: Request, told: set[str]):
        """`heard` holds all that was read, so no later pass sees a file change."""
        self._loaded, self._heard, self._told = loaded, heard, told
        self._names = loaded.wires_to_give(has_source=heard.source != Source.NOTHING)
        self._signals: dict[str, Signal] = {}
        self._tapes: Tapes = {}

    def __getstate__(self) -> dict[str, Any]:
        if self._tapes:  # they hold running stages
            self.compute()
        return vars(self)

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state_of_release_0_2(state) if "_graph" in state else state)

    def compute(self, *names: str) -> None:
        """Computes some outputs, or all, in one pass."""
        if not (missing := [name for name in names or self if name not in self._signals]):
            return
        with messages_as_warnings(self._told):
            run = self._start(*missing)
            streams = run.streams()
            if missing == self._names:  # a setting is idle only if none of the outputs needs it
                run.remark()
            if len(missing) < len(self) or any(stage.is_whole for stage in run.stages().values()):
                attach_tapes(run, self._tapes, self._start)
            arrays = run.play()
        for name, stream, floats in zip(missing, streams, arrays, strict=True):
            self._signals[name] = signal_of(name, stream, floats)
        if len(self._signals) == len(self):
            self._tapes.clear()

    def _start(self, *wires: str) -> _native.Pass:
        return _native.Pass(self._loaded.native, self._heard.giving(wires))

    def __getitem__(self, name: str) -> Signal:
        if name not in self:
            raise KeyError(f"there is no output {name!r}, but {', '.join(self)}; see `outputs`")
        self.compute(name)
        return self._signals[name]

    def __contains__(self, name: object) -> bool:
        return name in self._names

    def __iter__(self) -> Iterator[str]:
        return iter(self._names)

    def __len__(self) -> int:
        return len(self._names)

    def items(self) -> ItemsView[str, Signal]:
        self.compute()
        return super().items()

    def values(self) -> ValuesView[Signal]:
        self.compute()
        return super().values()

    def __repr__(self) -> str:
        return f"<Result: {', '.join(self)}>"
