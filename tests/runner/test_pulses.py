"""Pulse files hold only possible pulses, and a narrower range never sounds louder."""

from pathlib import Path

import numpy as np
import pytest
import soundfile as sf
from program import SPEECH, read_csv, refusal, tonotope


def bend(node):
    Path("bent.yaml").write_text(
        "{version: 1, inputs: {audio: audio}, outputs: {bent: bent},"
        f" nodes: {{ace: {{graph: ace, in: audio}}, bent: {{{node}}}}}}}"
    )


@pytest.mark.parametrize("ending", ["csv", "seq.csv", "npy", "mat"])
@pytest.mark.parametrize(
    ("node", "cause"),
    [
        ("type: gain, in: ace.pulses, gain_db: 10", "electrode is "),
        ("type: add, in: [ace.pulses, ace.pulses]", "electrode is 30"),
        ("type: frame-rate, in: ace.pulses, rate_hz: 40000", "overlap"),
    ],
)
def test_an_impossible_pulse_leaves_no_file(node, cause, ending):
    bend(node)
    outputs = ["-o", "ace.magnitudes=out.m.npy", "-o", f"out.{ending}"]
    assert cause in refusal("run", "bent.yaml", SPEECH, *outputs)
    assert [file.name for file in Path().iterdir()] == ["bent.yaml"]


def test_possible_pulses_may_pass_through_any_node():
    bend("type: frame-rate, in: ace.pulses, rate_hz: 10000")
    tonotope("run", "bent.yaml", SPEECH, "-o", "p.seq.csv")
    assert set(read_csv("p.seq.csv")["periods_us"]) == {100}


def test_pulses_that_just_fit_once_rounded_are_written():
    settings = ["-s", "analysis_rate_hz=1000", "-s", "rate_hz=1813", "-s", "chip=cic3"]
    tonotope("run", "ace", SPEECH, *settings, "-o", "p.seq.csv")  # 68.95 us apart
    assert set(read_csv("p.seq.csv")["periods_us"]) == {69}


@pytest.mark.parametrize(("hop", "maxima"), [(14, 10), (14, 2), (18, 10), (22, 10), (21, 5)])
def test_a_period_of_a_half_tick_is_rounded_as_in_the_toolbox(hop, maxima):
    settings = ["-s", f"rate_hz={16000 / hop + 1}", "-s", f"maxima={maxima}"]
    tonotope("run", "ace", SPEECH, *settings, "-o", "p.seq.csv")
    ticks = np.floor(5e6 / (16000 / hop * maxima) + 0.5)
    assert set(read_csv("p.seq.csv")["periods_us"]) == {ticks / 5}


def vocoded_db(sound, level, *settings):
    arguments = [f"--set={setting}" for setting in settings]
    tonotope("run", "ace", sound, "--level", level, *arguments, "-o", "sound=v.wav")
    return 20 * np.log10(sf.read("v.wav")[0].std())


@pytest.mark.parametrize("level", [40, 50, 65])
@pytest.mark.parametrize("is_steady", [False, True])
def test_a_narrow_range_is_not_vocoded_louder(level, is_steady):
    sf.write("tone.wav", np.sin(2 * np.pi * np.arange(8000) / 16) / 10, 16000)
    sound = "tone.wav" if is_steady else SPEECH
    full_db = vocoded_db(sound, level)
    # One level of the default range is 0.5 dB, and all pulses of a steady tone round alike.
    rounding_db = 1 if is_steady else 0.1
    for percent in (0, 0.6, 1, 2, 5, 20):
        assert vocoded_db(sound, level, f"volume_percent={percent}") < full_db + rounding_db
    for c_level in (100, 101, 103):
        assert (
            vocoded_db(sound, level, "t_levels=100", f"c_levels={c_level}") < full_db + rounding_db
        )


def test_a_profile_that_unsets_a_limit_is_named():
    Path("own.yaml").write_text("version: 1\nbase: devices/med-el\nparams:\n  max_current_ua:\n")
    said = refusal("check", "fs4", "-s", "device=own.yaml")
    assert "own.yaml:2:7: 'device' needs 'max_current_ua'" in said
