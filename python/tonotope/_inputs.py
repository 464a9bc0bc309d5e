"""From what callers give to what the engine takes."""

import contextlib
import json
import os
import warnings
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _native

Path = str | bytes | os.PathLike[str] | os.PathLike[bytes]
Params = Mapping[str, Any] | Path | Sequence[Mapping[str, Any] | Path] | None
Channel = int | str | None


def as_bytes(path: Path) -> bytes:
    """A file's name as the system has it, which need not be UTF-8."""
    name = os.fsencode(path)
    if b"\0" in name:
        raise _native.Error(f"{name!r}: a file's name cannot hold a null character")
    return name


def readable(name: Path) -> str:
    r"""For messages and tables, which must print: a byte that is not UTF-8 reads as \xe9."""
    return os.fsdecode(name).encode(errors="surrogateescape").decode(errors="backslashreplace")


def as_yaml(value: Mapping[str, Any]) -> bytes:
    def plain(item: Any) -> Any:
        if isinstance(item, os.PathLike):
            return os.fsencode(os.path.abspath(item)).decode(errors="surrogateescape")
        if isinstance(item, Mapping):
            return dict(item)
        return item.tolist() if isinstance(item, np.ndarray | np.generic) else list(item)

    return json.dumps(value, default=plain, ensure_ascii=False).encode(errors="surrogateescape")


def as_name(name: Path) -> bytes:
    """A file by its whole path, so that it is still found from another folder or process."""
    path = as_bytes(name)
    is_file = isinstance(name, os.PathLike) or (
        os.path.isfile(path) and b"." in os.path.basename(path)
    )
    return os.path.abspath(path) if is_file else path


def as_settings(params: Params) -> list[tuple[bytes, bool]]:
    items = [params] if isinstance(params, Mapping | str | bytes | os.PathLike) else params or []
    return [
        (as_yaml({key: value for key, value in item.items() if value is not None}), True)
        if isinstance(item, Mapping)
        else (as_name(item), False)
        for item in items
    ]


def as_rate(rate: float | None) -> float:
    if rate is None:
        raise _native.Error("the sample rate of an array must be given as `rate`")
    if not 1 <= rate <= 1e7:
        raise _native.Error(f"rate: expected from 1 to 1e7 Hz, but found {rate}")
    return float(rate)


def as_samples(sound: ArrayLike) -> NDArray[np.float32]:
    """Frames x channels with a full scale of 1, as the command would read them from a file."""
    array = np.asarray(sound)
    array = array[:, None] if array.ndim == 1 else array
    if array.ndim != 2 or not 1 <= array.shape[1] <= 1024:
        raise _native.Error(
            f"expected samples, or frames x channels, but found the shape {array.shape}"
        )
    if array.dtype.kind in "iu" and array.itemsize <= 4:
        half = 2.0 ** (8 * array.itemsize - 1)
        array = array.astype(np.float32) / np.float32(half) - np.float32(array.dtype.kind == "u")
    elif array.dtype.kind != "f":
        raise _native.Error(
            f"expected floats, or integers of 8 to 32 bits, but found {array.dtype}"
        )
    with np.errstate(over="ignore"):
        return np.ascontiguousarray(array, np.float32)


class Told(set[str]):
    """Messages that were passed on, and their order."""

    def __init__(self) -> None:
        self.in_order: list[str] = []

    def add(self, message: str) -> None:
        super().add(message)
        self.in_order.append(message)


@contextlib.contextmanager
def messages_as_warnings(told: set[str] | None = None) -> Iterator[None]:
    """Passes on what the engine remarks within, except what is in `told`, which grows."""
    told = set() if told is None else told
    try:
        yield
    finally:
        messages = _native.take_messages()  # or a later call would be blamed for them
    for message in messages:
        if message not in told:
            told.add(message)
            warnings.warn(message, stacklevel=4)
