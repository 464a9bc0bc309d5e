"""The model listener's checks of docs/listener.md.

A test named `published` asserts what the literature reports. One named `regression` holds the
model to its own figures, which come from a prototype of ours and from no animal or person.
"""

from pathlib import Path

import numpy as np
import pytest
import soundfile as sf
import yaml
from program import SPEECH, read_csv, refusal, tonotope

THRESHOLD_UA = 250


def options(**values):
    return [word for name, value in values.items() for word in ("-s", f"{name}={value}")]


def microamps(level):
    return 17.5 * 100 ** (np.asarray(level) / 255)


def write_pulses(times_s, currents_ua, electrodes=11):
    rows = np.column_stack(np.broadcast_arrays(times_s, electrodes, currents_ua))
    header = "time_s,electrode,current_ua"
    np.savetxt("p.csv", rows, "%.9f,%d,%.4f", header=header, comments="")


def train(rate_hz, seconds=0.3):
    return np.arange(round(rate_hz * seconds)) / rate_hz


def hear(wire, graph="listener/nerve", **settings):
    tonotope("run", graph, "p.csv", *options(**settings), "-o", f"{wire}=out.csv")
    return read_csv("out.csv")


def one_fibre(times_s, decibels, trials=400, **settings):
    """The times of a usual fibre's spikes over all trials, for levels in dB above its threshold."""
    write_pulses(times_s, THRESHOLD_UA * 10 ** (np.asarray(decibels) / 20), 1)
    table = [[0.06, 400, 800, THRESHOLD_UA]]
    return hear("spikes.all_trials", fibre_table=table, trials=trials, **settings)["time_s"]


def rate_between(spikes_s, start_s, stop_s, trials=400):
    count = np.count_nonzero((spikes_s > start_s - 1e-6) & (spikes_s < stop_s - 1e-6))
    return count / trials / (stop_s - start_s)


def fitted(rate_hz=900, **settings):
    """T and C on electrode 11."""
    asked = options(
        strategy="cis", electrodes=[11], rate_hz=rate_hz, analysis_rate_hz=1000, **settings
    )
    tonotope("run", "listener/fit", *asked, "-o", "map.yaml")
    found = yaml.safe_load(Path("map.yaml").read_text())
    return found["t_levels"][0], found["c_levels"][0]


def with_nodes(**nodes):
    Path("g.yaml").write_text(
        yaml.safe_dump({"version": 1, "base": "listener/nerve", "nodes": nodes})
    )
    return "g.yaml"


def test_published_relative_spread():
    from scipy.stats import norm

    shares = [len(one_fibre([0], 20 * np.log10(ratio), 4000)) / 4000 for ratio in (0.95, 1.05)]
    spread = 0.1 / np.diff(norm.ppf(shares))[0]
    assert 0.05 <= spread <= 0.12  # in cats
    assert spread == pytest.approx(0.06, rel=0.1)  # what the fibre was given


def test_published_absolute_refractory_time_of_300_to_700_us():
    assert set(one_fibre([0, 0.0003], [6, 40])) == {0}
    assert len(one_fibre([0, 0.0007], [6, 40])) == 2 * 400


def test_published_recovery_in_3_to_5_ms():
    """We count a threshold within 0.25 dB of the rested one as recovered."""
    counts = [len(one_fibre([0, s], [6, 0.25], 1, noise="false")) for s in (0.003, 0.005)]
    assert counts == [1, 2]


@pytest.mark.parametrize(("ms", "db"), [(0.5, 18.6), (1, 5.6), (2, 1.4), (3, 0.5), (5, 0.1)])
def test_regression_recovery_after_a_spike(ms, db):
    counts = [
        len(one_fibre([0, ms / 1000], [6, db + step], 1, noise="false")) for step in (-0.1, 0.1)
    ]
    assert counts == [1, 2]


@pytest.mark.parametrize(
    ("rate_hz", "early", "late"), [(250, 239, 114), (1000, 357, 127), (5000, 439, 36)]
)
def test_regression_adaptation(rate_hz, early, late):
    spikes_s = one_fibre(train(rate_hz), 1)
    found = [rate_between(spikes_s, 0, 0.012), rate_between(spikes_s, 0.2, 0.3)]
    assert found == pytest.approx([early, late], rel=0.1)


def steady_and_modulated():
    """A steady train's rates, and a modulated one's rates and vector strengths: early and late."""
    times_s = train(5000, 0.4)
    steady = one_fibre(times_s, 1)
    modulated = one_fibre(times_s, 1 + 20 * np.log10(1 + 0.1 * np.sin(200 * np.pi * times_s)))
    spans = [(0, 0.05), (0.35, 0.4)]
    rates = [[rate_between(spikes_s, *span) for span in spans] for spikes_s in (steady, modulated)]
    within = [modulated[(modulated >= start) & (modulated < stop)] for start, stop in spans]
    strengths = [abs(np.mean(np.exp(200j * np.pi * spikes_s))) for spikes_s in within]
    return *rates, strengths


def test_published_a_modulated_train_adapts_less_and_locks_more():
    """Hu et al. (2010). We have the directions of these effects from them, but no numbers."""
    steady, modulated, strengths = steady_and_modulated()
    assert steady[1] / steady[0] < modulated[1] / modulated[0] < 1
    assert strengths[1] > strengths[0]


def test_regression_modulated_train():
    steady, modulated, strengths = steady_and_modulated()
    assert steady == pytest.approx([297, 20], rel=0.1)
    assert modulated == pytest.approx([280, 61], rel=0.1)
    assert strengths == pytest.approx([0.39, 0.88], rel=0.1)


def rate_pitch(rate_hz):
    write_pulses(train(rate_hz), microamps(fitted(rate_hz)[1]))
    return hear("pitches")["rate_pitch_hz"][-1]


def test_regression_rate_pitch():
    found = [rate_pitch(rate_hz) for rate_hz in (100, 200, 300, 400, 600, 1000)]
    assert found == pytest.approx([99, 181, 228, 250, 265, 270], rel=0.1)


@pytest.mark.parametrize(
    ("rate_hz", "least", "most"),
    [(100, 5.04, 6.16), (200, 6.3, 7.7), (300, 9, 13), (400, 20, np.inf)],
)
def test_regression_rate_limen(rate_hz, least, most):
    slope = np.log(rate_pitch(rate_hz * 1.15) / rate_pitch(rate_hz / 1.15)) / np.log(1.15**2)
    assert least <= 100 * np.expm1(0.05 / slope) <= most


@pytest.mark.parametrize(
    ("share", "thresholds_db"), [(0.8, [-37, -42, -43, -38, -31]), (0.3, [-26, -27, -25, -19, -11])]
)
def test_regression_modulation_thresholds(share, thresholds_db):
    t, c = fitted(2000)
    times_s = train(2000, 0.35)
    for hz, threshold_db in zip((10, 50, 100, 200, 400), thresholds_db, strict=True):
        graph = with_nodes(cue={"type": "modulation-cue", "in": "pooled", "hz": hz})
        cues = []
        for depth in 10 ** ((threshold_db + np.array([-3, 3])) / 20):
            swing = 1 + depth * np.sin(2 * np.pi * hz * times_s)
            write_pulses(times_s, microamps(t + share * (c - t)) * swing)
            cues.append(hear("cue", graph)["modulation_cue"][-1])
        assert cues[0] < 2 < cues[1], hz


def rippled_noise(per_octave, phase, random):
    hz = np.fft.rfftfreq(4800, 1 / 16000)[1:]
    gains = hz**-0.5 * 10 ** (15 * np.sin(2 * np.pi * per_octave * np.log2(hz) + phase) / 20)
    gains[hz < 100] = 0
    noise = np.fft.irfft(np.r_[0, gains * np.exp(2j * np.pi * random.random(len(hz)))])
    return noise / np.std(noise) * 10 ** ((60 - 95) / 20) / np.sqrt(2)


@pytest.mark.parametrize(
    ("slope", "contrasts"), [(1.2, [0.58, 0.37, 0.17, 0.05]), (3.7, [0.71, 0.52, 0.27, 0.08])]
)
def test_regression_ripple_contrast(slope, contrasts):
    tonotope("run", "listener/fit", *options(slope_db_per_mm=slope), "-o", "map.yaml")
    nodes = {"contrast": {"type": "ripple-contrast", "in": ["first_bands", "second_bands"]}}
    for ear in ("first", "second"):
        nodes[f"{ear}_ear"] = {"graph": "listener/hear", "in": ear, "expose": True}
        nodes[f"{ear}_bands"] = {"type": "neurogram", "in": f"{ear}_ear.spikes", "step_mm": 1}
    inputs = {"first": "audio", "second": "audio"}
    graph = {"version": 1, "inputs": inputs, "nodes": nodes, "outputs": {"contrast": "contrast"}}
    Path("g.yaml").write_text(yaml.safe_dump(graph))
    asked = ["-p", "map.yaml", *options(slope_db_per_mm=slope, agc="false", pre_emphasis="false")]
    random = np.random.default_rng(1)

    def contrast(per_octave, phase):
        pair = [rippled_noise(per_octave, phase + turn, random) for turn in (0, np.pi)]
        sf.write("pair.wav", np.column_stack(pair), 16000, "FLOAT")
        tonotope("run", "g.yaml", "pair.wav", *asked, "-o", "out.npy")
        return np.load("out.npy")[-1, 0]

    found = [np.mean([contrast(d, np.pi * i / 4) for i in range(4)]) for d in (0.25, 0.5, 1, 2)]
    assert found == pytest.approx(contrasts, abs=0.04)


def test_regression_the_default_listeners_levels():
    assert fitted() == pytest.approx((147, 189), abs=2)


def test_place_pitch_follows_the_electrodes():
    tonotope("run", "listener/fit", "-o", "map.yaml")
    c_levels = yaml.safe_load(Path("map.yaml").read_text())["c_levels"]
    places_mm = []
    for electrode in range(1, 23):
        write_pulses(train(900), microamps(c_levels[22 - electrode]), electrode)
        places_mm.append(hear("pitches")["place_mm"][-1])
    assert (np.diff(places_mm) > 0).all()
    np.testing.assert_allclose(places_mm, 7 + 0.9 * np.arange(22), atol=0.2)


def test_steering_moves_the_place_evenly_and_keeps_the_rate():
    shares, places_mm, rates = np.linspace(0, 1, 5), [], []
    for share in shares:
        currents = np.tile(microamps(180) * np.array([1 - share, share]), 270)
        write_pulses(np.repeat(train(900), 2), currents, np.tile([11, 12], 270))
        places_mm.append(hear("pitches")["place_mm"][-1])
        rates.append(hear("loudness")["neural"].mean())
    np.testing.assert_allclose(places_mm, 16 + 0.9 * shares, atol=0.2)
    np.testing.assert_allclose(np.diff(places_mm), 0.9 / 4, rtol=0.1)
    np.testing.assert_allclose(rates, np.mean(rates), rtol=0.03)


def test_opposite_currents_cancel():
    write_pulses(np.repeat(train(900), 2), np.tile([600, -600], 270), np.tile([11, 12], 270))
    assert len(hear("spikes")) == 0


def test_dead_regions_survival_and_phase_width_move_the_levels():
    usual = np.array(fitted())
    assert all(12 <= rise <= 17 for rise in fitted(dead_regions=[[14, 18]]) - usual)
    t_rise, c_rise = fitted(survival=0.5) - usual
    assert 0 <= t_rise < 6 and 12 <= c_rise <= 17
    assert usual[1] - fitted(phase_width_us=50)[1] == pytest.approx(36.7, abs=2)


@pytest.mark.parametrize(("hz", "salience"), [(80, 0.83), (200, 0.40), (310, 0.22), (0, 0)])
def test_envelope_pitch(hz, salience):
    t, c = fitted(1800)
    times_s = train(1800, 0.31)
    write_pulses(times_s, microamps(t + (c - t) * (1 + np.cos(2 * np.pi * hz * times_s)) / 2))
    whole = hear("f0", **{"f0.window_s": 0.25})
    middle = whole[np.argmin(np.abs(whole["time_s"] - 0.175))]
    assert middle["f0_hz"] == pytest.approx(hz, rel=0.03)
    assert middle["confidence"] == pytest.approx(salience, rel=0.1, abs=0 if hz else 0.03)
    tracked = hear("f0")
    assert tracked["f0_hz"][10:27] == pytest.approx(hz, rel=0.03)


def test_a_minute_at_c():
    write_pulses(train(900, 60), microamps(fitted()[1]))
    tonotope("run", "listener/nerve", "p.csv", "-o", "loudness=out.npy")
    rate = np.load("out.npy")[:, 0]
    found = [rate[:150].mean(), rate[500:2500].mean(), rate[15000:].mean()]
    assert found == pytest.approx([50, 35, 31.5], rel=0.1)


@pytest.mark.parametrize(("level", "worth"), [(100, 15.8), (158, 11.7), (174, 7.1), (189, 3.1)])
def test_what_twice_the_pulses_are_worth_in_mckays_model(level, worth):
    def loudness(rate_hz, level):
        write_pulses(train(rate_hz, 0.1), microamps(level))
        return np.median(hear("loudness", fibres=8)["mckay"])

    single = 10 ** (0.019 * level + 0.03 * 14.3 * np.exp((level - 174) / 14.3) - 3.985)
    assert loudness(500, level) == pytest.approx(single, rel=1e-4)
    assert loudness(1000, level) == pytest.approx(2 * single, rel=1e-4)
    assert loudness(1000, level - worth) == pytest.approx(single, rel=0.02)


def test_the_neurogram_and_the_loudness_count_the_spikes():
    saved = [
        "-o",
        "spikes=s.csv",
        "-o",
        "neurogram=n.npy",
        "-o",
        "loudness=l.npy",
        "-o",
        "pulses=p.csv",
    ]
    tonotope("run", "listener/hear", SPEECH, *options(strategy="hires120", fibres=350), *saved)
    spikes, pulses, neurogram = read_csv("s.csv"), read_csv("p.csv"), np.load("n.npy")
    assert len(spikes) > 10000 and np.isin(spikes["time_s"], pulses["time_s"]).all()
    frames = ((spikes["time_s"] - pulses["time_s"][0]) * 500 + 1e-4).astype(int)
    expected = np.zeros_like(neurogram)
    np.add.at(expected, (frames, 69 - spikes["fibre"].astype(int) // 5), 1)
    assert np.array_equal(neurogram, expected)
    np.testing.assert_allclose(np.load("l.npy")[:, 0], expected.sum(axis=1) * 500 / 350, rtol=1e-6)


@pytest.mark.parametrize("strategy", ["ace", "hires120", "fs4"])
def test_hear_brings_the_map_that_fit_saves(strategy):
    asked = options(strategy=strategy, fibres=400)
    tonotope("run", "listener/fit", *asked, "-o", "map.yaml")
    tonotope("run", strategy, SPEECH, "-p", "map.yaml", "-o", "mapped.csv")
    heard = tonotope(
        "run", "listener/hear", SPEECH, *asked, "-o", "pulses=heard.csv", "-o", "n.npy"
    )
    assert "threshold" not in heard.stderr and np.load("n.npy").any()
    mapped, moved = read_csv("mapped.csv")["current_ua"], read_csv("heard.csv")["current_ua"]
    one_level = 0.019
    np.testing.assert_allclose(moved[moved > 0], mapped[moved > 0], rtol=one_level, atol=0.01)
    tonotope("run", "listener/hear", SPEECH, *asked, "-p", "map.yaml", "-o", "pulses=kept.csv")
    assert Path("kept.csv").read_bytes() == Path("mapped.csv").read_bytes()


def test_one_seed_gives_the_same_spikes_at_any_block_size():
    def spikes(*more):
        asked = options(strategy="hires120", fibres=100)
        return tonotope("run", "listener/hear", SPEECH, *asked, *more, "-o", "spikes=-").stdout

    assert spikes() == spikes("--block", 7) != spikes("-s", "seed=2")


def test_what_the_listener_cannot_hear_or_reach_is_said():
    tonotope("run", "ace", SPEECH, "-o", "p.seq.csv")
    assert (
        "no pulse reaches" in tonotope("run", "listener/nerve", "p.seq.csv", "-o", "n.npy").stderr
    )
    deaf = tonotope("run", "listener/fit", *options(survival=0.05, fibres=400), "-o", "map.yaml")
    assert "cannot reach this listener's C level" in deaf.stderr
    table = options(fibre_table=[[0.06, 400, 800, 300]])
    assert "thresholds for only 1" in refusal(
        "run", "listener/nerve", "p.seq.csv", *table, "-o", "n.npy"
    )
