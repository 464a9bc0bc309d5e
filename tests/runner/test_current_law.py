"""A level means one current in every node and file, and the limits are those of the profile."""

import json
import re
from pathlib import Path

import numpy as np
import pytest
import soundfile as sf
from program import SPEECH, read_csv, refusal, tonotope

CIC4, CIC3 = (17.5, 1750), (10, 1750)


def microamps(level, law=CIC4):
    start_ua, end_ua = law
    return start_ua * (end_ua / start_ua) ** (np.asarray(level) / 255)


def settings(**values):
    return [word for name, value in values.items() for word in ("-s", f"{name}={value}")]


def profile(base="devices/nucleus", **params):
    Path("mine.yaml").write_text(json.dumps({"version": 1, "base": base, "params": params}))
    return "mine.yaml"


def tone():
    sf.write("tone.wav", 0.1 * np.sin(2 * np.pi * np.arange(3200) / 16), 16000, "FLOAT")
    return "tone.wav"


def active_pulses(*arguments, wire="pulses", **values):
    tonotope("run", *arguments, *settings(**values), "-o", f"{wire}=p.csv")
    found = read_csv("p.csv")
    found = found[found["current_level"] > 0]
    assert len(found) > 0
    return found


def assert_follows(pulses, law):
    assert pulses["current_ua"] == pytest.approx(microamps(pulses["current_level"], law), rel=1e-6)


def fitted(key, **values):
    tonotope("run", "listener/fit", *settings(fibres=400, **values), "-o", "fit.yaml")
    return json.loads(
        re.search(rf"^{key}: (\[.*?\])", Path("fit.yaml").read_text(), re.M | re.S)[1]
    )


# Level 158 is 303.6 uA, so it is the nearest to 302 uA, but above that ceiling.
@pytest.mark.parametrize(("ceiling_ua", "current_ua", "level"), [(300, 250, 147), (302, 302, 157)])
def test_a_ceiling_leaves_the_law_alone(ceiling_ua, current_ua, level):
    device = profile(max_current_ua=ceiling_ua)
    found = active_pulses("pulse-train", device=device, current_ua=current_ua)
    assert set(found["current_level"]) == {level}
    assert_follows(found, CIC4)


@pytest.mark.parametrize(("graph", "key"), [("pulse-train", "level"), ("ace", "c_levels")])
def test_a_ceiling_caps_the_levels(graph, key):
    device = settings(device=profile(max_current_ua=300))
    tonotope("check", graph, *device, "-s", f"{key}=157")
    assert "allows level 157, not 158" in refusal("check", graph, *device, "-s", f"{key}=158")


def test_a_higher_ceiling_adds_no_levels():
    asked = settings(device=profile(max_current_ua=2000), current_ua=1900)
    assert "at most 1750 uA" in refusal("check", "pulse-train", *asked)


def test_a_fit_is_the_same_under_a_ceiling_and_stops_at_it():
    plain = fitted("c_levels")
    assert min(plain) > 157 and microamps(max(plain)) < 1000
    assert fitted("c_levels", device=profile(max_current_ua=1000)) == plain
    assert fitted("c_levels", device=profile(max_current_ua=300)) == [157] * 22


def test_a_scale_without_an_end_ends_at_the_ceiling_with_a_warning():
    def train(**keys):
        asked = settings(device=profile("parts/device", level_0_ua=10, **keys), level=255)
        said = tonotope("run", "pulse-train", *asked, "-o", "p.csv").stderr
        return set(read_csv("p.csv")["current_ua"]), "set level_255_ua" in said

    assert train(max_current_ua=1000) == ({1000}, True)
    assert train(max_current_ua=1750) == ({1750}, False)
    assert train(max_current_ua=1000, level_255_ua=900) == ({900}, False)


def test_a_scale_must_rise():
    device = settings(device=profile(level_255_ua=17))
    assert "level_0_ua below level_255_ua" in refusal("check", "pulse-train", *device)


def test_a_strategy_and_a_file_fed_to_it_follow_the_profiles_law():
    device = profile("parts/device", level_0_ua=5, max_current_ua=1000)
    assert_follows(active_pulses("ace", tone(), device=device), (5, 1000))
    assert_follows(active_pulses("ace", tone(), device=device, chip="cic3"), CIC3)
    Path("levels.csv").write_text("time_s,electrode,current_level\n0.01,3,90\n")
    assert_follows(active_pulses("ace", "-i", "pulses=levels.csv", device=device), (5, 1000))
    assert_follows(active_pulses("ace", "-i", "pulses=levels.csv", chip="cic3"), CIC3)


def test_fitted_pulses_keep_their_chip():
    assert_follows(active_pulses("listener/hear", tone(), chip="cic3", fibres=400), CIC3)
    # Each fit is the lowest level that is enough, so the two lie within the CIC3's step of 2%.
    on_cic3 = microamps(fitted("c_levels", chip="cic3"), CIC3)
    assert on_cic3 == pytest.approx(microamps(fitted("c_levels")), rel=0.021)


IN_MICROAMPS_ON_LEVELS = {"device": "devices/nucleus", "phase_gap_us": 7, "rate_hz": 500}


def at_full_magnitude():
    after = {"magnitudes": {"type": "formula", "value": "1"}}
    Path("one.yaml").write_text(json.dumps({"version": 1, "base": "hdcis", "after": after}))
    return "one.yaml"


def test_a_current_is_never_rounded_above_m():
    """Levels 185 and 186 are 494.3 and 503.3 uA."""
    m_levels = [500] * 6 + [504] * 6
    found = active_pulses(
        at_full_magnitude(), tone(), m_levels_ua=m_levels, **IN_MICROAMPS_ON_LEVELS
    )
    assert (found["current_level"] == np.where(found["channel"] <= 6, 185, 186)).all()
    assert_follows(found, CIC4)


def test_fitted_microamps_are_whole_levels_up_to_m():
    values = {"strategy": at_full_magnitude(), **IN_MICROAMPS_ON_LEVELS}
    found = active_pulses("listener/hear", tone(), fibres=400, **values)
    m_ua = np.array(fitted("m_levels_ua", **values))[found["channel"].astype(int) - 1]
    assert (found["current_level"] == np.floor(255 * np.log(m_ua / 17.5) / np.log(100))).all()
    assert_follows(found, CIC4)


def test_phases_and_pauses_are_those_of_the_profile():
    """Two phases of 12 us and a gap of 7 us leave 9 us of each 40."""
    short = settings(phase_width_us=12, analysis_rate_hz=1000, rate_hz=2500, maxima=10)
    device = settings(device=profile(min_phase_us=9.6, min_pause_us=5))
    tonotope("run", "ace", SPEECH, *device, *short, "-o", "p.seq.csv")
    found = read_csv("p.seq.csv")
    assert set(found["phase_widths_us"]) == {12} and set(found["periods_us"]) == {40}
    for keys, cause in [
        ({}, "phases of 25 to 400 us"),
        ({"min_phase_us": 9.6}, "12 us between pulses"),
        ({"min_phase_us": 9.6, "min_pause_us": 5, "min_gap_us": 8}, "gaps of 8 to"),
    ]:
        assert cause in refusal("check", "ace", *settings(device=profile(**keys)), *short)


@pytest.mark.parametrize(
    ("strategy", "own", "other"),
    [("ace", "t_levels", "t_levels_ua"), ("hdcis", "t_levels_ua", "t_levels")],
)
def test_only_a_level_in_the_maps_unit_is_kept(strategy, own, other):
    nodes = {
        "silence": {"type": "tone", "rms": 0, "duration_s": 0.1},
        "strategy": {"graph": strategy, "in": "silence", own: 70},
        "fit": {"type": "fit-levels", "in": "strategy.pulses", "fibres": 100},
        "map": {"type": "map-of", "in": "fit"},
    }
    Path("g.yaml").write_text(json.dumps({"version": 1, "nodes": nodes, "outputs": {"map": "map"}}))

    def first_t(*options):
        said = tonotope("run", "g.yaml", *options, "-o", "m.npy").stderr
        return np.load("m.npy")[0, 0], "has no effect" in said

    fitted_t, _ = first_t()
    assert fitted_t != 70
    assert first_t("-s", f"fit.{own}=70") == (70, False)
    assert first_t("-s", f"fit.{other}=70") == (fitted_t, True)
