"""Finding a plain function whose result depends on where the signal is cut into blocks.

That takes extra calls, which code with a state must not get. So a function is tried only if a
real call has left all that it refers to unchanged.
"""

from __future__ import annotations

import functools
import hashlib
import inspect
import pickle
import random
import site
import sys
import sysconfig
import types
import warnings
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

Blocks = list[NDArray[Any] | None]

LIBRARIES = (sysconfig.get_path("stdlib"), site.getusersitepackages(), *site.getsitepackages())
WITH_EFFECTS = frozenset({"print", "open", "input", "save", "savez", "savetxt", "tofile", "write"})
TRIALS = 2  # blocks of a run
LEAST_FRAMES = 4
TOLERANCE = 1e-3  # of the peak; well above the rounding of a product of matrices
MOST_STATE_BYTES = 32 << 20  # more would take too long to compare


def names_in(code: types.CodeType) -> Iterator[str]:
    yield from code.co_names
    for constant in code.co_consts:
        if isinstance(constant, types.CodeType):
            yield from names_in(constant)


def is_library(module: object) -> bool:
    """A script or a notebook is none, with or without a file."""
    if module is None or module is sys.modules["__main__"]:
        return False
    return (getattr(module, "__file__", None) or LIBRARIES[0]).startswith(LIBRARIES)


class State:
    """A digest of all that a function refers to, following the user's code but no library's."""

    def __init__(self) -> None:
        self._digest, self._size = hashlib.blake2b(), 0
        self._visited: set[int] = set()
        self._names: set[str] = set()

    def digest(self, function: Callable[..., Any]) -> bytes | None:
        """None if it cannot be known."""
        torch_state = getattr(sys.modules.get("torch"), "get_rng_state", None)
        generators = np.random.get_state(), random.getstate(), torch_state and torch_state().numpy()
        state = self

        class Pickler(pickle.Pickler):
            def persistent_id(self, thing: Any) -> Any:
                return state._stand_in(thing)

        try:
            pickle.dump(generators, self)
            Pickler(self, protocol=4).dump(function)
        except Exception:
            return None
        return None if self._names & WITH_EFFECTS else self._digest.digest()

    def write(self, data: bytes) -> None:
        self._size += len(data)
        if self._size > MOST_STATE_BYTES:
            raise OverflowError
        self._digest.update(data)

    def _stand_in(self, thing: Any) -> Any:
        """What is pickled in the place of code, or None for data."""
        if isinstance(thing, np.ndarray) and thing.nbytes > MOST_STATE_BYTES:
            raise OverflowError
        if not isinstance(thing, types.FunctionType | types.ModuleType | type):
            return None
        home = thing if inspect.ismodule(thing) else sys.modules.get(thing.__module__)
        if id(thing) in self._visited or is_library(home):
            return id(thing)
        self._visited.add(id(thing))
        if not isinstance(thing, types.FunctionType):
            return [value for name, value in vars(thing).items() if name in self._names]
        names = list(names_in(thing.__code__))
        self._names.update(names)
        cells = [cell.cell_contents for cell in thing.__closure__ or ()]
        used = [thing.__globals__.get(name) for name in names]
        return cells, used, thing.__defaults__, thing.__kwdefaults__, vars(thing)


def copied(blocks: Blocks, frames: slice = slice(None)) -> Blocks:
    return [None if block is None else block[frames].copy() for block in blocks]


class CutCheck:
    """Calls a function, and for the first blocks that vary, also on each in two parts."""

    def __init__(self, label: str, function: Callable[..., Any]):
        self._label, self._function = label, function
        is_plain = inspect.isroutine(function) or isinstance(function, functools.partial)
        self._trials = TRIALS if is_plain else 0

    def call(self, blocks: Blocks, settings: dict[str, Any]) -> Any:
        clock = blocks[0]
        assert clock is not None
        if not self._trials or len(clock) < LEAST_FRAMES or not (clock != clock[0]).any():
            return self._function(*blocks, **settings)
        kept, before = copied(blocks), State().digest(self._function)
        result = self._function(*blocks, **settings)
        self._trials -= 1
        if before is None or before != State().digest(self._function):
            self._trials = 0
        elif self._depends_on_cut(kept, settings, result):
            self._trials = 0
            warnings.warn(
                f"{self._label} is called block by block, and its result depends on where the"
                " blocks are cut; wrap it in tonotope.whole to get the whole signal at once, or"
                " keep its state in a class",
                stacklevel=1,
            )
        return result

    def _depends_on_cut(self, blocks: Blocks, settings: dict[str, Any], result: Any) -> bool:
        def on(frames: slice) -> NDArray[Any]:
            return np.array(self._function(*copied(blocks, frames), **settings), complex)

        try:
            expected = np.array(result, complex)
            # Late, so that the cut falls into the sound even if the block starts in silence.
            cut = len(expected) - max(2, len(expected) // 8)
            bound = TOLERANCE * np.abs(expected).max()
            with np.errstate(all="ignore"):
                parts = np.concatenate([on(slice(cut)), on(slice(cut, None))])
                if not np.abs(parts - expected).max() > bound:
                    return False
                return bool(np.abs(on(slice(None)) - expected).max() <= bound)  # else it is random
        except Exception:
            return False  # the real calls report the function's mistakes
