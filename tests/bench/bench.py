"""Measures speed and memory, and prints the tables of docs/speed.md."""

import argparse
import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path

from corpus import corpus
from filterbank import scfb
from harness import BASELINES, PROGRAM, ROOT, Bench, Row, fft_floor, peak_megabytes, printed, usage
from listener import listener
from loading import loading
from ordinary import ordinary
from stages import formula


def ace(bench: Bench) -> Iterator[Row]:
    yield "one FFT floor", f"{1000 * bench.least(fft_floor)[0]:.2f} ms a second"
    settings = ("magnitudes", "rate_hz=1000")
    yield "`ace` at 1000 Hz, 10 minutes", bench.floors("ace", 600, *settings)
    for name, seconds in (("10 minutes", 600), ("an hour", 3600)):
        peak = peak_megabytes(*bench.command("ace", bench.speech(seconds), *settings))
        yield f"its memory, {name}", f"{peak:.1f} MB"
    short = bench.command("ace", bench.speech(0.01), "pulses")
    start_up = min(usage(*short).wall_s for _ in range(20))
    yield "start-up: `ace` on 10 ms", f"{1000 * start_up:.0f} ms"


def makers(bench: Bench) -> Iterator[Row]:
    for graph in ("hires120", "fs4"):
        yield f"`{graph}`, pulses to `.npy`", bench.floors(graph, 120, "pulses")
    pulses, sound = bench.folder / "pulses.csv", bench.folder / "out.wav"
    usage(PROGRAM, "run", "hires120", bench.speech(600), "-o", pulses)
    command = (PROGRAM, "run", "hires120", "-i", f"pulses={pulses}", "-o", f"sound={sound}")
    found = f"{usage(*command).cpu_s:.0f} s in {peak_megabytes(*command):.0f} MB"
    yield "vocoding 10 minutes of `hires120`'s pulses from `.csv`", found
    pulses.unlink()  # it is a gigabyte


def denoise(bench: Bench) -> Iterator[Row]:
    names = ("denoise/wiener", "denoise/learned")
    costs = [bench.cost("ace", 600, "magnitudes", f"denoise={name}") for name in ("false", *names)]
    floor, plain, *cleaned = bench.least(fft_floor, *costs)
    for name, cost in zip(names, cleaned, strict=True):
        yield f"`{name}` adds", f"{(cost - plain) / floor:.2f} floors"


def aubio(bench: Bench, method: str, window: int) -> Callable[[], float]:
    command = (BASELINES / "aubio-yin", method, str(window), bench.speech(120))
    return lambda: float(printed(*command))


def pitch(bench: Bench) -> Iterator[Row]:
    """All search 50 to 1000 Hz, at 100 frames a second or more."""
    estimators = {
        "f0/yin": (),
        "f0/autocorrelation": (),
        "f0/sieve": ("overlap=true",),
        "f0/seevoc": (),
    }
    peers = [aubio(bench, method, size) for method in ("yinfft", "yinfast") for size in (768, 1024)]
    ours = [
        bench.cost(graph, 600, "f0", "min_hz=50", "max_hz=1000", *settings)
        for graph, settings in estimators.items()
    ]
    costs = bench.least(*ours, *peers)
    fastest = min(costs[len(ours) :])
    yield "aubio's fastest YIN, without reading", f"{1000 * fastest:.2f} ms a second"
    for graph, cost in zip(estimators, costs, strict=False):
        yield f"`{graph}`", f"{cost / fastest:.2f} of aubio's"
    tracker = bench.cost("f0/tracker", 120, "f0")
    cost, plain, fast = bench.least(tracker, aubio(bench, "yin", 768), aubio(bench, "yinfast", 768))
    yield ("`f0/tracker`", f"{cost / plain:.2f} of aubio's `yin`; {cost / fast:.2f} of `yinfast`")
    yield "`f0/tracker`, `large`", bench.floors("f0/tracker", 120, "f0", "model=large")
    cost, fastest = bench.least(bench.cost("f0/seevoc", 600, "f0"), aubio(bench, "yinfft", 1024))
    yield "`f0/seevoc` over its paper's two octaves", f"{cost / fastest:.2f} of aubio's"
    (cost,) = bench.least(bench.cost("analysis/two-voices", 20, "spectrum"))
    yield "`analysis/two-voices`, with a spectrum", f"{1 / cost:.0f} x real time"


def strategies(bench: Bench) -> Iterator[Row]:
    for graph in ("f0mod", "hsse", "hsse-phase", "harmonic", "harmonic-live"):
        given = ("pitch=f0/given", "f0.hz=120")
        yield f"`{graph}`", bench.floors(graph, 120, "magnitudes", *given)


def live(bench: Bench) -> Iterator[Row]:
    for graph in (
        "ace",
        "cis",
        "cis-time-domain",
        "f0mod",
        "hsse",
        "hsse-phase",
        "harmonic",
        "harmonic-live",
        "bilateral",
    ):
        command = (BASELINES / "block-times", graph, bench.speech(60))
        share, delay_ms = min(
            tuple(map(float, printed(*command).split())) for _ in range(bench.repeats)
        )
        yield f"`{graph}`", f"{100 * share:.1f}% of the deadline; delay {delay_ms:.1f} ms"


TOPICS: dict[str, Callable[[Bench], Iterator[Row]]] = {
    "ordinary": ordinary,
    "ace": ace,
    "formula": formula,
    "makers": makers,
    "pitch": pitch,
    "strategies": strategies,
    "listener": listener,
    "denoise": denoise,
    "scfb": scfb,
    "live": live,
    "corpus": corpus,
    "loading": loading,
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("topics", nargs="*", help=f"some of {', '.join(TOPICS)}; by default all")
    parser.add_argument("--speech", type=Path, default=ROOT / "examples/speech.wav")
    parser.add_argument("--repeats", type=int, default=5, help="the best counts (default 5)")
    args = parser.parse_args()
    if unknown := set(args.topics) - set(TOPICS):
        parser.error(f"unknown topics: {', '.join(sorted(unknown))}")
    with tempfile.TemporaryDirectory() as folder:
        bench = Bench(Path(folder), args.speech, args.repeats)
        for topic in args.topics or TOPICS:
            print(f"\n{topic}\n\n| what | measured |\n| --- | --- |")
            for row in TOPICS[topic](bench):
                print(f"| {' | '.join(row)} |", flush=True)


if __name__ == "__main__":
    main()
