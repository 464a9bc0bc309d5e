"""Keeping what a Python node returned, for the outputs of a result that are computed later."""

from __future__ import annotations

import copy

from . import _native
from ._stage import Stage


class Tape:
    """Gives a node's frames again, so that its code sees each frame of a run only once."""

    def __init__(self, stage: Stage):
        self._stage = copy.copy(stage)  # the stage will refer to this, and a cycle is freed late
        self._recorded = bytearray()

    def process(self, position: int, inputs: list[bytearray | None]) -> bytes:
        frames, frame_bytes = self._stage.count_frames(inputs), self._stage.frame_bytes
        known = len(self._recorded) // frame_bytes - position
        if known == 0:
            result = self._stage.compute(position, inputs)
            self._recorded += result
            return result
        if known < frames:  # a later pass may need more frames than the first one did
            rest = [data and data[len(data) // frames * known :] for data in inputs]
            self._recorded += self._stage.compute(position + known, rest)
        return bytes(self._recorded[position * frame_bytes : (position + frames) * frame_bytes])


def attach_tapes(run: _native.Pass, tapes: dict[str, Tape]) -> None:
    """Makes the run's Python nodes use the tapes of their paths, and adds those that are new."""
    for path, stage in run.stages().items():
        stage.replay = tapes.setdefault(path, Tape(stage)).process
