"""Many files, and the Python package."""

import shutil
import time
from collections.abc import Iterator

import soundfile as sf
import tonotope
from harness import PROGRAM, RATE, Bench, Row, Usage, usage


def corpus(bench: Bench) -> Iterator[Row]:
    whole, sounds, results = bench.speech(3000), bench.folder / "sounds", bench.folder / "results"
    sounds.mkdir()
    for i, samples in enumerate(sf.read(whole, dtype="int16")[0].reshape(1000, -1)):
        sf.write(sounds / f"{i}.wav", samples, RATE)

    def run(source: str, jobs: int) -> Usage:
        shutil.rmtree(results, ignore_errors=True)
        return usage(
            PROGRAM,
            "run",
            "ace",
            source,
            "-o",
            f"magnitudes={results}/{{stem}}.npy",
            f"--jobs={jobs}",
        )

    rounds = [
        (run(str(sounds), 1), run(str(sounds), 2), run(str(whole), 1)) for _ in range(bench.repeats)
    ]
    one, two, joined = (
        Usage(min(u.cpu_s for u in runs), min(u.wall_s for u in runs))
        for runs in zip(*rounds, strict=True)
    )
    yield (
        "1000 files of 3 s: two jobs against one",
        f"{one.wall_s / two.wall_s:.2f} x as fast",
        "1.7 x",
    )
    yield (
        "their CPU, over that of the same sound as one file",
        f"{two.cpu_s / joined.cpu_s:.2f}",
        "1.3",
    )

    samples = sf.read(bench.speech(600), dtype="float32")[0]

    def from_python() -> float:
        start = time.process_time()
        tonotope.run("ace", samples, RATE)["magnitudes"]
        return (time.process_time() - start) / 600

    python, command = bench.least(from_python, bench.cost("ace", 600, "magnitudes"))
    yield "from Python, over the command", f"{python / command:.2f}", "1.1"
