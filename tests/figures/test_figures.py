"""Every published figure stays within its bound."""

import pytest
from pitch_scores import score_estimator
from program import needs_shared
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
