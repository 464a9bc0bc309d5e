"""Running graphs, on whole sounds or block by block."""

from __future__ import annotations

import os
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _native
from ._feeds import Feeds, Frames, Inputs, feeds_of
from ._inputs import (
    Channel,
    Params,
    Path,
    as_bytes,
    as_rate,
    as_samples,
    messages_as_warnings,
    readable,
)
from ._loaded import Loaded, Recipe, recipe_of
from ._native import Source
from ._nodes import After
from ._request import Noise, OutputLevel, Request, request_under, warn_of_unnamed_stages
from ._result import Result
from ._signal import Signal, signal_of

IN_NOISE = "in noise"  # in the pickles of release 0.2, as are `Feeds`


def with_sound(request: Request, sound: ArrayLike | Path | None, rate: float | None) -> Request:
    if isinstance(sound, str | bytes | os.PathLike):
        request = request._replace(source=Source.FILE, name=as_bytes(sound))
    elif sound is not None:
        return request._replace(source=Source.SOUND, samples=as_samples(sound), form=as_rate(rate))
    return request if rate is None else request._replace(form=as_rate(rate))


def heard_by(first: _native.Pass, asked: Request) -> Request:
    """Reads the sound and the fed files, and gives a request that needs none of them again."""
    feeds = {
        wire: (b"", asked.feeds[wire][1] if read is None else Frames(*read))
        for wire, read in first.fed().items()
    }
    request = Request(form=asked.form, feeds=feeds, output_level=asked.output_level)
    if asked.seed:
        request = request._replace(seed=asked.seed, fingerprint=first.fingerprint())
    if feeds:  # a fed sound keeps all its channels
        request = request._replace(channel=asked.channel)
    if (heard := first.hear()) is None:
        return request
    name, form, frames, rms = heard
    samples = asked.samples if frames is None else frames
    return request._replace(source=Source.FRAMES, name=name, samples=samples, form=form, rms=rms)


def check_rate_of_file(heard: Request, rate: float) -> None:
    if isinstance(heard.form, tuple):
        raise _native.Error(f"{readable(heard.name)}: pulses have no rate to set")
    if heard.form != rate:
        raise _native.Error(f"{readable(heard.name)}: it is at {heard.form:g} Hz, not {rate} Hz")


class Graph:
    """A graph with its settings, loaded once. It can be pickled; a stream then starts anew.

    Args:
        source: a shipped name, a YAML file, or a dict of the same form.
        rate: the sample rate of the sound; needed for `process`.
        params: a dict, a parameter file, or a list of these, of which the later wins.
        outputs: the wires to give, by default all outputs.
        after: for a wire, the stage to put behind it: a function, a class or an instance of one,
            a node's name, or a node as a dict.
    """

    def __init__(
        self,
        source: Path | Mapping[str, Any],
        rate: float | None = None,
        params: Params = None,
        outputs: str | Sequence[str] | None = None,
        *,
        after: After = None,
    ):
        self._take(Loaded(recipe_of(source, rate, params, outputs, after)))

    def _take(self, loaded: Loaded) -> None:
        self._loaded = loaded
        self._told = set(loaded.told)  # each run would repeat the remarks on the settings
        self.rate: float | None = loaded.recipe.rate
        self.outputs: list[str] = list(loaded.outputs)
        self.reset()

    def __getstate__(self) -> tuple[Any, ...]:
        return tuple(self._loaded.pickled_recipe())

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        self._pickled_feeds = feeds = state[-1] if isinstance(state[-1], Feeds) else None
        fed = tuple(feeds.frames) if feeds else ()
        self._take(Loaded(Recipe(*state[:6]), IN_NOISE in state[6:], fed))

    def __repr__(self) -> str:
        recipe = self._loaded.recipe
        name = "from a dict" if recipe.is_dict else readable(recipe.source)
        return f"<Graph {name}: {', '.join(self.outputs)}>"

    @property
    def resolved(self) -> str:
        """One flat graph in YAML, with every value filled in."""
        return self._loaded.native.resolved()

    def run(
        self,
        sound: ArrayLike | Path | None = None,
        rate: float | None = None,
        *,
        level: float | None = None,
        channel: Channel = None,
        noise: Noise = None,
        snr: float | None = None,
        seed: int | None = None,
        output_level: OutputLevel = None,
        save_settings: Path | None = None,
        inputs: Inputs = None,
    ) -> Result:
        """Runs the graph on a whole sound: an array, or a file. Threads may do so at once.

        A graph that takes pulses, such as a vocoder, is given a file of those instead.

        Args:
            level: first scales the sound to this level in dB SPL.
            channel: which to take, from 1, or "mix".
            noise: "white", "pink", "speech-shaped", a sound file, or an array at the sound's rate.
            snr: in dB, the speech's power outside its pauses over the noise's.
            seed: chooses the noise, together with the sound's samples; from 1 on, a vocoder's too.
            output_level: the RMS of each output that is sound, in dB FS, or "input".
            save_settings: a file for the flat graph, headed by how it was run.
            inputs: for a wire or a further input, the array, signal or file that takes its place.
                The sound may be left out if nothing else needs it.
        """
        saves = save_settings is not None
        asked = request_under(level, channel, noise, snr, seed, output_level, saves)
        asked = with_sound(asked, sound, self.rate if rate is None else rate)
        loaded = self._loaded.variant(noise is not None, tuple(inputs or ()))
        wires = loaded.wires_to_give(has_source=sound is not None)
        asked = asked._replace(feeds=feeds_of(inputs)).giving(wires)
        told = self._told | loaded.told
        is_lazy = loaded.recipe.wires is None
        with messages_as_warnings(told):
            first = _native.Pass(loaded.native, asked)
            heard = heard_by(first, asked)
            if rate is not None and asked.source == Source.FILE:
                check_rate_of_file(heard, rate)
            may_be_idle = heard.feeds or seed or output_level is not None
            if may_be_idle or (is_lazy and not loaded.is_checked):
                first.remark()  # so that mistakes show now
        given = asked.samples if is_lazy and heard.samples is asked.samples else None
        if given is not None and np.may_share_memory(given, np.asarray(sound)):
            # An output that is computed later must not see what the caller has changed since.
            heard = heard._replace(samples=given.copy())
        result = Result(loaded, heard, told)
        if not is_lazy:
            result.compute()
        elif through_python := [name for name in loaded.first_outputs if name in result]:
            # Python nodes run now, since what they refer to may change before an output is read.
            result.compute(*through_python)
        if save_settings is not None:
            warn_of_unnamed_stages(loaded.native.node_types())
            with messages_as_warnings():
                first.save_settings(as_bytes(save_settings))
        return result

    def process(self, block: ArrayLike, *, channel: Channel = None) -> dict[str, Signal]:
        """Takes the next samples of a stream, and gives the frames that they complete."""
        samples = as_samples(block)
        return self._advance(lambda stream: stream.push(samples, channel))

    def finish(self) -> dict[str, Signal]:
        """Ends the stream, and gives its last frames. The next block starts a new one."""
        rest = self._advance(_native.Pass.finish)
        self.reset()
        return rest

    def reset(self) -> None:
        """Drops the stream under way."""
        self._stream: _native.Pass | None = None
        self._given = dict.fromkeys(self.outputs, 0)

    def _advance(
        self, step: Callable[[_native.Pass], list[NDArray[np.float32]]]
    ) -> dict[str, Signal]:
        if self._stream is None:
            self._stream = self._loaded.start_stream(self.outputs, self.rate, self._told)
            self._forms = self._stream.streams()
        with messages_as_warnings():
            arrays = step(self._stream)
        signals = {}
        for name, form, floats in zip(self.outputs, self._forms, arrays, strict=True):
            signals[name] = signal_of(name, form, floats, self._given[name])
            self._given[name] += len(floats)
        return signals
