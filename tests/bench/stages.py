"""What a stage of one's own costs, as a formula and in Python."""

import time
from collections.abc import Callable, Iterator

import soundfile as sf
import tonotope
from harness import RATE, ROOT, Bench, Row, fft_floor


def cpu_seconds(work: Callable[[], object], calls: int = 1) -> Callable[[], float]:
    def measure() -> float:
        start = time.process_time()
        for _ in range(calls):
            work()
        return (time.process_time() - start) / calls

    return measure


def formula(bench: Bench) -> Iterator[Row]:
    seconds = 600
    recipe = str(ROOT / "examples/cookbook/power-law.yaml")
    costs = (bench.cost(graph, seconds, "magnitudes", "rate_hz=1000") for graph in ("ace", recipe))
    floor, plain, changed = bench.least(fft_floor, *costs)
    added = (changed - plain) / floor
    yield "a power law after `ace`'s envelopes adds", f"{added:.2f} floors"

    samples = sf.read(bench.speech(seconds), dtype="float32")[0]

    def added_by_python(outputs: str | None, read: str) -> str:
        without, with_stage = (
            tonotope.Graph("ace", RATE, {"rate_hz": 1000}, outputs, after=after)
            for after in (None, {"envelopes": lambda x: 0.01 * (x / 0.01) ** 1.5})
        )
        floor, plain, changed = bench.least(
            fft_floor,
            cpu_seconds(lambda: without.run(samples)[read]),
            cpu_seconds(lambda: with_stage.run(samples)[read]),
        )
        return f"{(changed - plain) / seconds / floor:.2f} floors"

    named = added_by_python("magnitudes", "magnitudes")
    yield "the same as a Python function adds", named
    yield ("the same without `outputs`, reading `pulses`", added_by_python(None, "pulses"))

    short, graph = samples[: 3 * RATE], tonotope.Graph("ace", RATE)
    tonotope.run("ace", short, RATE)
    by_name, loaded = bench.least(
        cpu_seconds(lambda: tonotope.run("ace", short, RATE)["pulses"], calls=100),
        cpu_seconds(lambda: graph.run(short)["pulses"], calls=100),
    )
    yield "`tonotope.run` again on 3 s, over a loaded `Graph`", f"{by_name / loaded:.2f}"
