"""One Python node in one run: it hands blocks to the user's code, and checks what comes back."""

from __future__ import annotations

import warnings
from collections.abc import Callable
from typing import Any, NoReturn

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._cuts import CutCheck
from ._stream import Output, Stream
from ._whole import takes_whole_signal

# Kinds whose columns are channels, so that they can have any width.
KINDS_OF_ANY_WIDTH = ("audio", "bands", "envelopes", "frequencies", "magnitudes", "phases")
LARGEST_VALUE = np.float64(1e12)  # that a wire can carry


def dtype_of(is_complex: bool) -> type[np.generic]:
    return np.complex64 if is_complex else np.float32


class Stage:
    """The native module reads the output's description from its attributes."""

    def __init__(
        self,
        label: str,
        function: Callable[..., Any],
        settings: dict[str, Any],
        streams: list[Stream | None],
    ):
        clock = streams[0]
        assert clock is not None
        self._label, self._settings = label, settings
        self.is_whole = takes_whole_signal(function)
        self._function, self._cut_check = function, CutCheck(label, function)
        self._start, self._rate = clock.start, clock.rate
        self._layouts = [
            (dtype_of(stream.is_complex), stream.width) if stream else None for stream in streams
        ]
        self._clock_frame_bytes = clock.width * np.dtype(dtype_of(clock.is_complex)).itemsize
        declared = getattr(function, "output", None)
        output = declared if isinstance(declared, Output) else Output()
        self.new_bands: list[list[float]] | None = None
        if output.bands_hz is not None:
            self.new_bands = np.asarray(output.bands_hz, float).tolist()
        elif output.width not in (None, clock.width):
            self.new_bands = [[0.0, 0.0, 0.0]] * int(output.width or 0)
        self._width = len(self.new_bands) if self.new_bands else clock.width
        keeps_kind = self._width == clock.width or clock.kind in KINDS_OF_ANY_WIDTH
        self.kind = output.kind or (clock.kind if keeps_kind else "values")
        inherited_unit = clock.unit if self.kind == clock.kind else ""
        self.unit = inherited_unit if output.unit is None else output.unit
        self.is_complex = bool(clock.is_complex if output.is_complex is None else output.is_complex)
        self.delay_frames = float(output.delay_frames or 0)
        self.frame_bytes = self._width * np.dtype(dtype_of(self.is_complex)).itemsize
        # Takes the place of `compute`, for a node whose frames are kept.
        self.replay: Callable[[int, list[bytearray | None]], bytes] | None = None
        self._has_warned = False

    def count_frames(self, inputs: list[bytearray | None]) -> int:
        return len(inputs[0] or b"") // self._clock_frame_bytes

    def process(self, position: int, inputs: list[bytearray | None]) -> bytes:
        if self.is_whole and self.replay is None:
            self.refuse(
                "takes the whole signal, which only `run` has; for a stream, a sweep or the"
                " command, keep its state in a class"
            )
        return (self.replay or self.compute)(position, inputs)

    def compute(self, position: int, inputs: list[bytearray | None]) -> bytes:
        """`position` counts the frames before this block. The inputs are the function's own."""
        blocks = [
            np.frombuffer(data, layout[0]).reshape(-1, layout[1]) if data and layout else None
            for data, layout in zip(inputs, self._layouts, strict=False)
        ]
        assert blocks[0] is not None
        frames = len(blocks[0])
        if self.is_whole:
            result = self._as_array(self._function(*blocks, **self._settings))
        else:
            result = self._as_array(self._cut_check.call(blocks, self._settings))
        if result.shape == (frames,) and self._width == 1:
            result = result[:, None]
        if result.shape != (frames, self._width):
            self._refuse_shape(result.shape, frames)
        if not np.abs(result).max() <= LARGEST_VALUE:  # true for NaN too
            self._report_extremes(result, position)
        if result.dtype != dtype_of(self.is_complex):
            with np.errstate(all="ignore"):  # the engine bounds what is too large
                result = result.astype(dtype_of(self.is_complex))
        return result.tobytes()

    def _report_extremes(self, result: NDArray[Any], position: int) -> None:
        """Refuses a value that is not finite, and warns once of those that the engine cuts off."""
        if not np.isfinite(result).all():
            frame, column = np.argwhere(~np.isfinite(result))[0]
            time_s = self._start + (position + frame) / self._rate
            self.refuse(
                f"returned {'NaN' if np.isnan(result[frame, column]) else 'an infinite value'} for"
                f" column {column + 1} at {time_s:.6g} s; every value must be finite, also for"
                " silence"
            )
        if not self._has_warned:
            self._has_warned = True
            message = f"{self._label} returned values beyond 1e12, which were cut off there"
            warnings.warn(message, stacklevel=1)

    def _as_array(self, result: Any) -> NDArray[Any]:
        if result is None:
            self.refuse("returned None, but must return its frames; is a `return` missing?")
        if isinstance(result, np.ma.MaskedArray) and np.ma.is_masked(result):
            self.refuse("returned masked values; give them a number with `filled`")
        try:
            array = np.asarray(result)
        except (TypeError, ValueError, RuntimeError) as error:
            self.refuse(f"returned a {type(result).__name__} that is not an array: {error}")
        if array.dtype.kind == "c" and not self.is_complex:
            self.refuse("returned complex values, but its output is real")
        if array.dtype.kind not in "biufc":
            found = (
                f"an array of {array.dtype}" if array is result else f"a {type(result).__name__}"
            )
            self.refuse(f"returned {found}, but must return an array of numbers")
        return array

    def _refuse_shape(self, shape: tuple[int, ...], frames: int) -> NoReturn:
        has_other_width = shape[:1] == (frames,) and len(shape) <= 2
        hint = "; a class can declare another width with tonotope.Output" if has_other_width else ""
        self.refuse(
            f"returned the shape {shape}, but must return frames x columns, which is"
            f" {(frames, self._width)} for this block{hint}"
        )

    def refuse(self, what: str) -> NoReturn:
        raise _native.Error(f"{self._label} {what}")
