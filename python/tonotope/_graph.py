"""Running graphs, on whole sounds or block by block."""

from __future__ import annotations

import math
import os
import warnings
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _native
from ._experiment import (
    Experiment,
    Noise,
    OutputLevel,
    check_number,
    save_record,
    warn_of_unnamed_stages,
)
from ._feeds import Feeds, Inputs
from ._inputs import (
    Channel,
    Params,
    Path,
    Told,
    as_bytes,
    as_name,
    as_samples,
    as_settings,
    as_yaml,
    finite_energy,
    messages_as_warnings,
    readable,
)
from ._nodes import Additions, After, Collector
from ._result import Result, is_sound
from ._signal import Signal, signal_of

if TYPE_CHECKING:
    from ._native import _Description

IN_NOISE = "in noise"  # marks the pickle of a graph from `_in_noise`


def is_named(file: Path, ending: bytes) -> bool:
    return os.fsencode(file).lower().endswith(ending)


def recipe_of(
    source: Path | Mapping[str, Any],
    rate: float | None,
    params: Params,
    outputs: str | Sequence[str] | None,
    after: After,
) -> tuple[Any, ...]:
    """What a `Graph` is loaded from, and pickled as."""
    code = Collector()
    is_dict = isinstance(source, Mapping)
    if isinstance(source, Mapping):
        named = as_yaml({"version": 1, **code.graph(source)})
    else:
        named = as_name(source)
    wires = [outputs] if isinstance(outputs, str) else None if outputs is None else list(outputs)
    return named, is_dict, as_settings(params), rate, wires, code.additions(after)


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
        self.__setstate__(recipe_of(source, rate, params, outputs, after))

    def __getstate__(self) -> tuple[Any, ...]:
        recipe = *self._recipe, self._additions.keeping(self._native.node_types())
        recipe = (*recipe, IN_NOISE) if self._adds_noise else recipe
        return (*recipe, self._feeds) if self._feeds else recipe

    def __setstate__(self, recipe: tuple[Any, ...]) -> None:
        feeds = recipe[-1] if isinstance(recipe[-1], Feeds) else None
        self._load(recipe[:6], IN_NOISE in recipe[6:], set(), tuple(feeds.frames if feeds else ()))
        if feeds:
            self._take(feeds)

    def _load(
        self, recipe: tuple[Any, ...], adds_noise: bool, told: set[str], fed: tuple[str, ...] = ()
    ) -> None:
        """`told` are warnings that need not be given again, and `fed` the wires that runs feed."""
        self._fed = fed
        self._feeds: Feeds | None = None  # see _with_feeds
        self._for_feeds: dict[tuple[str, ...], Graph] = {}  # shared like `_noisy`
        self._adds_noise = adds_noise
        self._noisy: list[Graph] = []  # see _in_noise; the copies of a recent graph share it
        self._recipe = recipe[:5]
        source, is_dict, settings, rate, wires = self._recipe
        # A pickle of release 0.1 has no additions.
        self._additions: Additions = recipe[5] if recipe[5:] else Additions(b"", ())
        self._told = Told()  # each run would repeat the remarks on the settings
        self._told.update(told)
        with messages_as_warnings(self._told):
            self._native = self._additions.load(source, is_dict, settings, False, adds_noise, fed)
        self._first_outputs = self._native.first_outputs()
        self._is_lazy = wires is None
        self.rate: float | None = rate
        self.outputs: list[str] = wires or self._native.outputs()
        # So that mistakes show now, as far as they can be told from the input being unknown.
        tried = None
        if not fed:
            tried = self._native.usable_rate(self.outputs) if rate is None else rate
        self._is_checked = tried is not None
        if tried is not None:
            self._start(tried, self.outputs)
        self.reset()

    def __repr__(self) -> str:
        name = "from a dict" if self._recipe[1] else readable(self._recipe[0])
        return f"<Graph {name}: {', '.join(self.outputs)}>"

    @property
    def resolved(self) -> str:
        """One flat graph in YAML, with every value filled in."""
        return self._native.resolved()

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
            seed: chooses the noise, together with the sound's samples.
            output_level: the RMS of each output that is sound, in dB FS, or "input".
            save_settings: a file for the flat graph, headed by how it was run.
            inputs: for a wire or a further input, the array, signal or file that takes its place.
                The sound may be left out if nothing else needs it.
        """
        experiment = Experiment.of(noise, snr, seed, output_level)
        graph = self._in_noise() if experiment.adds_noise else self
        feeds = Feeds.of(inputs, self.rate if rate is None else rate, sound is not None)
        if (name := self._native.pulse_input()) is not None:
            sound = feeds.place_pulses(name, sound)
        if feeds.frames or graph._fed:
            graph = graph._with_feeds(feeds)
        if feeds.frames:
            graph._check_options_act(level, channel, experiment.adds_noise)
        return graph._run_with(sound, rate, level, channel, experiment, save_settings)

    def _with_feeds(self, feeds: Feeds) -> Graph:
        """A copy for one run. The graph is loaded once for each choice of wires."""
        wires = tuple(feeds.frames)
        loaded = self if wires == self._fed else self._for_feeds.get(wires)
        if loaded is None:
            loaded = Graph.__new__(Graph)
            loaded._load((*self._recipe, self._additions), self._adds_noise, self._told, wires)
            self._for_feeds[wires] = loaded
        graph = Graph.__new__(Graph)
        vars(graph).update(vars(loaded), _told=set(self._told))
        if wires:  # none are left if the only one was a sequence
            graph._take(feeds)
        return graph

    def _take(self, feeds: Feeds) -> None:
        self._feeds = feeds
        if feeds.sound_rate is not None:
            self._rate(feeds.sound_rate)  # refuses an impossible one
        if self._is_lazy and not feeds.has_sound:
            # The main output stays, so that the run says why it needs the sound.
            main, *others = self.outputs
            self.outputs = [main, *(name for name in others if not self._native.needs_input(name))]
            self._first_outputs = [name for name in self._first_outputs if name in self.outputs]

    def _check_options_act(self, level: float | None, channel: Channel, in_noise: bool) -> None:
        """For a graph that has its feeds."""
        if in_noise and (both := set(self._fed) & set(self._native.inputs())):
            raise _native.Error(
                f"noise supplies all the graph's inputs, so {min(both)!r} cannot be fed as well"
            )
        if self._feeds and not self._feeds.has_sound:
            if (level, channel) != (None, None):
                raise _native.Error("there is no sound whose level or channel could be set")
        elif not any(map(self._native.needs_input, self.outputs)):
            for option, is_given in (("level", level is not None), ("noise", in_noise)):
                if is_given:
                    message = f"{option} has no effect: the outputs depend only on what is fed"
                    warnings.warn(message, stacklevel=4)

    def _in_noise(self) -> Graph:
        """The same graph, but its inputs `clean` and `noise` are supplied even if optional."""
        if not self._native.changes_in_noise():
            return self
        if not self._noisy:
            graph = Graph.__new__(Graph)
            graph._load((*self._recipe, self._additions), True, self._told, self._fed)
            self._noisy.append(graph)
        return self._noisy[0]

    def _run_with(
        self,
        sound: ArrayLike | Path | None,
        rate: float | None,
        level: float | None,
        channel: Channel,
        experiment: Experiment,
        settings_file: Path | None,
    ) -> Result:
        if sound is None or self._native.takes_pulses():
            experiment.check_without_sound()
        if level is not None:
            check_number("level", level, -100, 200)
        form: float | _Description
        if self._feeds and not self._feeds.has_sound:
            frames, form = np.empty((0, 0), np.float32), 0.0
        elif self._native.takes_pulses():
            frames, form = self._read_pulses(sound, rate, level, channel)
        else:
            frames, rate = self._read_sound(sound, rate, channel, experiment.adds_noise)
            form = rate
        stored, rms = frames, 0.0
        if self._feeds:
            self._feeds.sound_frames = len(frames)
        with messages_as_warnings():
            conditions = experiment.conditions(self._native, level, channel, rate or 0)
        if sound is not None and isinstance(form, float):
            name = readable(sound) if isinstance(sound, str | bytes | os.PathLike) else "the sound"
            rms = math.sqrt(finite_energy(frames, form) / max(frames.size, 1))
            if experiment.adds_noise:
                full_scale = self._start(form, self.outputs).full_scale()
                with messages_as_warnings():
                    frames, rms = conditions.mix(name, frames, form, full_scale)
            else:
                frames, rms = self._at_level(name, frames, form, rms, level)
        result = self._result(frames, form, experiment.output_level, rms)
        if settings_file is not None:
            warn_of_unnamed_stages(self._native.node_types())
            if self._feeds:
                self._feeds.add_to_record(conditions)
            save_record(conditions, settings_file, self.outputs, sound, stored, rate)
        return result

    def _read_sound(
        self, sound: ArrayLike | Path | None, rate: float | None, channel: Channel, in_noise: bool
    ) -> tuple[NDArray[np.float32], float]:
        try:
            return self._samples_of(sound, rate, channel, in_noise)
        except _native.Error as error:
            if in_noise or "the graph takes" not in str(error):
                raise
            raise _native.Error(f"{error}{self._native.noise_hint()}") from None

    def _samples_of(
        self, sound: ArrayLike | Path | None, rate: float | None, channel: Channel, in_noise: bool
    ) -> tuple[NDArray[np.float32], float]:
        channels = self._native.channels()
        if in_noise and channels > 0:
            channels = self._native.channels_in_noise()
        if (sound is None) != (channels == 0):
            if not channels and self._native.inputs():
                raise _native.Error("each input is fed by name, so none is left for the sound")
            raise _native.Error(
                "this graph needs a sound" if channels else "this graph makes its own sound"
            )
        if sound is None:
            samples, rate = np.empty((0, 0), np.float32), 16000
        elif isinstance(sound, str | bytes | os.PathLike):
            if is_named(sound, b".seq.csv"):
                raise _native.Error(
                    f"{readable(sound)}: this graph takes sound, not pulses; for those, run"
                    " vocoders/noise or analysis/electrodogram"
                )
            with messages_as_warnings():
                samples, found = _native.read_sound(
                    as_bytes(sound), channels, "" if channel is None else str(channel)
                )
            if rate not in (None, found):
                raise _native.Error(f"{readable(sound)}: it is at {found:g} Hz, not {rate} Hz")
            rate = found
        else:
            samples = as_samples(sound, channels, channel)
            # An output that is computed later must not see what the caller has changed since.
            if self._is_lazy and np.may_share_memory(samples, np.asarray(sound)):
                samples = samples.copy()
        return samples, self._rate(rate)

    def _at_level(
        self, name: str, samples: NDArray[np.float32], rate: float, rms: float, level: float | None
    ) -> tuple[NDArray[np.float32], float]:
        """The samples at this level, and their new RMS."""
        # Finding the full scale takes a plan, so it is done only where it can matter.
        if level is None and rms <= 1:
            return samples, rms
        full_scale = self._start(rate, self.outputs).full_scale()
        with messages_as_warnings():
            if level is None:
                _native.check_stored_level(name, rms, full_scale)
            else:
                _native.check_wanted_level(name, rms, level)
        if level is None or rms == 0:
            return samples, rms
        gain = _native.rms_at(level, full_scale) / rms
        scaled = (samples.astype(np.float64) * gain).astype(np.float32)
        return scaled, math.sqrt(_native.energy_of(scaled) / scaled.size)

    def _read_pulses(
        self, file: object, rate: float | None, level: float | None, channel: Channel
    ) -> tuple[NDArray[np.float32], _Description]:
        if not isinstance(file, str | bytes | os.PathLike) or not is_named(file, b".csv"):
            raise _native.Error("this graph takes pulses, not sound; name a .csv or .seq.csv file")
        if (rate, level, channel) != (None, None, None):
            raise _native.Error(f"{readable(file)}: pulses have no rate, level or channel to set")
        with messages_as_warnings():
            return _native.read_pulses(as_bytes(file))

    def _result(
        self,
        frames: NDArray[np.float32],
        form: float | _Description,
        output_level: str | None,
        input_rms: float,
    ) -> Result:
        result = Result(self, frames, form)
        if output_level is not None:
            result._output_level = output_level, input_rms
            if not any(is_sound(stream) for stream in self._start(form, self.outputs).streams()):
                warnings.warn("output_level has no effect: no output is sound", stacklevel=4)
        if not self._is_lazy:
            result.compute()
        elif self._first_outputs:
            # Python nodes run now, since what they refer to may change before an output is read.
            result.compute(*self._first_outputs)
        if self._is_lazy and not self._is_checked:
            self._start(form, self.outputs)  # so that mistakes show now
        return result

    def _start(self, form: float | _Description, names: list[str]) -> _native.Run:
        """`form` is the rate of sound, or the description of pulses."""
        with messages_as_warnings(self._told):
            if self._feeds:
                run = self._feeds.start(self._native, form, names)
            elif isinstance(form, tuple):
                run = self._native.start_pulses(form, names)
            else:
                run = self._native.start(form, names)
            # A setting is idle only if none of the graph's outputs needs it.
            if names == self.outputs:
                run.remark()
        return run

    def process(self, block: ArrayLike, *, channel: Channel = None) -> dict[str, Signal]:
        """Takes the next samples of a stream, and gives the frames that they complete."""
        samples = as_samples(block, self._native.channels(), channel)
        finite_energy(samples, self._rate(None), self._taken)
        self._taken += len(samples)
        return self._push(samples, False)

    def finish(self) -> dict[str, Signal]:
        """Ends the stream, and gives its last frames. The next block starts a new one."""
        rest = self._push(np.empty((0, 0), np.float32), True)
        self.reset()
        return rest

    def reset(self) -> None:
        """Drops the stream under way."""
        self._run: _native.Run | None = None
        self._taken = 0
        self._given = dict.fromkeys(self.outputs, 0)

    def _rate(self, rate: float | None) -> float:
        if (rate := self.rate if rate is None else rate) is None:
            raise _native.Error("the sample rate of an array must be given as `rate`")
        if not 1 <= rate <= 1e7:
            raise _native.Error(f"rate: expected from 1 to 1e7 Hz, but found {rate}")
        return float(rate)

    def _push(self, samples: NDArray[np.float32], ends: bool) -> dict[str, Signal]:
        if self._run is None:
            self._run = self._start(self._rate(None), self.outputs)
            self._streams = self._run.streams()
        with messages_as_warnings():
            arrays = self._run.push(samples, ends)
        signals = {}
        for name, stream, floats in zip(self.outputs, self._streams, arrays, strict=True):
            signals[name] = signal_of(name, stream, floats, self._given[name])
            self._given[name] += len(floats)
        return signals
