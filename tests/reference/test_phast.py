"""The fibres against PHAST's own spikes, through the command line."""

import numpy as np
import pytest
import yaml
from program import read_csv, tonotope
from reference_cases import each_case

pytestmark = each_case("nerve", 5)


def spikes_of(case, *options):
    """Each spike's fibre and the number of its pulse."""
    table = ("-s", f"fibre_table={case / 'fibres.csv'}", "-p", case / "params.yaml")
    tonotope("run", "listener/nerve", case / "pulses.csv", *table, *options)
    spikes, times_s = read_csv("s.csv"), read_csv(case / "pulses.csv")["time_s"]
    pulses = np.searchsorted(times_s, spikes["time_s"] - 1e-6)
    np.testing.assert_allclose(times_s[pulses], spikes["time_s"], atol=2e-7, rtol=0)
    return spikes["fibre"].astype(int), pulses


def test_without_noise(case):
    fibres, pulses = spikes_of(case, "-s", "noise=false", "-o", "spikes=s.csv")
    true = read_csv(case / "spikes.csv")
    for fibre in read_csv(case / "fibres.csv")["fibre"]:
        found, expected = pulses[fibres == fibre], true["pulse"][true["fibre"] == fibre]
        assert abs(len(found) - len(expected)) <= max(1, 0.01 * len(expected))
        assert case.name != "pairs" or np.array_equal(found, expected)


def test_with_noise(case):
    numbers, pulses = spikes_of(case, "-o", "spikes.all_trials=s.csv")
    trials = yaml.safe_load((case / "params.yaml").read_text())["trials"]
    trial, fibres = np.divmod(numbers, len(read_csv(case / "fibres.csv")))

    def compared_with(name):
        rows = read_csv(case / name)
        counts = np.array(
            [
                np.bincount(
                    trial[(fibres == fibre) & (pulses >= first) & (pulses <= last)],
                    minlength=trials,
                )
                for fibre, first, last, _, _ in rows
            ]
        )
        variance = counts.var(axis=1, ddof=1) / trials + rows["standard_error"] ** 2 + trials**-2
        return counts.mean(axis=1), rows["mean"], np.sqrt(variance)

    found, expected, error = compared_with("counts.csv")
    deviations = (found - expected) / error
    assert np.abs(deviations).max() <= 5 and np.sqrt(np.mean(deviations**2)) <= 1.6
    assert found.sum() == pytest.approx(expected.sum(), rel=0.03)
    if case.name == "steady_1000":
        found, expected, error = compared_with("counts_power_law.csv")
        assert (np.abs(found - expected) <= 0.05 * expected + 4 * error).all()
