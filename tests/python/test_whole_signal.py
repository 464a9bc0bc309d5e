"""Stages that need more than one block."""

import pickle
import warnings

import numpy as np
import pytest
import tonotope
from scipy.signal import butter, filtfilt, lfilter

SOUND = np.r_[np.zeros(8000), np.random.default_rng(0).normal(0, 0.02, 40000)]
B, A = butter(2, 0.02)
ACROSS_TIME = [
    lambda e: lfilter(B, A, e, axis=0),
    lambda e: filtfilt(B, A, e, axis=0, padtype=None),
    lambda e: e[::-1],
    lambda e: e - e.mean(axis=0),
]


def run(**after):
    return tonotope.run("ace", SOUND, 16000, after=after or None)


@pytest.mark.parametrize("function", ACROSS_TIME)
def test_a_whole_stage_is_the_function_of_the_whole_signal(function):
    expected = function(run()["envelopes"].values).astype(np.float32)
    assert np.array_equal(run(envelopes=tonotope.whole(function))["envelopes"], expected)


@pytest.mark.parametrize("function", ACROSS_TIME)
def test_a_function_that_depends_on_the_cut_draws_a_warning(function):
    with pytest.warns(UserWarning, match="tonotope.whole") as told:
        run(envelopes=function)
    assert len(told) == 1


def test_stages_around_a_whole_one_see_each_frame_once():
    calls = {"front": [], "envelopes": [], "channels": [], "magnitudes": []}

    def counting(wire):
        return lambda block: calls[wire].append(len(block)) or block

    stages = {wire: counting(wire) for wire in calls}
    stages |= {wire: tonotope.whole(stages[wire]) for wire in ("envelopes", "magnitudes")}
    result, plain = run(**stages), run()
    assert all(np.array_equal(result[name], plain[name]) for name in plain)
    frames = len(plain["envelopes"])
    assert calls["envelopes"] == calls["magnitudes"] == [frames]
    assert sum(calls["channels"]) == frames


def test_code_with_a_state_gets_no_extra_calls():
    state = np.zeros((2, 22))

    def smooth(block):
        result, state[:] = lfilter(B, A, block, axis=0, zi=state)
        return result

    plain = run()["envelopes"].values
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        found = run(envelopes=smooth)["envelopes"]
        np.random.seed(1)
        noisy = run(envelopes=lambda e: np.random.random(e.shape))["envelopes"]
        run(envelopes=lambda e: e @ np.ones((22, 22)) / 22)
    np.testing.assert_allclose(found, lfilter(B, A, plain, axis=0), atol=1e-7)
    np.testing.assert_allclose(noisy, np.random.RandomState(1).random(plain.shape), atol=1e-7)


def test_a_whole_stage_can_be_pickled_but_not_streamed():
    graph = tonotope.Graph("ace", 16000, after={"envelopes": tonotope.whole(lambda e: e[::-1])})
    graph = pickle.loads(pickle.dumps(graph))
    assert np.array_equal(graph.run(SOUND)["envelopes"], run()["envelopes"].values[::-1])
    with pytest.raises(tonotope.Error, match="takes the whole signal"):
        graph.process(SOUND)
