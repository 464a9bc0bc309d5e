"""Saving a wire and feeding it back gives the same pulses."""

from pathlib import Path

import numpy as np
import pytest
import scipy.io.wavfile
import yaml
from program import ROOT, SPEECH, attempt, tonotope

PROMISED = ["front", "envelopes", "magnitudes", "pulses", "f0"]
ENDINGS = ["npy", "csv", "mat"]


def outputs_of(graph):
    return set(yaml.safe_load(graph.read_text()).get("outputs") or outputs_of(base_of(graph)))


def base_of(graph):
    return ROOT / f"graphs/{yaml.safe_load(graph.read_text())['base']}.yaml"


# A strategy turns sound into pulses; `pulse-train` has no envelopes, and `bilateral` has two ears.
STRATEGIES = {
    graph.stem: outputs
    for graph in sorted(ROOT.glob("graphs/*.yaml"))
    if {"pulses", "envelopes"} <= (outputs := outputs_of(graph))
}


def short_speech(rate=16000, channels=1):
    samples = scipy.io.wavfile.read(SPEECH)[1][4000:10001]
    scipy.io.wavfile.write("short.wav", rate, np.c_[samples, samples[::-1]][:, :channels])
    return "short.wav"


def test_the_strategies_are_found():
    assert {"ace", "cis", "cis-time-domain", "f0mod", "harmonic", "hsse", "hires120", "fs4"} <= set(
        STRATEGIES
    )


@pytest.mark.parametrize("strategy", STRATEGIES)
def test_every_promised_wire(strategy):
    sound = short_speech()
    wires = [w for w in PROMISED if w == "front" or w in STRATEGIES[strategy]]
    files = [f"{wire}={wire}.{ending}" for wire in wires for ending in ENDINGS]
    tonotope("run", strategy, sound, *(word for file in files for word in ("-o", file)))
    assert np.load("pulses.npy")[:, 2].any()
    for file in files:
        saved = ("-o", "again.csv", "-o", "again.npy")
        done = attempt("run", strategy, "-i", file, *saved)
        if "needs an input" in done.stderr:  # such as for the F0, beside the envelopes
            assert not file.startswith("pulses")
            done = attempt("run", strategy, sound, "-i", file, *saved)
        assert (done.returncode, done.stderr) == (0, ""), file
        assert Path("again.csv").read_bytes() == Path("pulses.csv").read_bytes(), file
        if file.endswith(".npy") or not file.startswith("pulses"):
            assert np.array_equal(np.load("again.npy"), np.load("pulses.npy")), file


@pytest.mark.parametrize("strategy", ["ace", "harmonic"])
@pytest.mark.parametrize("block", [1, 4096])
def test_beside_resampled_sound_even_the_vocoder_is_the_same(strategy, block):
    sound = short_speech(44100)
    saved = ("-o", "envelopes=e.npy", "-o", "a.csv", "-o", "sound=a.npy")
    tonotope("run", strategy, sound, *saved)
    again = ("-i", "envelopes=e.npy", "-o", "b.csv", "-o", "sound=b.npy", "--block", block)
    tonotope("run", strategy, sound, *again)
    assert Path("a.csv").read_bytes() == Path("b.csv").read_bytes()
    assert np.array_equal(np.load("a.npy"), np.load("b.npy"))


@pytest.mark.parametrize("ending", ENDINGS)
def test_a_complex_inner_wire(ending):
    wire = f"envelopes.spectrum=s.{ending}"
    tonotope("run", "ace", short_speech(), "-o", wire, "-o", "a.csv")
    tonotope("run", "ace", "-i", wire, "-o", "b.csv")
    assert Path("a.csv").read_bytes() == Path("b.csv").read_bytes()


@pytest.mark.parametrize("wire", ["front=f.wav", "pulses=p.seq.csv"])
def test_sound_and_sequence_files(wire):
    tonotope("run", "ace", short_speech(), "-o", wire, "-o", "a.csv")
    tonotope("run", "ace", "-i", wire, "-o", "b.csv")
    assert Path("a.csv").read_bytes() == Path("b.csv").read_bytes()


def test_one_ear_of_two():
    sound, wire = short_speech(channels=2), "left.envelopes=e.npy"
    tonotope("run", "bilateral", sound, "-o", wire, "-o", "a.npy")
    tonotope("run", "bilateral", sound, "-i", wire, "-o", "b.npy")
    assert np.array_equal(np.load("a.npy"), np.load("b.npy"))
