"""A graph once it is loaded, which its runs, results and streams share."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from . import _native
from ._inputs import (
    Params,
    Path,
    Told,
    as_name,
    as_rate,
    as_settings,
    as_yaml,
    messages_as_warnings,
)
from ._native import Source
from ._nodes import Additions, After, Collector
from ._request import Request


class Recipe(NamedTuple):
    """What a graph is loaded from, and pickled as."""

    source: bytes
    is_dict: bool
    settings: list[tuple[bytes, bool]]
    rate: float | None
    wires: list[str] | None
    additions: Additions = Additions(b"", ())  # a pickle of release 0.1 has none


def recipe_of(
    source: Path | Mapping[str, Any],
    rate: float | None,
    params: Params,
    outputs: str | Sequence[str] | None,
    after: After,
) -> Recipe:
    code = Collector()
    is_dict = isinstance(source, Mapping)
    if isinstance(source, Mapping):
        named = as_yaml({"version": 1, **code.graph(source)})
    else:
        named = as_name(source)
    wires = [outputs] if isinstance(outputs, str) else None if outputs is None else list(outputs)
    return Recipe(named, is_dict, as_settings(params), rate, wires, code.additions(after))


class Loaded:
    """Which optional inputs a graph has depends on the noise and on the wires that are `fed`."""

    def __init__(
        self,
        recipe: Recipe,
        adds_noise: bool = False,
        fed: tuple[str, ...] = (),
        told: frozenset[str] = frozenset(),
    ):
        """`told` are warnings that need not be given again."""
        self.recipe, self.adds_noise, self.fed = recipe, adds_noise, fed
        self.told = Told()
        self.told.update(told)
        self._variants: dict[tuple[bool, tuple[str, ...]], Loaded] = {}
        with messages_as_warnings(self.told):
            self.native = recipe.additions.load(*recipe[:3], adds_noise, fed)
        self.outputs = recipe.wires or self.native.outputs()
        self.first_outputs = self.native.first_outputs()
        # So that mistakes show now, as far as they can be told from the input being unknown.
        rate = None
        if not fed:
            rate = self.native.usable_rate(self.outputs) if recipe.rate is None else recipe.rate
        self.is_checked = rate is not None
        if rate is not None:
            self.start_stream(self.outputs, rate, self.told)

    def __reduce__(self) -> tuple[Any, ...]:
        return Loaded, (self.pickled_recipe(), self.adds_noise, self.fed)

    def pickled_recipe(self) -> Recipe:
        additions = self.recipe.additions.keeping(self.native.node_types())
        return self.recipe._replace(additions=additions)

    def variant(self, adds_noise: bool, fed: tuple[str, ...]) -> Loaded:
        key = adds_noise and self.native.changes_in_noise(), fed
        if key == (self.adds_noise, self.fed):
            return self
        if key not in self._variants:
            self._variants[key] = Loaded(self.recipe, *key, frozenset(self.told))
        return self._variants[key]

    def wires_to_give(self, has_source: bool) -> list[str]:
        """With no sound, only those that the fed wires serve, unless the caller named them."""
        if has_source or not self.fed or self.recipe.wires is not None:
            return self.outputs
        main, *others = self.outputs  # the main one stays, so that the run says why it needs sound
        return [main, *(name for name in others if not self.native.needs_input(name))]

    def start_stream(self, wires: list[str], rate: float | None, told: set[str]) -> _native.Pass:
        with messages_as_warnings(told):
            request = Request(source=Source.DEVICE, form=as_rate(rate)).giving(wires)
            stream = _native.Pass(self.native, request)
            stream.remark()
        return stream
