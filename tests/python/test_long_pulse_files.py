"""A result keeps a short file's pulses, and reads a long file again."""

import pickle
from pathlib import Path

import numpy as np
import pytest
import tonotope


def result_for(count):
    rows = (f"{n // 8000}.{n % 8000 * 125:06},{n % 8 + 1},{100 + n % 97}\n" for n in range(count))
    Path("p.csv").write_text("time_s,electrode,current_level\n" + "".join(rows))
    return tonotope.run("analysis/electrodogram", "p.csv", params={"t_levels": 1, "c_levels": 200})


def test_a_short_file_may_go():
    kept = pickle.dumps(result_for(100))
    Path("p.csv").unlink()
    assert np.count_nonzero(np.asarray(pickle.loads(kept)["pulses"])[:, 0]) == 100


def test_a_long_file_is_not_copied_and_must_stay():
    count = 1_200_000
    result = result_for(count)
    levels = np.asarray(result["pulses"])[:, 1]
    assert np.array_equal(levels, 100 + np.arange(count) % 97)
    Path("p.csv").write_text("time_s,electrode,current_level\n0,1,100\n")
    with pytest.raises(tonotope.Error, match="has changed"):
        result["magnitudes"]
