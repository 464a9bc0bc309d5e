"""Measures speed and memory, and prints the tables of docs/speed.md."""

import argparse
import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path

from harness import ROOT, Bench, Row, fft_floor, peak_megabytes, usage


def ace(bench: Bench) -> Iterator[Row]:
    yield "one FFT floor", f"{1000 * bench.least(fft_floor)[0]:.2f} ms a second", ""
    settings = ("magnitudes", "rate_hz=1000")
    yield "`ace` at 1000 Hz, 10 minutes", bench.floors("ace", 600, *settings), "2.5 floors"
    for name, seconds in (("10 minutes", 600), ("an hour", 3600)):
        peak = peak_megabytes(*bench.command("ace", bench.speech(seconds), *settings))
        yield f"its memory, {name}", f"{peak:.1f} MB", "64 MB"
    short = bench.command("ace", bench.speech(0.01), "pulses")
    start_up = min(usage(*short).wall_s for _ in range(20))
    yield "start-up: `ace` on 10 ms", f"{1000 * start_up:.0f} ms", "30 ms"


TOPICS: dict[str, Callable[[Bench], Iterator[Row]]] = {"ace": ace}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("topics", nargs="*", help=f"some of {', '.join(TOPICS)}; by default all")
    parser.add_argument("--speech", type=Path, default=ROOT / "examples/speech.wav")
    parser.add_argument("--repeats", type=int, default=5, help="the best counts (default 5)")
    args = parser.parse_args()
    if unknown := set(args.topics) - set(TOPICS):
        parser.error(f"unknown topics: {', '.join(sorted(unknown))}")
    print("| what | measured | goal |\n| --- | --- | --- |")
    with tempfile.TemporaryDirectory() as folder:
        bench = Bench(Path(folder), args.speech, args.repeats)
        for topic in args.topics or TOPICS:
            for row in TOPICS[topic](bench):
                print(f"| {' | '.join(row)} |", flush=True)


if __name__ == "__main__":
    main()
