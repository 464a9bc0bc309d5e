"""On other people's sound files."""

import csv
from pathlib import Path

import numpy as np
import pytest
from program import SHARED, needs_shared, refusal, tonotope

pytestmark = needs_shared


def test_ace_runs_on_every_recording():
    recordings = sorted(SHARED.glob("data/pitch/*/*.flac"))
    assert recordings
    for recording in recordings:
        tonotope("run", "ace", recording, "-o", "magnitudes=m.npy")
        assert 0 < np.load("m.npy").max() <= 1


def test_every_encoding_is_read_or_refused_with_advice():
    Path("same.yaml").write_text("{version: 1, inputs: {a: audio}, outputs: {a: a}}")
    with (SHARED / "data/formats/expected.csv").open() as table:
        rows = list(csv.DictReader(table))
    assert len(rows) == 30
    for row in rows:
        file = SHARED / "data/formats" / row["file"]
        if row["libsndfile_1_2_0"] == "unreadable":
            assert "ffmpeg" in refusal("run", "ace", file)
            continue
        assert "warning" not in tonotope("run", "ace", file, "-o", "p.csv").stderr, file
        piped = tonotope(
            "run", "same.yaml", "-", "-o", "x.npy", input=file.read_bytes(), text=False
        )
        assert b"warning" not in piped.stderr, file
        if row["libsndfile_1_2_0"] == "same":
            samples = np.load("x.npy").astype(float)
            assert len(samples) == int(row["frames"]), file
            assert np.sqrt(np.mean(samples**2)) == pytest.approx(float(row["rms_ch1"]), abs=1e-6), (
                file
            )
