"""Many files, and the Python package."""

import shutil
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path

import soundfile as sf
import tonotope
from harness import PROGRAM, RATE, Bench, Row, Usage, usage


def corpus(bench: Bench) -> Iterator[Row]:
    whole, sounds, results = bench.speech(3000), bench.folder / "sounds", bench.folder / "results"
    sounds.mkdir()
    for i, samples in enumerate(sf.read(whole, dtype="int16")[0].reshape(1000, -1)):
        sf.write(sounds / f"{i}.wav", samples, RATE)

    def run(source: Path, jobs: int, name: str = "0") -> Usage:
        shutil.rmtree(results / name, ignore_errors=True)
        output = f"magnitudes={results / name}/{{stem}}.npy"
        return usage(PROGRAM, "run", "ace", source, "-o", output, f"--jobs={jobs}")

    def side_by_side() -> Usage:
        """What the machine allows: two processes that share nothing."""
        with ThreadPoolExecutor() as pool:
            return max(pool.map(partial(run, whole, 1), "12"), key=lambda used: used.wall_s)

    rounds = [
        (run(sounds, 1), run(sounds, 2), run(whole, 1), side_by_side())
        for _ in range(bench.repeats)
    ]
    one, two, joined, pair = (
        Usage(min(u.cpu_s for u in runs), min(u.wall_s for u in runs))
        for runs in zip(*rounds, strict=True)
    )
    yield ("1000 files of 3 s: two jobs against one", f"{one.wall_s / two.wall_s:.2f} x as fast")
    yield "two separate processes against one", f"{2 * joined.wall_s / pair.wall_s:.2f} x"
    ratios = f"{one.cpu_s / joined.cpu_s:.2f} with one job; {two.cpu_s / joined.cpu_s:.2f} with two"
    yield "the files' CPU, over that of the same sound as one file", ratios

    samples = sf.read(bench.speech(600), dtype="float32")[0]

    def from_python() -> float:
        start = time.process_time()
        tonotope.run("ace", samples, RATE)["magnitudes"]
        return (time.process_time() - start) / 600

    python, command = bench.least(from_python, bench.cost("ace", 600, "magnitudes"))
    yield "from Python, over the command", f"{python / command:.2f}"
