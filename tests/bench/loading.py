"""Loading large graphs, and refusing excessive ones."""

import subprocess
import time
from collections.abc import Callable, Iterator

from excesses import EXCESSES, cap_memory, write_chain
from harness import PROGRAM, Bench, Row


def loading(bench: Bench) -> Iterator[Row]:
    def timed(name: str, status: int) -> Callable[[], float]:
        def measure() -> float:
            command = (PROGRAM, "check", bench.folder / name)
            start = time.perf_counter()
            done = subprocess.run(command, capture_output=True, preexec_fn=cap_memory)
            if done.returncode != status:
                raise RuntimeError(f"{name}: {done.stderr.decode()}")
            return time.perf_counter() - start

        return measure

    counts = (1, 1000, 10000)
    for count in counts:
        write_chain(bench.folder / f"{count}.yaml", count)
    start_up, small, large = bench.least(*(timed(f"{count}.yaml", 0) for count in counts))
    ratio = (large - start_up) / (small - start_up)
    yield "10,000 nodes against 1,000, without start-up", f"{ratio:.1f} x as long"

    for excess in EXCESSES:
        (bench.folder / excess.__name__).mkdir()
        excess(bench.folder / excess.__name__)
    names = [excess.__name__ for excess in EXCESSES]
    seconds, name = max(
        zip(bench.least(*(timed(f"{n}/g.yaml", 2) for n in names)), names, strict=True)
    )
    yield "the slowest refusal at a limit", f"{seconds:.2f} s ({name.replace('_', ' ')})"
