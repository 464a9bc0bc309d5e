"""The outputs of one run, each computed when it is first read."""

from __future__ import annotations

from collections.abc import ItemsView, Iterator, Mapping, ValuesView
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._inputs import (
    messages_as_warnings,
)
from ._signal import Signal, signal_of
from ._tape import Tape, attach_tapes

if TYPE_CHECKING:
    from ._graph import Graph
    from ._native import _Description


def is_sound(stream: _Description) -> bool:
    kind, _, is_complex = stream[:3]
    return kind == "audio" and not is_complex


class Result(Mapping[str, Signal]):
    """A graph's outputs by name. Each is computed when it is first read, and only what it needs."""

    _output_level: tuple[str, float] | None = None  # with the RMS of the input

    def __init__(self, graph: Graph, samples: NDArray[np.float32], rate: float | _Description):
        self._graph, self._samples, self._rate = graph, samples, rate
        self._signals: dict[str, Signal] = {}
        self._tapes: dict[str, Tape] = {}

    def __getstate__(self) -> dict[str, Any]:
        if self._tapes:  # they hold running stages
            self.compute()
        return vars(self)

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update({"_tapes": {}} | state)

    def compute(self, *names: str) -> None:
        """Computes some outputs, or all, in one pass."""
        if missing := [name for name in names or self if name not in self._signals]:
            run = self._graph._start(self._rate, missing)
            if len(missing) < len(self):
                attach_tapes(run, self._tapes)
            with messages_as_warnings():
                arrays = run.push(self._samples, True)
            for name, stream, floats in zip(missing, run.streams(), arrays, strict=True):
                if self._output_level and is_sound(stream):
                    level, input_rms = self._output_level
                    with messages_as_warnings():
                        _native.scale_sound(level, floats, input_rms, name)
                self._signals[name] = signal_of(name, stream, floats)
            if len(self._signals) == len(self):
                self._tapes.clear()

    def __getitem__(self, name: str) -> Signal:
        if name not in self:
            raise KeyError(f"there is no output {name!r}, but {', '.join(self)}; see `outputs`")
        self.compute(name)
        return self._signals[name]

    def __contains__(self, name: object) -> bool:
        return name in self._graph.outputs

    def __iter__(self) -> Iterator[str]:
        return iter(self._graph.outputs)

    def __len__(self) -> int:
        return len(self._graph.outputs)

    def items(self) -> ItemsView[str, Signal]:
        self.compute()
        return super().items()

    def values(self) -> ValuesView[Signal]:
        self.compute()
        return super().values()

    def __repr__(self) -> str:
        return f"<Result: {', '.join(self)}>"
