"""Timing whole processes against baselines, in the same run."""

import os
import subprocess
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import soundfile as sf

ROOT = Path(__file__).resolve().parents[2]
PROGRAM = ROOT / "build/bin/tonotope"
BASELINES = ROOT / "build/tests/bench"
RATE = 16000

Row = tuple[str, str]  # what was measured, and the figure


@dataclass(frozen=True)
class Usage:
    cpu_s: float
    wall_s: float


def printed(*command: str | Path) -> str:
    return subprocess.run(command, check=True, capture_output=True, text=True).stdout


def usage(*command: str | Path, env: dict[str, str] | None = None) -> Usage:
    start = time.perf_counter()
    with subprocess.Popen(command, env=os.environ | (env or {})) as process:
        _, status, used = os.wait4(process.pid, 0)
    if status:
        raise RuntimeError(f"failed: {command}")
    return Usage(used.ru_utime + used.ru_stime, time.perf_counter() - start)


def peak_megabytes(*command: str | Path) -> float:
    """Through GNU time, because a child of Python starts with Python's memory to its name."""
    done = subprocess.run(["time", "-f", "%M", *command], check=True, capture_output=True)
    return int(done.stderr.split()[-1]) / 1024


def fft_floor() -> float:
    return float(printed(BASELINES / "fft-floor"))


@dataclass(frozen=True)
class Bench:
    """A scratch folder, the speech to repeat in it, and how often to measure."""

    folder: Path
    source: Path
    repeats: int

    def speech(self, seconds: float) -> Path:
        file = self.folder / f"speech-{seconds}.wav"
        if not file.exists():
            samples, rate = sf.read(self.source, dtype="int16")
            if rate != RATE or samples.ndim != 1:
                raise ValueError(f"{self.source}: expected one channel at {RATE} Hz")
            sf.write(file, np.resize(samples, round(seconds * RATE)), RATE)
        return file

    def least(self, *measures: Callable[[], float]) -> list[float]:
        """The best of each measure. They take turns, so that all meet the same load."""
        rounds = [[measure() for measure in measures] for _ in range(self.repeats)]
        return [min(figures) for figures in zip(*rounds, strict=True)]

    def command(self, graph: str, sound: Path, wire: str, *settings: str) -> list[str | Path]:
        options = [word for setting in settings for word in ("-s", setting)]
        return [PROGRAM, "run", graph, sound, "-o", f"{wire}={self.folder}/out.npy", *options]

    def cost(self, graph: str, seconds: float, wire: str, *settings: str) -> Callable[[], float]:
        """A measure of the CPU seconds that a whole process needs for each second of speech."""
        command = self.command(graph, self.speech(seconds), wire, *settings)

        def measure() -> float:
            (self.folder / "out.npy").unlink(missing_ok=True)  # or the run would pay to free it
            return usage(*command).cpu_s / seconds

        return measure

    def floors(self, graph: str, seconds: float, wire: str, *settings: str) -> str:
        cost, floor = self.least(self.cost(graph, seconds, wire, *settings), fft_floor)
        return f"{cost / floor:.1f} floors ({1 / cost:.0f} x real time)"
