"""What people usually run, against release 0.1 and against a NumPy script."""

import time
from collections.abc import Callable, Iterator
from pathlib import Path

import numpy as np
import soundfile as sf
import soxr
from harness import PROGRAM, RATE, ROOT, Bench, Row, fft_floor, usage
from scipy import fft

RELEASED = ROOT / "build-released/build/bin/tonotope"  # scripts/bench builds it
SECONDS = 300
GIVEN_F0 = ("--set=pitch=f0/given", "--set=f0.hz=120")
# What, the sample rate, the graph, the output, and further options.
WORK = (
    ("`ace` on a 44.1 kHz file", 44100, "ace", "pulses={}.npy", ()),
    ("`ace` on a 48 kHz file", 48000, "ace", "pulses={}.npy", ()),
    ("`ace` to `pulses.csv`", RATE, "ace", "pulses={}.csv", ()),
    ("`ace` to vocoded sound", RATE, "ace", "sound={}.wav", ()),
    ("`f0/tracker`, `small`", RATE, "f0/tracker", "f0={}.npy", ()),
    ("`hsse` with a given F0", RATE, "hsse", "magnitudes={}.npy", GIVEN_F0),
    ("`hsse` with the tracker", RATE, "hsse", "magnitudes={}.npy", ()),
)


def speech_at(bench: Bench, rate: int) -> Path:
    file = bench.folder / f"speech-at-{rate}.wav"
    if not file.exists():
        sf.write(file, soxr.resample(sf.read(bench.speech(SECONDS))[0], RATE, rate), rate)
    return file


def numpy_ace(sound: Path, saved: Path) -> None:
    """ACE's magnitudes as a researcher would write them, with no microphone, AGC or pulses."""
    size, hop, maxima, base, alpha = 128, 18, 8, 0.01, 340.8
    samples, rate = sf.read(sound, dtype="float32")
    frames = np.lib.stride_tricks.sliding_window_view(soxr.resample(samples, rate, RATE), size)
    widths = [1] * 9 + [2] * 4 + [3, 3, 4, 4, 5, 5, 6, 7, 8]
    bands = np.repeat(np.eye(len(widths), dtype=np.float32), widths, axis=0)
    window, rows = np.hanning(size).astype(np.float32), []
    for piece in np.array_split(frames[::hop], SECONDS):  # a second at a time stays in the cache
        envelopes = np.sqrt(np.abs(fft.rfft(piece * window)[:, 2:64]) ** 2 @ bands)
        kept = envelopes >= np.sort(envelopes, axis=1)[:, -maxima, None]
        ratios = np.clip((envelopes - base) / (1 - base), 0, 1)
        rows.append(kept * np.log1p(alpha * ratios) / np.float32(np.log1p(alpha)))
    np.save(saved, np.concatenate(rows))


def process_cost(bench: Bench, *command: str | Path) -> Callable[[], float]:
    def measure() -> float:
        for file in bench.folder.glob("out.*"):
            file.unlink()  # or the run would pay to free it
        return usage(*command).cpu_s / SECONDS

    return measure


def ordinary(bench: Bench) -> Iterator[Row]:
    def script_cost() -> float:
        sound, start = speech_at(bench, 44100), time.process_time()
        numpy_ace(sound, bench.folder / "script.npy")
        return (time.process_time() - start) / SECONDS

    for what, rate, graph, output, options in WORK:
        saved = "--output=" + output.format(bench.folder / "out")
        costs = [
            process_cost(bench, program, "run", graph, speech_at(bench, rate), saved, *options)
            for program in (PROGRAM, RELEASED)
        ]
        ours, released, floor = bench.least(*costs, fft_floor)
        yield what, f"{ours / floor:.1f} floors; {released / ours:.2f} x as fast"
        if rate == 44100:
            script, ours, floor = bench.least(script_cost, costs[0], fft_floor)
            found = f"{script / floor:.1f} floors; {script / ours:.1f} x our time"
            yield "the same file by NumPy and soxr", found
