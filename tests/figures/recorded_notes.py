"""The recorded notes, as Lee's tables score them."""

import numpy as np
import soundfile as sf
from program import SHARED
from scipy.ndimage import minimum_filter1d, uniform_filter1d
from scipy.signal import resample_poly
from signals import run

NOTES = SHARED / "data/pitch/notes"


def names_in_range():
    """All but the two above A flat 4."""
    return [p.stem for p in sorted(NOTES.glob("*.flac")) if p.stem not in ("flute_A4", "flute_C5")]


def right_notes(graph, name, snr_db=None, segmental=False, **settings):
    """For each scored decision, whether it has the note and whether it has the chroma."""
    samples = resample_poly(sf.read(NOTES / f"{name}.flac")[0], 1, 2)
    times, f0 = np.loadtxt(NOTES / f"{name}.f0.csv", delimiter=",", skiprows=1).T
    voiced = np.interp(np.arange(len(samples)) / 8000, times, f0 > 0) > 0.5
    if snr_db is not None:
        power = (
            uniform_filter1d(samples**2, 256).clip(0)
            if segmental
            else np.mean(samples[voiced] ** 2)
        )
        noise = np.random.default_rng(list(name.encode())).standard_normal(len(samples))
        samples = samples + noise * np.sqrt(power) * 10 ** (-snr_db / 20)
    at, track = run(graph, samples, "f0", rate=8000, voicing=False, **settings)
    steady = minimum_filter1d(voiced, 321, mode="constant")
    scored = np.interp(at * 8000, np.arange(len(steady)), steady, left=0, right=0) == 1
    note = np.round(12 * np.log2(f0.max() / 440))
    steps = np.round(12 * np.log2(track[scored, 0].clip(1) / 440)) - note
    return np.column_stack([steps == 0, steps % 12 == 0])


def percent_of_all(graph, snr_db, **settings):
    return 100 * np.mean(
        [right_notes(graph, n, snr_db, **settings)[:, 0].mean() for n in names_in_range()]
    )
