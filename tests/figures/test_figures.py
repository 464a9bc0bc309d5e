"""Every published figure stays within its bound."""

import re

import numpy as np
import pytest
import soundfile as sf
from pitch_scores import delay_of, means, score_estimator, tracker_scores
from program import ROOT, SPEECH, needs_shared
from strategy_scores import LEVELS, delivered, envelope_fidelity, strength_on_vowel
from tables import PAPERS, can_run


@pytest.mark.parametrize(
    "group",
    [group for groups in PAPERS.values() for group in groups],
    ids=lambda group: f"{group.__module__}.{group.__name__}",
)
def test_figures_hold(group):
    if not can_run(group):
        pytest.skip("skipped: the recordings are not beside the checkout")
    figures = list(group())
    assert figures
    assert [figure for figure in figures if not figure.holds] == []


@needs_shared
def test_yin_scores_at_least_as_aubio_does():
    scores = score_estimator("f0/yin")
    aubio = {"speech": (79.8, 7.9), "singing": (95.2, 7.8), "notes": (100, 0)}
    for subset, (rpa, ffe) in aubio.items():
        assert scores[subset]["rpa"] >= rpa - 0.5
        assert scores[subset]["ffe"] <= ffe + 0.5


def in_readme(phrase):
    """The numbers that the README has where this phrase has a #."""
    text = " ".join((ROOT / "README.md").read_text().split())
    found = re.search(r"([\d.]+)".join(map(re.escape, phrase.split("#"))), text)
    assert found, f"the README no longer says: {phrase}"
    return [float(number) for number in found.groups()]


# Half of the last digit that is printed, and a little for the last bits of other processors.
WHOLE, TENTHS = 0.53, 0.08


@needs_shared
def test_the_tracker_scores_as_the_readme_says():
    stated = in_readme("the small default makes #% and #%")
    assert means(tracker_scores()) == pytest.approx(stated, abs=TENTHS)


@needs_shared
def test_the_large_tracker_scores_as_the_readme_says():
    scores = tracker_scores("-s model=large")
    stated = in_readme("the pitch in #% of voiced frames, and #% of all frames are grossly wrong")
    assert means(scores) == pytest.approx(stated, abs=TENTHS)
    assert scores[3]["speech"]["rpa"] >= 68


def pitch_delivered(graph, condition):
    scores = delivered(graph, condition, "--only=s*/*")
    return scores["speech"], scores["singing"]


@needs_shared
def test_harmonic_live_delivers_pitch_in_babble_as_the_readme_says():
    speech, singing = pitch_delivered("harmonic-live", "babble 5 dB")
    (stated,) = in_readme("read back in #% of voiced frames from `harmonic-live`")
    assert speech["rpa"] == pytest.approx(stated, abs=WHOLE)
    assert singing["rpa"] >= 85 - WHOLE  # this and the bounds below are from docs/strategies.md


@needs_shared
def test_ace_delivers_pitch_in_babble_as_the_readme_says():
    speech = delivered("ace", "babble 5 dB", "--only=speech/*")["speech"]
    (stated,) = in_readme("and in #% from ACE")
    assert speech["rpa"] == pytest.approx(stated, abs=WHOLE)


@pytest.mark.parametrize(
    ("graph", "wire", "phrase"),
    [
        ("harmonic-live", "pulses", "`harmonic-live`, which is # ms late"),
        ("ace", "pulses", "ACE, which is # ms late"),
        ("f0/tracker", "f0", "`f0/tracker` is causal, with # ms of delay"),
    ],
)
def test_delays_are_as_the_readme_says(graph, wire, phrase):
    assert delay_of(graph, wire) == f"{in_readme(phrase)[0]:g} ms"


@needs_shared
def test_harmonic_live_delivers_pitch_in_quiet():
    speech, singing = pitch_delivered("harmonic-live", "clean")
    assert speech["rpa"] >= 76 - WHOLE
    assert singing["rpa"] >= 94 - WHOLE
    assert speech["fa"] <= 4.2 + TENTHS


@needs_shared
def test_harmonic_delivers_pitch_in_babble():
    speech, singing = pitch_delivered("harmonic", "babble 5 dB")
    assert speech["rpa"] >= 58 - WHOLE
    assert singing["rpa"] >= 83 - WHOLE


@pytest.mark.parametrize("level", LEVELS)
def test_harmonic_keeps_its_depth_at_any_level(level):
    """The vector strength is that of its carrier alone."""
    angles = np.linspace(0, 2 * np.pi, 1000, endpoint=False)
    gate = np.clip(np.cos(angles) + 0.3, 0, 1)
    expected = gate @ np.cos(angles) / gate.sum()
    assert strength_on_vowel("harmonic", level) == pytest.approx(expected, abs=0.01)


def test_harmonic_keeps_the_slow_envelopes_of_ace():
    assert envelope_fidelity("harmonic", sf.read(SPEECH)[0]) >= 0.9
