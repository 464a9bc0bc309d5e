"""Spikes and neurograms as files and pictures."""

import struct
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest
from program import SPEECH, read_csv, refusal, tonotope
from scipy.io import loadmat

FIBRES = 100  # four whole values of bits, and part of a fifth
HEAR = ("run", "listener/hear", SPEECH, "-s", f"fibres={FIBRES}")


@pytest.mark.parametrize("strategy", ["ace", "hires120"])
def test_each_spike_has_a_row_with_the_time_of_its_pulse(strategy):
    saved = [f"-o{wire}={wire}.csv" for wire in ("spikes", "pulses", "neurogram")]
    tonotope(*HEAR, "-s", f"strategy={strategy}", *saved)
    assert Path("spikes.csv").read_text().startswith("time_s,fibre\n")
    spikes = read_csv("spikes.csv")
    assert len(spikes) > 1000
    assert len(spikes) == np.loadtxt("neurogram.csv", delimiter=",", skiprows=1)[:, 1:].sum()
    assert (np.diff(spikes["time_s"]) >= 0).all()
    assert set(spikes["time_s"]) <= set(read_csv("pulses.csv")["time_s"])
    assert set(spikes["fibre"]) <= set(range(FIBRES))


def test_all_formats_hold_the_same_spikes():
    tonotope(*HEAR, *(f"-ospikes=s.{ending}" for ending in ("csv", "npy", "mat")))
    rows, mat = np.loadtxt("s.csv", delimiter=",", skiprows=1), loadmat("s.mat")
    np.testing.assert_allclose(np.load("s.npy"), rows, rtol=0, atol=1e-9)
    np.testing.assert_array_equal(np.hstack([mat["time_s"], mat["fibre"]]), np.load("s.npy"))
    places = 35 * (np.arange(FIBRES) + 0.5) / FIBRES
    np.testing.assert_allclose(mat["fibre_places_mm"].ravel(), places, atol=1e-5)


@pytest.mark.parametrize(("ending", "within_s"), [("csv", 1e-9), ("mat", 1e-9), ("npy", 3e-7)])
def test_saved_spikes_can_be_fed_back(ending, within_s):
    tonotope(*HEAR, f"-ospikes=s.{ending}", "-ospikes=first.npy")
    tonotope(*HEAR, "-i", f"spikes=s.{ending}", "-ospikes=again.npy")
    np.testing.assert_allclose(np.load("again.npy"), np.load("first.npy"), rtol=0, atol=within_s)


def test_fed_spikes_reach_the_decoders():
    Path("s.csv").write_text("time_s,fibre\n0.101,0\n0.101,99\n0.201,99\n")
    tonotope(*HEAR, "-i", "nerve.spikes.all_trials=s.csv", "-o", "n.npy")
    counts = np.load("n.npy").sum(axis=0)
    assert (counts[0], counts[-1], counts.sum()) == (2, 1, 3)


@pytest.mark.parametrize(
    ("table", "cause"),
    [
        ("time_s,fibre\n0.1,100\n", "fibres 0 to 99"),
        ("time_s,fibre\n0.1,1.5\n", "fibre 1.5"),
        ("time_s,fibre\n-5,1\n", "at -5 s"),
        ("time_s,fibre\n0.1,1\n0.1,1\n", "fires twice"),
        ("time_s,a,b\n0.1,1,2\n", "time_s and fibre"),
        ("time_s,fibre\nabout 0.1,1\n0.2,2\n", "s.csv:2: row 1, column 1"),
        ("n/a,1\n0.2,2\n", "s.csv:1: row 1, column 1"),
    ],
)
def test_impossible_spikes_are_refused(table, cause):
    Path("s.csv").write_text(table)
    assert cause in refusal(*HEAR, "-i", "spikes=s.csv", "-ospikes=again.csv")


@pytest.mark.parametrize("wire", ["spikes", "neurogram"])
def test_pictures(wire):
    tonotope(*HEAR, *(f"-o{wire}=x.{ending}" for ending in ("png", "svg")), "--size", "500x300")
    assert struct.unpack(">II", Path("x.png").read_bytes()[16:24]) == (1000, 600)
    assert ElementTree.parse("x.svg").getroot().tag.endswith("svg")
