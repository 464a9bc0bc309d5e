"""The model nerve against the FFT floor, and against PHAST+ on the same pulses."""

import time
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
from harness import PROGRAM, Bench, Row, fft_floor, peak_megabytes, printed, usage

FIBRES = 3200
ELECTRODES = 22


def phast_fibres(phast: Any) -> list[Any]:
    """The default nerve of docs/listener.md, with thresholds in amperes."""
    places_mm = 35 * (np.arange(FIBRES)[:, None] + 0.5) / FIBRES
    distances_mm = np.abs(places_mm - (7 + 0.9 * np.arange(ELECTRODES)))
    own_db = np.random.default_rng(1).uniform(0, 6, (FIBRES, 1))
    thresholds = 250e-6 * 10 ** ((1.2 * distances_mm + own_db) / 20)
    return [
        phast.Fiber(
            i_det=row,
            spatial_constant=250e-6 / row,
            sigma=0.06 * row,
            fiber_id=number,
            refractory_period=phast.RefractoryPeriod(4e-4, 8e-4),
            decay=phast.LeakyIntegratorDecay(),
        )
        for number, row in enumerate(thresholds)
    ]


def listener(bench: Bench) -> Iterator[Row]:
    import phast  # here, since it takes seconds to load

    fitted = bench.folder / "map.yaml"
    printed(PROGRAM, "run", "listener/fit", "-o", fitted)

    def hearing(seconds: float) -> list[str | Path]:
        return [*bench.command("listener/hear", bench.speech(seconds), "neurogram"), "-p", fitted]

    cost, floor = bench.least(lambda: usage(*hearing(30)).cpu_s / 30, fft_floor)
    yield ("3200 fibres under `ace`", f"{cost / floor:.0f} floors ({1 / cost:.0f} x real time)")
    peaks = [f"{peak_megabytes(*hearing(seconds)):.1f}" for seconds in (30, 300)]
    yield "its memory, 30 s and 5 minutes", f"{' and '.join(peaks)} MB"

    pulses = bench.folder / "pulses.csv"
    printed(PROGRAM, "run", "ace", bench.speech(2), "-p", fitted, "-o", pulses)
    rows = np.genfromtxt(pulses, delimiter=",", names=True)
    currents = np.zeros((ELECTRODES, len(rows)))
    currents[rows["electrode"].astype(int) - 1, np.arange(len(rows))] = 1e-6 * rows["current_ua"]
    train = phast.PulseTrain(currents, time_step=float(np.diff(rows["time_s"]).mean()))
    fibres = phast_fibres(phast)

    def theirs() -> float:
        start = time.process_time()
        phast.phast(fibres, train, n_jobs=1)
        return time.process_time() - start

    ours = (PROGRAM, "run", "listener/nerve", pulses, "-o", f"spikes={bench.folder}/spikes.npy")
    their_s, our_s = bench.least(theirs, lambda: usage(*ours).cpu_s)
    yield ("our whole process against PHAST+'s call, on 2 s", f"{their_s / our_s:.0f} x as fast")
    fit_s = bench.least(lambda: usage(PROGRAM, "run", "listener/fit", "-o", fitted).cpu_s)[0]
    yield "fitting 22 electrodes", f"{fit_s:.2f} s"
