"""Arrays, signals and files that take the place of wires."""

from __future__ import annotations

import os
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _native
from ._inputs import Path, as_bytes
from ._signal import Signal

if TYPE_CHECKING:
    from ._native import _Description

Inputs = Mapping[str, ArrayLike | Signal | Path] | None


class Frames(NamedTuple):
    """What is known of the frames for one wire. python/fed_frames.hpp relies on this order."""

    name: str
    floats: NDArray[np.float32]
    is_complex: bool
    kind: str = ""
    rate: float | None = None
    times: Sequence[float] = ()
    titles: Sequence[str] = ()
    is_text: bool = False
    stream: _Description | None = None
    pulse_rows: tuple[list[str], list[float], list[int]] | tuple[bytes, str] | None = None
    is_sound: bool = False
    numbers: int = 0
    rate_name: str = ""


def frames_in_array(name: str, given: ArrayLike) -> Frames:
    """Copies the values, since an output that is computed later must not see them change."""
    array = np.asarray(given)
    array = array[:, None] if array.ndim == 1 else array
    if array.ndim != 2:
        raise _native.Error(f"{name}: expected frames x columns, but found the shape {array.shape}")
    # Short integers may be sound, whose full scale is not 1.
    if array.dtype.kind not in "fcb" and array.dtype != np.int64:
        raise _native.Error(f"{name}: expected floats, but found {array.dtype}")
    is_complex = array.dtype.kind == "c"
    with np.errstate(over="ignore"):
        values = np.array(array, np.complex64 if is_complex else np.float32, order="C")
    if not (is_finite := np.isfinite(values)).all():  # refused now, and not when an output is read
        frame, column = np.argwhere(~is_finite)[0]
        cause = "NaN" if np.isnan(values[frame, column]) else "infinity"
        raise _native.Error(f"{name}: the value at [{frame}, {column}] is not finite ({cause})")
    return Frames(name, values.view(np.float32), is_complex)


def feed_of(wire: str, given: ArrayLike | Signal | Path) -> tuple[bytes, Frames | None]:
    name = f"inputs[{wire!r}]"
    if isinstance(given, str | bytes | os.PathLike):
        return as_bytes(given), None
    if not isinstance(given, Signal):
        return b"", frames_in_array(name, given)
    frames = frames_in_array(name, given._frames())
    return b"", frames._replace(kind=given.kind, rate=given.rate, stream=given._description)


def feeds_of(inputs: Inputs) -> dict[str, tuple[bytes, Frames | None]]:
    """For each wire, its file or else its frames."""
    return {wire: feed_of(wire, given) for wire, given in (inputs or {}).items()}


class Feeds:
    """What a result of release 0.2 was pickled with."""

    frames: dict[str, Frames]
    sound_rate: float | None
