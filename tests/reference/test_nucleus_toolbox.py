"""ACE and CIS against the Nucleus Toolbox's output, to the bounds of docs/ace.md."""

import gzip
import io
from pathlib import Path

import numpy as np
import yaml
from program import tonotope
from reference_cases import each_case


def stored(file):
    """A result of the toolbox. Those in this repository are compressed."""
    if file.exists():
        return io.BytesIO(file.read_bytes())
    return io.BytesIO(gzip.decompress(Path(f"{file}.gz").read_bytes()))


@each_case("ace", 12)
def test_envelopes_magnitudes_and_pulses_agree(case):
    strategy = yaml.safe_load((case / "derived.yaml").read_text())["graph"]
    saves = ("-o", "envelopes=e.npy", "-o", "magnitudes=m.npy", "-o", "pulses=p.seq.csv")
    tonotope("run", strategy, case / "input.wav", "-p", case / "params.yaml", *saves)

    ours, theirs = np.load("e.npy"), np.load(stored(case / "envelopes.npy"))
    assert ours.shape == theirs.shape
    assert np.abs(ours - theirs).max() <= 5e-5 * theirs.max()

    # From here on, a few values may differ: we round and select in single precision.
    ours, theirs = np.load("m.npy"), np.load(stored(case / "magnitudes.npy"))
    assert ours.shape == theirs.shape
    # Where we have 0, the toolbox has NaN (not selected) or a tiny negative number (too soft).
    agree = np.abs(ours - np.where(theirs > 0, theirs, 0)) <= 1e-4
    assert agree.mean() >= 0.999

    ours = Path("p.seq.csv").read_bytes().splitlines()
    theirs = stored(case / "sequence.csv").read().splitlines()
    assert (ours[0], len(ours)) == (theirs[0], len(theirs))
    assert np.mean(np.array(ours[1:]) == np.array(theirs[1:])) >= 0.999
