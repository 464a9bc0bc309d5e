"""The strategies beside each other."""

import numpy as np
import soundfile as sf
from program import ROOT
from signals import RATE, run

STRATEGIES = ("ace", "f0mod", "hsse", "hsse-phase")
LEVELS = (50, 65, 80)


def strength_on_vowel(graph, level_db_spl):
    vowel = sf.read(ROOT / "examples/vowel.wav")[0] * 10 ** ((level_db_spl - 65) / 20)
    times, magnitudes = run(graph, vowel, "magnitudes", rate=RATE, rate_hz=1800)
    steady = (times > 0.1) & (times < 0.5)
    weighted = magnitudes[steady] * np.hanning(steady.sum())[:, None]
    return np.abs(np.exp(-2j * np.pi * 200 * times[steady]) @ weighted).sum() / weighted.sum()


def level_table():
    yield ["strategy", *(f"{level} dB SPL" for level in LEVELS)]
    for graph in STRATEGIES:
        yield [f"`{graph}`", *(f"{strength_on_vowel(graph, level):.2f}" for level in LEVELS)]
