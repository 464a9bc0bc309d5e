"""Keeping what a Python node returned, for the outputs of a result that are computed later."""

from __future__ import annotations

import copy
from collections.abc import Callable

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


class WholeTape:
    """For a stage that takes the whole signal. A pass of its own first collects the inputs."""

    def __init__(self, stage: Stage):
        self._stage = copy.copy(stage)
        self._inputs: list[bytearray | None] = []
        self._result: bytes | None = None

    def process(self, position: int, inputs: list[bytearray | None]) -> bytes:
        frames, frame_bytes = self._stage.count_frames(inputs), self._stage.frame_bytes
        if self._result is None:
            self._inputs = self._inputs or [data and bytearray() for data in inputs]
            for collected, data in zip(self._inputs, inputs, strict=True):
                if collected is not None and data:
                    collected += data
            return bytes(frames * frame_bytes)
        for collected, data in zip(self._inputs, inputs, strict=True):
            if collected and data:
                first = position * (len(data) // frames)
                if not data.startswith(collected[first : first + len(data)]):
                    self._stage.refuse("takes the whole signal, so it cannot be in a feedback loop")
        known = self._result[position * frame_bytes : (position + frames) * frame_bytes]
        return known.ljust(frames * frame_bytes, b"\0")  # a reader may look beyond the end

    def compute(self) -> None:
        inputs = [data and data.copy() for data in self._inputs]
        self._result = self._stage.compute(0, inputs) if inputs else b""


Tapes = dict[str, Tape | WholeTape]


def attach_tapes(run: _native.Pass, tapes: Tapes, start: Callable[[str], _native.Pass]) -> None:
    """Makes the run's Python nodes use the tapes of their paths, and adds those that are new.

    `start` gives a pass that computes one wire.
    """
    for path, stage in run.stages().items():
        if stage.is_whole and path not in tapes:
            tapes[path] = tape = WholeTape(stage)
            try:
                collecting = start(path)
                attach_tapes(collecting, tapes, start)
                collecting.play()
                tape.compute()
            except BaseException:
                del tapes[path]
                raise
        stage.replay = tapes.setdefault(path, Tape(stage)).process
