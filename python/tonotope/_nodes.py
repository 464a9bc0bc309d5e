"""The nodes that Python adds to a graph: those that are registered, and the stages of `after`."""

from __future__ import annotations

import pickle
import re
from collections.abc import Callable, Collection, Hashable, Mapping
from dataclasses import dataclass, replace
from typing import Any, TypeVar, overload

from . import _native
from ._inputs import as_yaml
from ._node_type import NodeType, Target, name_of

After = Mapping[str, Target | str | Mapping[str, Any]] | None
Code = TypeVar("Code", bound=Target)

UNNAMED = "python:"  # starts the type's name of code that was passed in place of a name

registered: dict[str, NodeType] = {}


@overload
def node(name: Code, /) -> Code: ...
@overload
def node(name: str | None = None) -> Callable[[Code], Code]: ...
def node(name: Any = None) -> Any:
    """Makes a function or a class a type of node, which any graph can then name as its `type`.

    Its positional arguments are inputs, and its keyword-only ones are parameters. Without a name,
    the type has that of the function. A name that is registered again takes the new meaning.
    """
    if callable(name):
        return node()(name)

    def register(target: Code) -> Code:
        if not callable(target):
            raise _native.Error(f"expected a function or a class, but found {target!r}")
        node_type = NodeType(name_of(target) if name is None else name, target)
        if not isinstance(node_type.name, str) or not re.fullmatch(r"\w[\w./-]*", node_type.name):
            raise _native.Error(
                f"{node_type.label} needs a name of letters, digits and dashes, such as"
                f" tonotope.node('soft-clip'), but has {node_type.name!r}"
            )
        try:
            _native.check_node_types([node_type])
        except _native.Error as error:
            reason = str(error).removeprefix(f"{node_type.file}: ")
            if "is hidden by" in reason:
                reason = f"the name '{node_type.name}' is taken by a compiled node; choose another"
            raise _native.Error(f"{node_type.label}: {reason}") from None
        registered[node_type.name] = node_type
        return target

    return register


@dataclass(frozen=True)
class Additions:
    """What Python adds to one graph. Keep it for as long as the native graph that it went into.

    Attributes:
        after: the stages to put after wires, in YAML, or nothing.
        types: every type that the graph may name.
    """

    after: bytes
    types: tuple[NodeType, ...]

    def load(
        self,
        source: bytes,
        is_dict: bool,
        settings: list[tuple[bytes, bool]],
        adds_noise: bool = False,
        fed: tuple[str, ...] = (),
    ) -> _native.Graph:
        return _native.Graph(source, is_dict, settings, self.after, self.types, adds_noise, fed)

    def identity(self) -> Hashable:
        return self.after, *(node_type.identity() for node_type in self.types)

    def has_unnamed_code(self) -> bool:
        return any(node_type.name.startswith(UNNAMED) for node_type in self.types)

    def keeping(self, used: Collection[str]) -> Additions:
        """Without the code of the other types, which need not be one that can be pickled."""
        types = [kind if kind.name in used else kind.without_code() for kind in self.types]
        return replace(self, types=tuple(types))

    def __deepcopy__(self, memo: object) -> Additions:
        return self

    def __reduce__(self) -> tuple[Any, ...]:
        if not self.types:
            return Additions, (self.after, ())
        import cloudpickle  # it also takes lambdas, closures and what a notebook defines

        pickled = []
        for node_type in self.types:
            try:
                pickled.append(cloudpickle.dumps(node_type))
            except (pickle.PicklingError, TypeError) as error:
                raise pickle.PicklingError(
                    f"{node_type.label} cannot be pickled ({error}); make what it holds in the"
                    " __init__ of a class, and pass the class"
                ) from error
        return unpickled_additions, (self.after, pickled)


def unpickled_additions(after: bytes, types: list[bytes]) -> Additions:
    return Additions(after, tuple(map(pickle.loads, types)))


class Collector:
    """Gives each function in a graph's description a type of its own, and puts in its name."""

    def __init__(self) -> None:
        self._types = dict(registered)

    def graph(self, graph: Mapping[str, Any]) -> dict[str, Any]:
        named = dict(graph)
        if isinstance(nodes := graph.get("nodes"), Mapping):
            named["nodes"] = {name: self._node(entry) for name, entry in nodes.items()}
        if isinstance(graph.get("after"), Mapping):
            named["after"] = self._after(graph["after"])
        return named

    def additions(self, after: After) -> Additions:
        if after is not None and not isinstance(after, Mapping):
            raise _native.Error(
                f"after: expected a dict such as {{'envelopes': function}}, but found {after!r}"
            )
        stages = as_yaml(self._after(after)) if after else b""
        return Additions(stages, tuple(self._types.values()))

    def _after(self, after: Mapping[str, Any]) -> dict[str, Any]:
        stages = {}
        for wire, stage in after.items():
            is_type = callable(stage) or isinstance(stage, str)
            if not is_type and not isinstance(stage, Mapping):
                raise _native.Error(
                    f"after: {wire}: expected a function, a class, a node's name or a dict, but"
                    f" found a value of type {type(stage).__name__}"
                )
            stages[wire] = self._node({"type": stage} if is_type else stage)
        return stages

    def _node(self, entry: Any) -> Any:
        if not isinstance(entry, Mapping) or not callable(target := entry.get("type")):
            return entry
        name = UNNAMED + name_of(target)
        if name in self._types:
            name += f"-{len(self._types)}"
        self._types[name] = NodeType(name, target)
        return {**entry, "type": name}
