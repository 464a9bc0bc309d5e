"""Levels, profiles and tables of fibres that a user gives are used, or refused."""

from pathlib import Path

import numpy as np
import pytest
import yaml
from program import SPEECH, read_csv, refusal, tonotope

VOWEL = SPEECH.with_name("vowel.wav")
FEW = ("-s", "fibres=400")
AB = ("-s", "device=devices/advanced-bionics")


@pytest.mark.parametrize("strategy", ["ace", "harmonic-live"])
@pytest.mark.parametrize("threshold", [100, 140])
def test_c_is_fitted_to_given_t_levels(strategy, threshold):
    chosen = (*FEW, "-s", f"strategy={strategy}")
    tonotope("run", "listener/fit", *chosen, "-o", "fit.yaml")
    given = ("-s", f"t_levels={threshold}")
    done = tonotope("run", "listener/hear", VOWEL, *chosen, *given, "-o", "pulses=heard.csv")
    assert "no effect" not in done.stderr
    tonotope("run", strategy, VOWEL, "-p", "fit.yaml", *given, "-o", "direct.csv")
    heard, direct = (read_csv(file)["current_level"] for file in ("heard.csv", "direct.csv"))
    assert np.ptp(direct) > 30
    # The balance of harmonic-live depends a little on the range that it is computed in.
    assert np.abs(heard - direct).max() <= (1 if strategy == "ace" else 5)


def test_m_is_fitted_to_given_thresholds_in_microamps():
    options = (*FEW, "-s", "strategy=hdcis", "-s", "reference_ua=400", "-o", "map=map.yaml")
    tonotope("run", "listener/hear", VOWEL, *options, "-s", "t_levels_ua=610")
    fitted = yaml.safe_load(Path("map.yaml").read_text())
    assert set(np.atleast_1d(fitted["t_levels_ua"])) == {610} and min(fitted["m_levels_ua"]) > 610


def test_levels_in_the_other_unit_leave_the_fit_alone():
    options = ("fs4", "-i", VOWEL, "--fibres", 400)
    tonotope("compare", *options, "-o", "plain.csv")
    tonotope("compare", *options, "-s", "t_levels=150", "-s", "c_levels=195", "-o", "given.csv")
    assert Path("plain.csv").read_text() == Path("given.csv").read_text()


def test_a_misspelt_limit_in_a_profile_is_refused():
    Path("typo.yaml").write_text("version: 1\nbase: devices/med-el\nparams: {max_curent_ua: 300}")
    message = refusal("run", "hdcis", VOWEL, "-s", "device=typo.yaml")
    assert "typo.yaml:3:10" in message and "did you mean 'max_current_ua'" in message


def write_fibres(electrodes=16, from_apex=False, scale=1.0, time_scale=1.0):
    """Electrode 1 of Advanced Bionics' array is the most apical."""
    places = np.linspace(25, 8, electrodes)
    fibres = np.linspace(0, 35, 100)[:: -1 if from_apex else 1]
    thresholds = scale * 200 * 10 ** (np.abs(fibres[:, None] - places) / 20)
    own = np.tile([0.06, 400 * time_scale, 800 * time_scale], (len(fibres), 1))
    titles = [f"threshold_ua_{e + 1}" for e in range(electrodes)]
    header = ",".join(["spread,absolute_us,relative_us", *titles])
    np.savetxt("f.csv", np.c_[own, thresholds], "%g", ",", header=header, comments="")
    tonotope(
        "run", "pulse-train", *AB, "-s", "current_ua=400", "-s", "duration_s=0.05", "-o", "p.csv"
    )
    return ("run", "listener/nerve", "p.csv", *AB, "-s", "fibre_table=f.csv", "-o", "pitches=o.csv")


def test_a_table_of_fibres_is_held_against_the_device():
    assert "fibre_table" not in tonotope(*write_fibres()).stderr
    assert "46 electrodes, but the device has 16" in refusal(*write_fibres(46))
    assert "12 of the device's 16" in tonotope(*write_fibres(12)).stderr
    assert "run against" in tonotope(*write_fibres(from_apex=True)).stderr


def test_a_table_of_fibres_in_other_units_is_not_taken_in_silence():
    message = refusal(*write_fibres(scale=1e-6))
    assert "at least 0.001 microamps, but found 0.000" in message
    assert "in microamps?" in tonotope(*write_fibres(scale=1e-3)).stderr
    assert "in microseconds?" in tonotope(*write_fibres(time_scale=1e-3)).stderr
