"""HiRes 120 against closed forms, and the other new strategies."""

import json
import re
from pathlib import Path

import numpy as np
import pytest
import soundfile as sf
from program import SPEECH, attempt, read_csv, refusal, tonotope
from scipy import signal
from scipy.io import loadmat

HIRES_RATE = 17400


def pulses(graph, *arguments):
    tonotope("run", graph, *arguments, "-o", "p.csv")
    return read_csv("p.csv")


def settings(**values):
    return [word for name, value in values.items() for word in ("-s", f"{name}={value}")]


def tone(hz, level_db_spl, rate=HIRES_RATE, seconds=1):
    samples = 10 ** ((level_db_spl - 95) / 20) * np.sin(
        2 * np.pi * hz * np.arange(seconds * rate) / rate
    )
    sf.write("tone.wav", samples, rate, "FLOAT")
    return "tone.wav"


def test_hires120_current_of_a_soft_tone():
    """Channel 3 is bin 9 alone, and a tone of 40 dB SPL stays below the AGC's knee."""
    hz = 9 * HIRES_RATE / 256
    found = pulses(
        "hires120", tone(hz, 40), *settings(noise_reduction="false", carrier_mode="none")
    )
    emphasis = signal.freqz([0.7688, -1.5376, 0.7688], [1, -1.5299, 0.5453], [hz], fs=HIRES_RATE)[1]
    amplitude = 10 ** ((40 - 108.6) / 20) * abs(emphasis[0]) * 2**6.908
    turns = 2 * np.pi * np.arange(256) / 255
    power = (amplitude * np.sum(0.46 - 0.5 * np.cos(turns) + 0.04 * np.cos(2 * turns)) / 2) ** 2
    level_db = 10 * np.log10(2) * (np.log2(power) + 16 + 2233 / 1024)
    steady = found[(found["channel"] == 3) & (np.abs(found["time_s"] - 0.5) < 0.3)]
    assert set(steady["electrode"]) == {3, 4}
    np.testing.assert_allclose(
        steady["current_ua"], (500 + 450 * (level_db - 78.309) / 60) / 2, atol=0.05
    )


def test_hires120_compresses_by_12_to_1():
    levels = []
    for level_db_spl in (65, 89):
        tonotope("run", "hires120", tone(1000, level_db_spl, seconds=3), "-o", "front=f.npy")
        levels.append(20 * np.log10(np.std(np.load("f.npy")[-HIRES_RATE // 2 : -100])))
    assert levels[1] - levels[0] == pytest.approx(24 / 12, abs=0.05)


@pytest.mark.parametrize("width_us", [18, 17.3])
def test_hires120_pairs_share_an_instant_on_the_grid(width_us):
    found = pulses("hires120", SPEECH, *settings(phase_width_us=width_us))
    apical, basal = found[0::2], found[1::2]
    assert np.array_equal(apical["time_s"], basal["time_s"])
    assert np.array_equal(apical["electrode"] + 1, basal["electrode"])
    np.testing.assert_allclose(np.diff(apical["time_s"]), 2e-6 * width_us, atol=2e-9)
    assert list(apical["electrode"][:5]) == [1, 5, 9, 13, 2]


def test_hires120s_stages_work_in_ace():
    Path("g.yaml").write_text(
        "version: 1\nbase: ace\nparams: {agc: false}\n"
        "nodes:\n  noise: {graph: parts/hires-noise-gains, in: envelopes}\n"
        "after:\n  front: {type: dual-loop-agc}\n"
        "  envelopes: {type: formula, in: {g: noise}, value: x * g}\n"
    )
    sound = tone(1000, 40, 16000, seconds=5)
    tonotope("run", "g.yaml", sound, "-o", "envelopes=reduced.npy")
    tonotope("run", "ace", sound, "-o", "envelopes=plain.npy")
    # A steady tone ends as noise, with 0 dB of SNR.
    gain = 1 - (1 - 10 ** (-12 / 20)) * (1 + np.exp(-1.7)) / (1 + np.exp(-1.3))
    ratio = np.load("reduced.npy")[-100, 6] / np.load("plain.npy")[-100, 6]
    assert ratio == pytest.approx(gain, rel=0.01)


def test_third_order_gammatones_are_three_erb_wide():
    click = np.r_[1e-3, np.zeros(3999)]
    sf.write("click.wav", click, 16000, "FLOAT")
    tonotope(
        "run",
        "hdcis",
        "click.wav",
        *settings(agc="false", pre_emphasis="false"),
        "-o",
        "envelopes.bands=b.npy",
    )
    power = np.abs(np.fft.fft(np.load("b.npy")[:4000], axis=0)) ** 2
    widths_hz = 4 * power.sum(axis=0) / power.max(axis=0)
    centres_hz = np.array([120, 235, 384, 579, 836, 1175, 1624, 2222])
    np.testing.assert_allclose(widths_hz[:8], 3 * 24.7 * (1 + 0.00437 * centres_hz), rtol=0.02)


def test_a_train_is_exact_in_time_and_follows_its_modulation():
    asked = settings(electrode="[3, 9]", rate_hz=901.7, duration_s=20, device="devices/research")
    asked += settings(current_ua="[200, 300]", modulation_hz=40, modulation_depth=0.25)
    found = pulses("pulse-train", *asked)
    cycle, turn = np.divmod(np.arange(2 * 18034), 2)
    np.testing.assert_allclose(found["time_s"], (cycle + turn / 2) / 901.7, atol=1e-9, rtol=0)
    assert np.array_equal(found["electrode"], 3 + 6 * turn)
    swing = 1 + 0.25 * np.sin(2 * np.pi * 40 * (cycle + turn / 2) / 901.7)
    np.testing.assert_allclose(found["current_ua"], (200 + 100 * turn) * swing, rtol=1e-6)


@pytest.mark.parametrize("level", [0, 1, 150, 255])
def test_a_train_keeps_its_level(level):
    found = pulses("pulse-train", *settings(level=level))
    assert set(found["current_level"]) == {level}
    np.testing.assert_allclose(
        found["current_ua"], level and 17.5 * 100 ** (level / 255), rtol=1e-6
    )


@pytest.mark.parametrize(
    ("shape", "phases"), [("triphasic", (50, -1, 25, 1)), ("asymmetric", (200, -0.125, 0, 0))]
)
def test_shapes_and_polarity_come_last(shape, phases):
    asked = settings(device="devices/research", current_ua=80, pulse_shape=shape, polarity="anodic")
    first = pulses("pulse-train", *asked)[0]
    assert first.dtype.names[:8] == pulses("ace", SPEECH).dtype.names
    assert first["current_ua"] == -80
    names = ["second_width_us", "second_current", "third_width_us", "third_current"]
    assert tuple(first[names]) == phases


def test_focused_pulses_return_their_share_at_once():
    Path("g.yaml").write_text(
        "version: 1\nbase: pulse-train\nafter:\n  pulses: {type: focus, share: 0.5}\n"
    )
    found = pulses("g.yaml", *settings(device="devices/research", current_ua=400))
    assert [tuple(row) for row in found[["time_s", "electrode", "current_ua"]][:3]] == [
        (0, 11, 400),
        (0, 10, -100),
        (0, 12, -100),
    ]


@pytest.mark.parametrize(
    ("graph", "asked", "cause"),
    [
        ("pulse-train", ["electrode=23"], "from 1 to 22"),
        ("pulse-train", ["phase_width_us=18"], "phases of 25 to 400 us"),
        ("pulse-train", ["rate_hz=20000"], "do not fit"),
        ("pulse-train", ["electrode=[1, 2]", "simultaneous=true"], "the device allows 1"),
        ("pulse-train", ["polarity=anodic"], "cathodic"),
        ("pulse-train", ["current_ua=-300"], "-s current_ua=-300: current_ua: a negative"),
        ("pulse-train", ["pulse_shape=triphasic"], "no triphasic"),
        ("pulse-train", ["level=250", "modulation_hz=10", "modulation_depth=0.5"], "impossible"),
        ("pulse-train", ["device=devices/med-el"], "set current_ua"),
        ("hires120", ["device=devices/med-el"], "16 electrodes are needed"),
        ("hires120", ["device=devices/nucleus"], "1750 uA"),
        ("hires120", ["max_current_ua=3000"], "at most 2048 uA"),
        ("hires120", ["channel_order=[1, 1, 2]"], "once"),
        ("hires120", ["t_levels_ua=600"], "above M"),
        ("hdcis", ["m_levels_ua=1300"], "at most 1200 uA"),
        ("hdcis", ["rate_hz=1376"], "do not fit"),
        ("hdcis", ["pulse_shape=triphasic"], "pulse_shape: the pulses would overlap"),
        ("fs4", ["fine_channels=13"], "12 channels"),
    ],
)
def test_what_the_device_cannot_give_is_refused(graph, asked, cause):
    sound = [] if graph == "pulse-train" else [SPEECH]
    options = [word for setting in asked for word in ("-s", setting)]
    assert cause in refusal("run", graph, *sound, *options, "-o", "p.csv")
    assert not Path("p.csv").exists()


@pytest.mark.parametrize(
    ("graph", "device"),
    [("pulse-train", "med-el"), ("hires120", "med-el"), ("fs4", "nucleus"), ("ace", "med-el")],
)
def test_a_device_that_does_not_fit_is_blamed_on_its_setting(graph, device):
    sound = [] if graph == "pulse-train" else [SPEECH]
    message = refusal("run", graph, *sound, "-s", f"device=devices/{device}")
    assert message.startswith(f"error: -s device=devices/{device}: ")


@pytest.mark.parametrize(
    ("graph", "asked"),
    [
        ("pulse-train", ["modulation_depth=0.5"]),
        ("pulse-train", ["modulation_hz=100"]),
        ("pulse-train", ["simultaneous=true"]),
        ("pulse-train", ["level=120", "current_ua=300"]),
        ("hires120", ["steering_range=0.5", "steering_steps=1"]),
        ("hires120", ["c_levels=200"]),
    ],
)
def test_an_idle_setting_is_remarked_on(graph, asked):
    sound = [] if graph == "pulse-train" else [tone(1000, 60)]
    options = [word for setting in asked for word in ("-s", setting)]
    messages = tonotope("run", graph, *sound, *options, "-o", "p.npy").stderr
    assert re.search(f"warning: -s {asked[0]}: .* no effect", messages)


def test_a_profile_of_ones_own():
    Path("mine.yaml").write_text(
        "version: 1\nbase: devices/med-el\nparams: {max_current_ua: 500}\n"
    )
    assert "at most 500 uA" in refusal(
        "run", "fs4", SPEECH, "-s", "device=mine.yaml", "-o", "p.csv"
    )
    found = pulses("fs4", SPEECH, *settings(device="mine.yaml", m_levels_ua=500))
    assert 60 < found["current_ua"].max() <= 500


def test_ace_on_an_array_that_counts_from_the_apex():
    asked = settings(device="devices/advanced-bionics", electrodes=list(range(1, 17)))
    found = pulses("ace", tone(250, 60, 16000), *asked)
    assert found["electrode"][np.argmax(found["current_ua"][1000:]) + 1000] == 1


@pytest.mark.parametrize("strategy", ["hires120", "hdcis", "fs4"])
def test_both_ears(strategy):
    speech, rate = sf.read(SPEECH)
    sf.write("both.wav", np.column_stack([speech, speech / 4]), rate, "FLOAT")
    asked = settings(strategy=strategy, link_agc="true")
    tonotope(
        "run", "bilateral", "both.wav", *asked, "-o", "left_pulses=l.csv", "-o", "right.front=r.npy"
    )
    tonotope("run", strategy, SPEECH, "-o", "alone.csv", "-o", "front=alone.npy")
    assert Path("l.csv").read_bytes() == Path("alone.csv").read_bytes()
    alone = np.load("alone.npy")
    unclipped = np.abs(alone) < np.abs(alone).max()
    np.testing.assert_allclose(np.load("r.npy")[unclipped], alone[unclipped] / 4, atol=1e-6)


@pytest.mark.parametrize("strategy", ["hires120", "fs4"])
def test_formats_hold_the_pulses_or_say_that_they_cannot(strategy):
    assert "counts in microamps" in refusal("run", strategy, SPEECH, "-o", "p.seq.csv")
    found = pulses(strategy, SPEECH, "-o", "p.mat")
    stored = loadmat("p.mat", squeeze_me=True, struct_as_record=False)
    np.testing.assert_allclose(stored["time_s"], found["time_s"], atol=1e-9)
    np.testing.assert_allclose(stored["pulses"].current_ua, found["current_ua"], rtol=1e-7)
    assert np.array_equal(stored["pulses"].electrode, found["electrode"])


def test_pulses_from_a_file_need_the_profile_that_allows_them():
    found = pulses("hires120", SPEECH)
    again = ("run", "analysis/electrodogram", "p.csv", "-o", "again.csv")
    assert "-s device=" in refusal(*again)
    assert not tonotope(*again, "-s", "device=devices/advanced-bionics").stderr
    for column in ("time_s", "electrode", "current_ua"):
        np.testing.assert_allclose(read_csv("again.csv")[column], found[column], atol=2e-9)


@pytest.mark.parametrize("file", ["p.csv", "p.mat"])
def test_a_file_in_microamps_is_not_heard_as_a_nucleus_implants(file):
    """That would turn its spectrum upside down."""
    tonotope("run", "fs4", tone(300, 60), "-o", file)
    assert "-i pulses=FILE" in refusal("run", "vocoders/noise", file, "-o", "heard.wav")
    tonotope("run", "fs4", "-i", f"pulses={file}", "-o", "sound=heard.wav")
    hz, power = signal.welch(*sf.read("heard.wav"))
    assert hz[np.argmax(power)] < 600


def test_a_fed_row_of_0_and_1_is_not_taken_for_a_header():
    Path("e.csv").write_text("time_s,value\n0,1\n0.001,0.5\n0.002,0.25\n")
    asked = settings(rate_hz=1000, device="devices/research", current_ua=400)
    found = pulses("pulse-train", "-i", "envelope=e.csv", *asked)
    assert list(found["current_ua"]) == [400, 200, 100]


def test_a_report_draws_every_array_from_the_apex_up():
    tonotope("compare", "ace", "hires120", "fs4", "-i", tone(1000, 60), "-o", "r.html")
    rows = re.findall(r'"rows":(\[\[.*?\]\])', Path("r.html").read_text())
    electrodes, hz = zip(*(np.array(json.loads(found)).T for found in rows), strict=True)
    assert [(each[0], each[-1]) for each in electrodes] == [(22, 1), (1, 16), (1, 12)]
    assert all((np.diff(each) > 0).all() for each in hz)


PROFILE_KEYS = {
    "array_size": 3,
    "numbering": "from_apex",
    "basal_place_mm": 9,
    "spacing_mm": 0.5,
    "min_phase_us": 26,
    "max_phase_us": 24,
    "min_gap_us": 5,
    "max_gap_us": 1,
    "min_pause_us": 1000,
    "max_current_ua": 90,
    "max_simultaneous": 1,
    "max_phases": 2,
    "asymmetric": False,
    "either_polarity": False,
    "level_0_ua": 10,
    "level_255_ua": 3000,
}


def test_every_key_of_a_profile_acts():
    described = json.loads(tonotope("describe", "parts/device", "--json").stdout)
    assert {parameter["name"] for parameter in described["parameters"]} == set(PROFILE_KEYS)
    Path("g.yaml").write_text(
        "version: 1\nbase: pulse-train\nparams: {device: ./mine.yaml, electrode: [4, 5],"
        " current_ua: 100, simultaneous: true, phase_gap_us: 2, polarity: anodic,"
        " duration_s: 0.01}\n"
    )

    def result(key, shape):
        changed = {key: PROFILE_KEYS[key]} if key else {}
        if key == "level_255_ua":
            changed["level_0_ua"] = PROFILE_KEYS["level_0_ua"]
        profile = {"version": 1, "base": "devices/research", "params": changed}
        Path("mine.yaml").write_text(json.dumps(profile))
        train = attempt("run", "g.yaml", "-s", f"pulse_shape={shape}", "-o", "-")
        placed = settings(device="./mine.yaml", vocoder="vocoders/cochlea", vocoder_rate_hz=8000)
        placed += settings(electrodes=list(range(1, 13)))
        heard = attempt("run", "hdcis", "tone.wav", *placed, "-o", "vocoder.unmapped.places=-")
        return train.stdout, heard.stdout

    tone(1000, 60, 16000)
    for key in PROFILE_KEYS:
        shape = "asymmetric" if key == "asymmetric" else "triphasic"
        assert all(result(None, shape)) and result(key, shape) != result(None, shape), key
    assert result("level_255_ua", "triphasic") != result("level_0_ua", "triphasic")
