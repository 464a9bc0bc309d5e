"""Saves a small network in the form that the `network` node runs. See docs/networks.md."""

import os
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._torch import kind_of, weight_of

__all__ = [
    "Layer",
    "dense",
    "drift",
    "earlier",
    "from_torch",
    "gru",
    "join",
    "largest",
    "places",
    "product",
    "save",
    "taps",
    "total",
]

_ACTIVATIONS = ("linear", "relu", "tanh", "sigmoid")
_SPREAD = 5  # places that a drift reads
_PLACES_AT_ONCE = 16


@dataclass(frozen=True)
class Layer:
    """With no `sources`, a layer reads the one before it."""

    kind: str
    arrays: tuple[NDArray[np.float32], ...] = ()
    activation: str = "linear"
    sources: Sequence[str] = ()
    places: int = 1  # of taps and places; other layers take theirs from their sources


def _floats(*arrays: ArrayLike) -> tuple[NDArray[np.float32], ...]:
    return tuple(np.asarray(array, "<f4") for array in arrays)


def dense(
    weight: ArrayLike, bias: ArrayLike, activation: str = "linear", sources: Sequence[str] = ()
) -> Layer:
    """`weight` is outputs x inputs. Several sources are joined end to end."""
    return Layer("dense", _floats(weight, bias), activation, sources)


def gru(
    weight_ih: ArrayLike,
    bias_ih: ArrayLike,
    weight_hh: ArrayLike,
    bias_hh: ArrayLike,
    sources: Sequence[str] = (),
) -> Layer:
    """The arrays are PyTorch's, whose rows are the gates reset, update and new."""
    return Layer("gru", _floats(weight_ih, bias_ih, weight_hh, bias_hh), sources=sources)


def total(sources: Sequence[str], activation: str = "linear") -> Layer:
    """The sum of layers of one size, value by value."""
    return Layer("sum", (), activation, sources)


def product(sources: Sequence[str], activation: str = "linear") -> Layer:
    """The product of layers of one size, value by value."""
    return Layer("product", (), activation, sources)


def join(sources: Sequence[str]) -> Layer:
    """All values of the sources, end to end and row by row."""
    return Layer("join", sources=sources)


def earlier(source: str) -> Layer:
    """What the source was one frame ago."""
    return Layer("earlier", sources=[source])


def taps(source: str, starts: ArrayLike, places: int = 1) -> Layer:
    """Cuts rows out of the source: one of `places` values from each start."""
    return Layer("taps", _floats(starts), sources=[source], places=places)


def places(count: int) -> Layer:
    """One row that tells the places apart. It rises from -1 to 1."""
    return Layer("places", places=count)


def largest(source: str) -> Layer:
    """The largest value of each row."""
    return Layer("largest", sources=[source])


def drift(spread: ArrayLike, keep: str, proposed: str) -> Layer:
    """A memory at each place, which spreads to its neighbours by five weights for each row."""
    return Layer("drift", _floats(spread), sources=[keep, proposed])


def from_torch(*modules: Any) -> dict[str, Layer]:
    """The layers of a chain of PyTorch's Linear, GRU, ReLU, Tanh and Sigmoid modules."""
    layers: list[Layer] = []
    for module in modules:
        kind, read = kind_of(module), partial(weight_of, module)
        if kind == "Linear":
            bias = np.zeros(len(read("weight"))) if module.bias is None else read("bias")
            layers.append(dense(read("weight"), bias))
        elif kind == "GRU":
            zeros = np.zeros(3 * module.hidden_size)
            for depth in range(module.num_layers):
                ends = f"_ih_l{depth}", f"_hh_l{depth}"
                weights = [read("weight" + end) for end in ends]
                biases = [read("bias" + end) if module.bias else zeros for end in ends]
                layers.append(gru(weights[0], biases[0], weights[1], biases[1]))
        else:
            layers.append(total((), kind.lower()))
    return {f"layer{number}": layer for number, layer in enumerate(layers, 1)}


Shape = tuple[int, int]  # rows and places


def _shape_of(layer: Layer, sources: list[Shape]) -> tuple[Shape, list[tuple[int, ...]]]:
    """The layer's own shape, and those that its arrays must have."""
    rows, places = sources[0][0], max(source[1] for source in sources)
    joined = sum(source[0] for source in sources)
    if layer.kind == "dense":
        size = layer.arrays[1].size
        return (size, places), [(size, joined), (size,)]
    if layer.kind == "gru":
        size = layer.arrays[1].size // 3
        return (size, 1), [(3 * size, joined), (3 * size,), (3 * size, size), (3 * size,)]
    if layer.kind == "taps":
        return (layer.arrays[0].size, layer.places), [(layer.arrays[0].size,)]
    others = {
        "places": (1, layer.places),
        "largest": (rows, 1),
        "join": (sum(source[0] * source[1] for source in sources), 1),
    }
    return others.get(layer.kind, (rows, places)), [(rows, _SPREAD)] * (layer.kind == "drift")


def _checked_shape(name: str, layer: Layer, sources: list[Shape]) -> Shape:
    if layer.activation not in _ACTIVATIONS:
        raise ValueError(f"{name}: expected one of {_ACTIVATIONS}, but found '{layer.activation}'")
    if not all(np.isfinite(array).all() for array in layer.arrays):
        raise ValueError(f"{name}: a weight is not finite")
    if layer.kind in ("sum", "product", "drift") and len(set(sources)) > 1:
        raise ValueError(f"{name}: its sources differ in size: {list(map(_written, sources))}")
    if layer.places != 1 and (layer.places < 1 or layer.places % _PLACES_AT_ONCE):
        raise ValueError(f"{name}: expected 1 place or a multiple of {_PLACES_AT_ONCE}")
    shape, expected = _shape_of(layer, sources)
    if (found := [array.shape for array in layer.arrays]) != expected:
        raise ValueError(f"{name}: expected arrays of the shapes {expected}, but found {found}")
    return shape


def _written(shape: Shape) -> str:
    return str(shape[0]) if shape[1] == 1 else f"{shape[0]}x{shape[1]}"


def save(
    file: str | os.PathLike[str],
    inputs: Mapping[str, int],
    layers: Mapping[str, Layer],
    about: str = "",
) -> None:
    """`inputs` gives the width of each input by name. The last layer is the output."""
    if not inputs or not layers:
        raise ValueError("a network needs an input and a layer")
    sizes = {name: (size, 1) for name, size in inputs.items()}
    lines = ["tonotope network 1", *(f"# {line}" for line in about.splitlines())]
    lines += [f"{name} input {size}" for name, size in inputs.items()]
    for name, layer in layers.items():
        sources = list(layer.sources) or list(sizes)[-1:]
        if name in sizes or not set(sources) <= set(sizes):
            raise ValueError(f"{name}: expected a new name, and sources among {list(sizes)}")
        sizes[name] = _checked_shape(name, layer, [sizes[source] for source in sources])
        read = [] if layer.kind == "places" else sources
        lines.append(" ".join([name, layer.kind, _written(sizes[name]), layer.activation, *read]))
    if odd := [name for name in sizes if not re.fullmatch(r"\w+", name, re.ASCII)]:
        raise ValueError(f"names may hold only letters, digits and _, unlike {odd}")
    weights = b"".join(array.tobytes() for layer in layers.values() for array in layer.arrays)
    Path(file).write_bytes("\n".join([*lines, "weights\n"]).encode() + weights)
