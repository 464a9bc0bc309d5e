"""`inputs`: arrays, signals and files in the place of wires."""

import hashlib
import pickle
from pathlib import Path

import numpy as np
import program
import pytest
import tonotope
from program import SPEECH

pytestmark = pytest.mark.filterwarnings("error")

LEVELS = {"t_levels": 1, "c_levels": 100}
DIFFERENCE = {
    "inputs": {"speech": "audio", "babble": {"kind": "audio", "optional": True}},
    "nodes": {"d": {"type": "formula", "in": {"s": "speech", "n": "babble"}, "value": "s - n"}},
    "outputs": {"d": "d"},
}


@pytest.fixture(scope="module")
def whole():
    return tonotope.run("ace", SPEECH)


def test_arrays_signals_and_files_give_the_same_pulses(whole):
    envelopes = whole["envelopes"]
    files = ["e.npy", "e.csv", Path("e.mat")]
    program.tonotope("run", "ace", SPEECH, *(f"--output=envelopes={file}" for file in files))
    graph = tonotope.Graph("ace")
    for given in (envelopes, envelopes.values, np.asfortranarray(envelopes, float), *files):
        inputs = {"envelopes": given}
        for result in (tonotope.run("ace", inputs=inputs), graph.run(inputs=inputs)):
            assert np.array_equal(result["pulses"], whole["pulses"])
            assert np.array_equal(result["pulses"].times, whole["pulses"].times)
    assert np.array_equal(graph.run(SPEECH)["pulses"], whole["pulses"])


def test_changed_frames_give_what_a_stage_and_the_command_give(whole):
    doubled = 2 * whole["envelopes"].values
    np.save("e.npy", doubled)
    program.tonotope("run", "ace", "-i", "envelopes=e.npy", "-o", "sound=s.npy")
    result = tonotope.run("ace", inputs={"envelopes": doubled})
    doubled[:] = 0  # the outputs are computed only now
    result = pickle.loads(pickle.dumps(result))
    staged = tonotope.run("ace", SPEECH, after={"envelopes": lambda block: 2 * block})
    assert np.array_equal(result["pulses"], staged["pulses"])
    assert np.array_equal(result["sound"], np.load("s.npy"))


def test_what_only_fed_the_wire_is_not_run(whole):
    def refuse(block):
        raise AssertionError

    fed = {"envelopes": whole["envelopes"]}
    with pytest.warns(match="the stage 'after.front' is not run"):
        result = tonotope.run("ace", inputs=fed, after={"front": refuse})
    assert np.array_equal(result["pulses"], whole["pulses"])


def test_beside_a_sound_in_noise():
    noise = {"noise": "pink", "snr": 0, "level": 65}
    noisy = tonotope.run("f0mod", SPEECH, **noise)
    result = tonotope.run("f0mod", SPEECH, inputs={"f0": noisy["f0"]}, **noise)
    assert np.array_equal(result["pulses"], noisy["pulses"])
    with pytest.raises(tonotope.Error, match="needs an input"):
        tonotope.run("f0mod", inputs={"f0": noisy["f0"]})


def test_without_a_sound_the_outputs_are_those_that_need_none(whole):
    assert list(tonotope.run("ace", inputs={"pulses": whole["pulses"]})) == ["pulses", "sound"]


def test_further_inputs():
    speech, babble = np.random.default_rng(0).normal(0, 0.01, (2, 5000)).astype("float32")
    for result in (
        tonotope.run(DIFFERENCE, speech, 22050, inputs={"babble": babble}),
        tonotope.run(DIFFERENCE, rate=22050, inputs={"speech": speech, "babble": babble}),
    ):
        assert result["d"].rate == 22050
        np.testing.assert_allclose(result["d"][:, 0], speech - babble, atol=1e-8)
    with pytest.warns(UserWarning, match="zeros fill the rest"):
        tonotope.run(DIFFERENCE, speech, 22050, inputs={"babble": babble[:100]})


def test_graphs_that_take_pulses_or_envelopes(whole):
    heard = tonotope.run("vocoders/noise", inputs={"pulses": whole["pulses"]})["sound"]
    assert np.array_equal(heard[:60000], whole["sound"][:60000])
    Path("p.csv").write_text("time_s,electrode,current_level\n0.0123,3,50\n0.002,22,60\n")
    pulses = tonotope.run("analysis/electrodogram", "p.csv", params=LEVELS)["pulses"]
    given = pulses["electrode"] > 0
    assert list(pulses["current_level"][given]) == [60, 50]
    np.testing.assert_allclose(pulses.times[given], [0.002, 0.0123], atol=1e-7)
    cis = tonotope.run("cis", SPEECH, outputs=["channels", "pulses"])
    part = tonotope.run("parts/stimulation", inputs={"envelopes": cis["channels"]})
    assert np.array_equal(part["pulses"], cis["pulses"])


def test_a_sequence_is_the_same_by_name():
    program.tonotope("run", "ace", SPEECH, "-o", "p.seq.csv")
    graph = tonotope.Graph("vocoders/noise", params=LEVELS)
    by_name = graph.run(inputs={"pulses": "p.seq.csv"})
    assert np.array_equal(by_name["sound"], graph.run("p.seq.csv")["sound"])


def test_mistakes(whole):
    values = whole["envelopes"].values
    spoilt = values.copy()
    spoilt[7, 2] = np.nan
    slow = tonotope.run("cis", SPEECH)["envelopes"]
    for given, cause in (
        (values[:, :20], "20 columns, but 'envelopes' has 22"),
        (slow, "500 Hz, but that of 'envelopes' is 888.889 Hz"),
        (spoilt, r"\[7, 2\].*NaN"),
        (values[None], "shape"),
        (values.astype("int16"), "int16"),
    ):
        with pytest.raises(tonotope.Error, match=r"inputs\['envelopes'\].*" + cause):
            tonotope.run("ace", inputs={"envelopes": given})
    with pytest.raises(tonotope.Error, match="'envelopes'"):
        tonotope.run("ace", inputs={"envelops": values})
    with pytest.raises(tonotope.Error, match="level"):
        tonotope.run("ace", inputs={"envelopes": values}, level=60)
    with pytest.warns(UserWarning, match="level has no effect"):
        tonotope.run("ace", SPEECH, inputs={"envelopes": values}, level=60)
    with pytest.warns(UserWarning, match="'agc_attack_s' has no effect"):
        tonotope.run("ace", params={"agc_attack_s": 0.01}, inputs={"envelopes": values})


def test_saved_settings_record_what_was_fed(whole):
    values = whole["envelopes"].values
    tonotope.run("ace", inputs={"envelopes": values}, save_settings="s.yaml")
    assert hashlib.sha256(values.tobytes()).hexdigest() in Path("s.yaml").read_text()
    np.save("e.npy", values)
    tonotope.run("ace", inputs={"envelopes": "e.npy"}, save_settings="s.yaml")
    assert "-i envelopes=e.npy" in Path("s.yaml").read_text()
    with pytest.raises(tonotope.Error, match="never replaces"):
        tonotope.run("ace", inputs={"envelopes": "e.npy"}, save_settings="e.npy")
