"""HiRes 120 against Advanced Bionics' toolbox, to the bounds of docs/makers.md."""

import numpy as np
import yaml
from program import tonotope
from reference_cases import each_case

# Our times are those of the sound that a pulse describes, which is before the toolbox's times.
EARLIER_US = 7729.77
# The two programs finish a file differently.
UNCOMPARED_END_US = 3000


def by_time_and_electrode(times_us, electrodes, currents_ua, before_us):
    places = zip(times_us.tolist(), electrodes.tolist(), strict=True)
    pulses = dict(zip(places, currents_ua.tolist(), strict=True))
    assert len(pulses) == len(times_us), "two pulses share a time and an electrode"
    return {place: current for place, current in pulses.items() if place[0] < before_us}


@each_case("hires120", 6)
def test_pulses_agree(case):
    tonotope("run", "hires120", case / "input.wav", "-p", case / "params.yaml", "-o", "p.csv")
    columns = ("time_s", "electrode", "current_ua", "phase_width_us")
    rows = np.genfromtxt("p.csv", delimiter=",", names=True, usecols=columns)
    assert (rows["current_ua"] >= 0).all()
    rows = rows[rows["current_ua"] > 0]  # the toolbox's list has no others
    assert np.isin(rows["electrode"], range(1, 17)).all()
    width_us = yaml.safe_load((case / "params.yaml").read_text())["phase_width_us"]
    assert (rows["phase_width_us"] == width_us).all()

    # The toolbox starts each pulse as the one before it ends.
    times_us = 1e6 * rows["time_s"] + EARLIER_US
    starts_us = 2 * width_us * np.round(times_us / (2 * width_us))
    assert np.abs(times_us - starts_us).max() <= 1
    assert (np.diff(times_us) >= 0).all()
    assert np.array_equal(np.diff(times_us) == 0, np.diff(starts_us) == 0)

    stored = np.load(case / "pulses.npz")
    assert starts_us[-1] <= stored["end_us"] + UNCOMPARED_END_US
    end_us = int(stored["end_us"]) - UNCOMPARED_END_US
    ours = by_time_and_electrode(starts_us, rows["electrode"], rows["current_ua"], end_us)
    theirs = by_time_and_electrode(
        stored["time_us"], stored["electrode"], stored["current_ua"], end_us
    )
    errors_ua = np.array([ours.get(place, 0) - theirs.get(place, 0) for place in ours | theirs])
    # Rounding in single precision can move a peak to the next steering step.
    assert np.mean(np.abs(errors_ua) <= 0.1) >= 0.999
