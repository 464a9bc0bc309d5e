"""Every published figure stays within its bound."""

import pytest
import soundfile as sf
from pitch_scores import means, score_estimator, tracker_scores
from program import SPEECH, needs_shared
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


@needs_shared
def test_the_tracker_beats_the_best_peers_put_together():
    rpa, ffe = means(tracker_scores())
    assert rpa >= 83
    assert ffe <= 12


@needs_shared
def test_harmonic_delivers_pitch_in_babble():
    scores = delivered("harmonic", "babble 5 dB", "--only=s*/*")
    assert scores["speech"]["rpa"] >= 48
    assert scores["singing"]["rpa"] >= 58


@pytest.mark.parametrize("level", LEVELS)
def test_harmonic_keeps_its_depth_at_any_level(level):
    assert strength_on_vowel("harmonic", level) > 0.6


def test_harmonic_keeps_the_slow_envelopes_of_ace():
    assert envelope_fidelity("harmonic", sf.read(SPEECH)[0]) >= 0.9
