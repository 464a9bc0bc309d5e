"""Pulses that could be lost, late or of a wrong current, and what a run says about them."""

import re
from pathlib import Path

import numpy as np
import pytest
import soundfile as sf
from program import ROOT, SPEECH, read_csv, refusal, tonotope

SELECTING = ["ace", "f0mod", "hsse", "hsse-phase", "harmonic", "harmonic-live"]
VOWEL = ROOT / "examples/vowel.wav"
PEAK_TIMING = ROOT / "examples/cookbook/peak-timing.yaml"


def settings(**values):
    return [word for name, value in values.items() for word in ("-s", f"{name}={value}")]


def pulses(*arguments):
    tonotope("run", *arguments, "-o", "p.csv")
    return read_csv("p.csv")


def graph(text):
    Path("g.yaml").write_text("version: 1\n" + text)
    return "g.yaml"


def tone(hz, level_db_spl=63, rate=16000):
    phases = 2 * np.pi * hz * np.arange(rate // 2) / rate
    sf.write("tone.wav", 10 ** ((level_db_spl - 95) / 20) * np.sin(phases), rate, "FLOAT")
    return "tone.wav"


def figures(name, summary):
    return [float(value) for value in re.findall(rf"^{name} +([\d.]+)", summary, re.M)]


def ghost(strategy):
    stage = '{type: formula, value: "channel == 22 ? 1 : x"}'
    return graph(f"base: {strategy}\nafter:\n  magnitudes: {stage}")


@pytest.mark.parametrize("strategy", SELECTING)
def test_magnitudes_outside_the_selection_are_counted(strategy):
    done = tonotope("run", ghost(strategy), VOWEL, "-o", "p.npy", "-o", "magnitudes=m.npy")
    offered, sent = np.sum(np.load("m.npy") > 0), np.sum(np.load("p.npy")[:, 1] > 0)
    assert f"{offered - sent} of {offered} magnitudes above 0 were dropped" in done.stderr

    advice = re.search(r"-s (\S+)", done.stderr)[1]
    done = tonotope("run", "g.yaml", VOWEL, "-s", advice, "-o", "p.csv")
    assert "dropped" not in done.stderr
    assert np.sum(read_csv("p.csv")["channel"] == 22) == len(np.load("m.npy"))


@pytest.mark.parametrize("strategy", SELECTING)
@pytest.mark.parametrize("options", [[], settings(analysis_rate_hz=700, denoise="denoise/wiener")])
def test_shipped_strategies_drop_no_magnitude(strategy, options):
    done = tonotope("run", strategy, SPEECH, *options)
    assert "dropped" not in done.stdout + done.stderr


@pytest.mark.parametrize(
    ("rate_hz", "duration_s", "count"),
    [(1, 0.4, 1), (2, 0.7, 2), (100, 0.104, 11), (100, 0.07, 7), (900, 0.5, 450)],
)
def test_a_train_has_each_pulse_that_starts_within_it(rate_hz, duration_s, count):
    found = pulses("pulse-train", *settings(rate_hz=rate_hz, duration_s=duration_s))
    assert found["time_s"] == pytest.approx(np.arange(count) / rate_hz, abs=1e-6)
    assert all(found["current_level"] == 100)


@pytest.mark.parametrize("simultaneous", ["false", "true"])
@pytest.mark.parametrize("electrodes", [[3, 9], [9, 3, 5]])
def test_each_pulse_of_a_train_is_modulated_by_its_own_time(electrodes, simultaneous):
    found = pulses(
        "pulse-train",
        *settings(electrode=electrodes, simultaneous=simultaneous, device="devices/research"),
        *settings(rate_hz=400, modulation_hz=100, modulation_depth=0.5, current_ua=300),
    )
    swell = 1 + 0.5 * np.sin(2 * np.pi * 100 * found["time_s"])
    assert found["current_ua"] == pytest.approx(300 * swell, abs=0.1)


@pytest.mark.parametrize("strategy", ["hdcis", "fsp", "fs4"])
@pytest.mark.parametrize(("hz", "electrode"), [(7410, 12), (7410, 11), (7750, 12), (5507, 11)])
def test_a_tone_near_half_the_rate_gives_a_steady_current(strategy, hz, electrode):
    found = pulses(strategy, tone(hz), *settings(agc="false", pre_emphasis="false"))
    steady = found[(found["electrode"] == electrode) & (abs(found["time_s"] - 0.25) < 0.15)]
    centre_hz = {11: 5507, 12: 7410}[electrode]
    radius = np.exp(-2 * np.pi * 0.849 * 3 * 24.7 * (1 + 0.00437 * centre_hz) / 16000)
    gain = abs((1 - radius) / (1 - radius * np.exp(2j * np.pi * (hz - centre_hz) / 16000))) ** 3
    base = 10 ** (-75 / 20)
    share = (gain * 10 ** ((63 - 100) / 20) - base) / (1 - base)
    assert len(steady) > 200
    assert steady["current_ua"] == pytest.approx(
        60 + 540 * np.log1p(500 * share) / np.log(501), abs=0.5
    )


def test_the_gammatone_extractor_holds_no_mirror_image():
    tonotope("run", "envelopes/gammatone", tone(7437.5, 95), "-o", "e.npy")
    assert np.load("e.npy")[100:-100, -1] == pytest.approx(1, abs=0.005)


@pytest.mark.parametrize("delay_us", [100, -100, 300])
@pytest.mark.parametrize("f0_hz", [200, 137])
def test_peak_timing_keeps_the_delay_between_the_ears(f0_hz, delay_us):
    times_s = np.arange(9600)[:, None] / 16000 - [0, delay_us * 1e-6]
    sound = sum(np.sin(2 * np.pi * f0_hz * k * times_s + k * k) / k for k in range(1, 20))
    sf.write("ears.wav", 0.02 * sound, 16000, "FLOAT")
    saves = ["-o", "left_pulses=l.csv", "-o", "right_pulses=r.csv"]
    tonotope("run", "bilateral", "ears.wav", *settings(strategy=PEAK_TIMING), *saves)
    for channel in (1, 2, 3, 4):
        left, right = (
            p["time_s"][p["channel"] == channel] for p in map(read_csv, ["l.csv", "r.csv"])
        )
        left = left[abs(left - 0.3) < 0.2]
        delays_us = 1e6 * (right[np.argmin(abs(right - left[:, None]), axis=1)] - left)
        assert np.median(delays_us) == pytest.approx(delay_us, abs=1e6 / 16000), channel


def test_the_summary_says_how_late_pulses_are():
    """Three equal bands ask at once, and so wait for 0, 1 and 2 slots of 125 us."""
    timed = graph(
        """base: hdcis
params: {sample_rate_hz: 8000, centres_hz: [200, 200, 200]}
nodes:
  peaks: {type: events, in: envelopes.bands, at: crossings}
  sequence: {type: schedule, in: [peaks, device], slot_rate_hz: 8000}"""
    )
    summary = tonotope("run", timed, tone(200)).stdout
    assert figures("mean lateness", summary) == [pytest.approx(125, abs=1)]
    assert figures("most lateness", summary) == [pytest.approx(250)]


@pytest.mark.parametrize(
    ("strategy", "key", "from_apex"),
    [
        ("ace", "electrodes", range(22, 3, -1)),
        ("hdcis", "electrodes", range(1, 13)),
        ("hires120", "currents.electrodes", range(1, 17)),
    ],
)
def test_electrodes_against_the_order_of_the_cochlea(strategy, key, from_apex):
    for electrodes, is_reversed in ((from_apex, False), (from_apex[::-1], True)):
        done = tonotope("run", strategy, VOWEL, "-s", f"{key}={list(electrodes)}")
        assert ("lies nearer the base" in done.stderr) == is_reversed


@pytest.mark.parametrize("electrodes", [[22, 1], [1, 22]])
def test_a_picture_keeps_the_apex_at_the_bottom(electrodes):
    """A tone on electrode 22, the apex, is drawn in the lower half, whichever band it has."""
    edges = settings(band_edges_hz=[200, 1000, 4000], electrodes=electrodes)
    tonotope("run", "ace", tone(500 if electrodes[0] == 22 else 2000), *edges, "-o", "p.svg")
    picture = Path("p.svg").read_text()
    stems = max(re.findall(r' d="([^"]*)"', picture), key=len)
    tips = [float(y) for y in re.findall(r"L \S+ (\S+)", stems)]
    assert np.median(tips) > float(re.search(r'height="([\d.]+)', picture)[1]) / 2


@pytest.mark.parametrize("strategy", ["ace", "fs4", "hires120"])
def test_the_total_rate_counts_the_pulses_that_stimulate(strategy):
    found = pulses(strategy, VOWEL)
    count = len(set(found["time_s"][found["current_ua"] != 0]))
    rates = figures("total rate", tonotope("run", strategy, VOWEL).stdout)
    assert rates == [pytest.approx(count / sf.info(VOWEL).duration, rel=1e-5)]


def test_the_total_rate_counts_added_pulses_and_no_idle_ones():
    sipi = ROOT / "examples/cookbook/sipi.yaml"
    assert figures("total rate", tonotope("run", sipi, "-s", "duration_s=1").stdout) == [1125]
    assert figures("total rate", tonotope("run", "ace", tone(1000, -50)).stdout) == [0]


def test_the_summary_refuses_pulses_that_overlap():
    doubled = graph(
        """base: cis
nodes:
  peaks: {type: events, in: magnitudes, at: peaks}
after:
  pulses: {type: repeat-pulses, in: {events: peaks}, after_us: 70}"""
    )
    cause = refusal("run", doubled, VOWEL, "-o", "p.csv").split("p.csv")[-1]
    assert refusal("run", doubled, VOWEL).endswith(cause)
    sf.write("ears.wav", np.column_stack([sf.read(VOWEL)[0]] * 2), sf.info(VOWEL).samplerate)
    assert "left_pulses" in refusal("run", "bilateral", "ears.wav", *settings(strategy=doubled))


@pytest.mark.parametrize("strategy", ["hdcis", "fsp", "fs4"])
def test_the_speech_map_uses_the_range_as_ace_does(strategy):
    def spread(values, t, c):
        return np.percentile((values[values > 0] - t) / (c - t), [10, 25, 50, 75, 90])

    ace = pulses("ace", SPEECH, "--level", 65)["current_level"]
    found = pulses(strategy, SPEECH, "--level", 65, "-p", "maps/med-el-speech")["current_ua"]
    assert spread(found, 60, 600) == pytest.approx(spread(ace, 1, 100), abs=0.1)
    assert not any(
        pulses(strategy, tone(4084, 24), "-p", "maps/med-el-speech")["current_ua"][200:-200]
    )
