"""The synchrony capture filterbank."""

import time
from collections.abc import Callable, Iterator
from pathlib import Path

import numpy as np
import soundfile as sf
from harness import RATE, Bench, Row, usage
from scipy.signal import sosfilt

BANK_ALONE = """
version: 1
inputs: {audio: audio}
nodes:
  bank:   {type: gammatone, in: audio}
  sparse: {type: decimate, in: bank, rate_hz: 1}
outputs: {sparse: sparse}
"""


def scipy_bank(sound: Path) -> float:
    """The same 200 filters, each as four real sections, which give only the real part."""
    samples = sf.read(sound, dtype="float32")[0]
    poles = np.exp(2 * np.pi * (1j - 1.019 / 4) * np.geomspace(100, 5000, 200) / RATE)
    sections = [
        np.tile([1 - abs(p), -(1 - abs(p)) * p.real, 0, 1, -2 * p.real, abs(p) ** 2], (4, 1))
        for p in poles
    ]
    start = time.process_time()
    for sos in sections:
        sosfilt(sos.astype(np.float32), samples)
    return (time.process_time() - start) * RATE / len(samples)


def scfb(bench: Bench) -> Iterator[Row]:
    graph, wire = "analysis/scfb", "frequencies"
    yield "`analysis/scfb`, saving `frequencies`", bench.floors(graph, 60, wire)

    def cpu_s(sound: Path, simd: str = "") -> Callable[[], float]:
        return lambda: usage(*bench.command(graph, sound, wire), env={"TONOTOPE_SIMD": simd}).cpu_s

    speech, fading = bench.speech(30), bench.folder / "fading.wav"
    sf.write(fading, np.r_[sf.read(speech)[0][:RATE], np.zeros(29 * RATE)], RATE)
    vector, scalar, silent = bench.least(cpu_s(speech), cpu_s(speech, "scalar"), cpu_s(fading))
    yield "against Highway's scalar target", f"{scalar / vector:.1f} x as fast"
    yield "silence after a sound", f"{silent / vector:.2f} of speech"

    (bench.folder / "bank.yaml").write_text(BANK_ALONE)
    sf.write(
        noisy := bench.folder / "noisy.wav", np.random.default_rng(1).normal(0, 0.1, 5 * RATE), RATE
    )
    ours, theirs = bench.least(
        bench.cost(f"{bench.folder}/bank.yaml", 120, "sparse"), lambda: scipy_bank(noisy)
    )
    yield "the gammatone bank against SciPy's `sosfilt`", f"{theirs / ours:.0f} x as fast"

    counts = (20, 200, 2000)
    costs = bench.least(*(bench.cost(graph, 12000 / n, wire, f"channels={n}") for n in counts))
    each = ", ".join(f"{1e9 * cost / n / RATE:.1f}" for cost, n in zip(costs, counts, strict=True))
    yield "a sample of one channel, among 20, 200 and 2000", f"{each} ns"
