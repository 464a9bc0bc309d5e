"""Stages that get their whole input in one call."""

from __future__ import annotations

import functools
from collections.abc import Callable
from typing import Any

from . import _native

MARK = "takes_whole_signal"


def whole(function: Callable[..., Any]) -> Callable[..., Any]:
    """Makes a stage of a function that is called once in a run, with all frames of its inputs.

    So it may filter, look ahead or normalise. It cannot be part of a stream or a sweep.
    """
    if isinstance(function, type) or not callable(function):
        raise _native.Error(f"whole: expected a function, but found {function!r}")
    marked = functools.partial(function)
    setattr(marked, MARK, True)
    return marked


def takes_whole_signal(function: Callable[..., Any]) -> bool:
    return getattr(function, MARK, False) is True
