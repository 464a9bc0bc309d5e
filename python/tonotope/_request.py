"""What one pass over a sound is asked to do."""

from __future__ import annotations

import numbers
import os
import sys
import warnings
from collections.abc import Collection, Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _native
from ._feeds import Frames
from ._inputs import Channel, Path, as_bytes, as_samples
from ._native import Source
from ._nodes import UNNAMED

if TYPE_CHECKING:
    from ._native import _Description

Noise = Path | ArrayLike | None
OutputLevel = float | Literal["input"] | None

GENERATED_NOISES = ("white", "pink", "speech-shaped")
MOST_SNR_DB = 200
LEVELS_DB_SPL = (-100, 200)


class Request(NamedTuple):
    """The fields of the `Run` that the commands fill in too. python/request.cpp reads them."""

    outputs: Sequence[tuple[str, bytes]] = ()  # each wire with its file, or b"" to get its frames
    source: Source = Source.NOTHING
    name: bytes = b"the sound"  # of the file, if the source is one
    samples: NDArray[np.float32] | None = None
    form: float | _Description | None = None  # the rate of sound, or the description of pulses
    rms: float = 0.0
    feeds: Mapping[str, tuple[bytes, Frames | None]] = {}  # each wire's file, or else its frames
    level: float | None = None
    channel: Channel = None
    noise: bytes | NDArray[np.float32] | None = None
    snr: float = 0.0
    seed: int = 0
    own_seed: int | None = None  # in place of `seed`, for a copy of another sound
    fingerprint: int | None = None  # of what was read, from which nodes get their own seeds
    output_level: OutputLevel = None
    command: Sequence[str] = ()  # for the settings, if they are saved
    settings_file: bytes = b""

    def giving(self, wires: Iterable[str]) -> Request:
        return self._replace(outputs=[(wire, b"") for wire in wires])


def check_number(name: str, value: object, least: float, most: float) -> None:
    if not isinstance(value, numbers.Real) or not least <= float(value) <= most:
        raise _native.Error(f"{name}: expected a number from {least} to {most}, but found {value}")


def as_noise(noise: Noise) -> bytes | NDArray[np.float32] | None:
    """A file goes by its whole path, so that a worker finds it too."""
    if noise is None:
        return None
    if isinstance(noise, str) and noise in GENERATED_NOISES:
        return noise.encode()
    if isinstance(noise, str | bytes | os.PathLike):
        return os.path.abspath(as_bytes(noise))
    return as_samples(noise)


def request_under(
    level: float | None,
    channel: Channel,
    noise: Noise,
    snr: float | None,
    seed: int | None,
    output_level: OutputLevel,
    saves_settings: bool,
) -> Request:
    """A request with these conditions, which it checks."""
    if (noise is None) != (snr is None):
        raise _native.Error("`noise` and `snr` go together; give both")
    if snr is not None:
        check_number("snr", snr, -MOST_SNR_DB, MOST_SNR_DB)
    if level is not None:
        check_number("level", level, *LEVELS_DB_SPL)
    if seed is not None and not (isinstance(seed, numbers.Integral) and 0 <= seed < 2**63):
        raise _native.Error(f"seed: expected a whole number from 0, but found {seed}")
    return Request(
        level=None if level is None else float(level),
        channel=channel,
        noise=as_noise(noise),
        snr=float(snr or 0),
        seed=int(seed or 0),
        output_level=output_level,
        command=(sys.orig_argv or ["python"]) if saves_settings else (),
    )


def warn_of_unnamed_stages(node_types: Collection[str]) -> None:
    if any(name.startswith(UNNAMED) for name in node_types):
        warnings.warn(
            "the saved settings cannot be run, since a Python stage has no name; give it one with"
            " @tonotope.node",
            stacklevel=4,
        )
