"""Ganter's (2016) measures of a harmonic demodulator against F0, taken through the real nodes.

It plays tones through a graph and reads one harmonic of its main output, which must be complex.
The graph must take `rate_hz`, and F0 from `pitch` into a node `f0`, as analysis/harmonics does.
"""

import argparse
import os
import subprocess
import sys
import tempfile
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import soundfile as sf
from numpy.typing import NDArray

Floats = NDArray[np.float64]

RATE = 16000
NEIGHBOURS = 12  # harmonics tried on either side of the one that is measured
PROGRAM = os.environ.get("TONOTOPE_PROGRAM", Path(__file__).parents[1] / "build/bin/tonotope")


@dataclass(frozen=True)
class Design:
    graph: str = "analysis/harmonics"
    settings: Sequence[str] = ()
    harmonic: int = 3
    settle_s: float = 0.04  # each tone's length, which must exceed the filter's

    def respond(self, sound: NDArray[np.complex128], track: Floats, rate_hz: float) -> Floats:
        """The size of the response to an analytic signal, which has no image to disturb it."""
        parts = []
        with tempfile.TemporaryDirectory() as folder:
            wav, csv, npy = (f"{folder}/x.{ending}" for ending in ("wav", "csv", "npy"))
            np.savetxt(csv, track, delimiter=",", header="time_s,f0_hz", comments="")
            own = ("pitch=f0/given", f"f0.file={csv}", "complex=true", f"rate_hz={rate_hz}")
            options = [f"--set={setting}" for setting in (*own, *self.settings)]
            for part in (sound.real, sound.imag):
                sf.write(wav, part, RATE, "FLOAT")
                subprocess.run([PROGRAM, "run", self.graph, wav, "-o", npy, *options], check=True)
                parts.append(np.load(npy)[:, self.harmonic - 1])
        return np.asarray(np.abs(parts[0] + 1j * parts[1]) / 2, dtype=np.float64)

    def gains(self, f0: Floats, told: Floats) -> Floats:
        """For each F0, the gain of each harmonic near the measured one, which is in the middle."""
        numbers = self.harmonic + np.arange(-NEIGHBOURS, NEIGHBOURS + 1)
        hz = np.outer(f0, numbers)
        exists = (hz > 0) & (hz < RATE / 2)
        size = round(self.settle_s * RATE)
        tones = np.exp(2j * np.pi / RATE * np.outer(hz[exists], np.arange(size)))
        edges = np.r_[0, np.cumsum(exists.sum(axis=1))] * size / RATE
        track = np.column_stack([np.repeat(edges, 2)[1:-1], np.repeat(told, 2)])
        track = np.vstack([track, [edges[-1] + 1, told[-1]]])
        gains = np.zeros(hz.shape)
        gains[exists] = self.respond(tones.ravel(), track, RATE / size)
        return gains

    def rise_ms(self, f0: float, told: float) -> float:
        """From 10% to 90% of the response to the harmonic's onset."""
        n = np.arange(3 * round(self.settle_s * RATE))
        onset = np.exp(2j * np.pi * self.harmonic * f0 / RATE * n) * (n >= len(n) // 3)
        step = self.respond(onset, np.array([[0, told]]), RATE)

        def crossing(level: float) -> float:
            after = int(np.argmax(step >= level))
            return float(after - (step[after] - level) / (step[after] - step[after - 1]))

        return 1000 / RATE * (crossing(0.9 * step[-1]) - crossing(0.1 * step[-1]))


def measures(gains: Floats) -> dict[str, Floats]:
    """Section 4.2, in dB. His SIR counts the harmonic itself as interference; the true one not."""
    target = gains[:, NEIGHBOURS]
    others = np.sum(np.delete(gains, NEIGHBOURS, axis=1) ** 2, axis=1)
    power = target**2 + others
    depth_squared = np.sum(gains[:, 1:] * gains[:, :-1], axis=1) / power
    with np.errstate(divide="ignore"):
        return {
            "gain_db": 20 * np.log10(target),
            "sir_db": 10 * np.log10(target**2 / power),
            "true_sir_db": 10 * np.log10(target**2 / others),
            "depth_db": 10 * np.log10(depth_squared),
            "am_index": depth_squared,
        }


def main() -> None:
    parser = argparse.ArgumentParser(prog="filter-measures", description=__doc__)
    add = parser.add_argument
    add("graph", nargs="?", default=Design.graph)
    add("-s", "--set", action="append", default=[], metavar="KEY=VALUE", help="a setting")
    add("--harmonic", type=int, default=Design.harmonic, help="which is measured (default 3)")
    add("--f0", nargs=3, type=float, default=[50, 550, 10], metavar=("FROM", "TO", "STEP"))
    add("--f0-error-hz", type=float, default=0, help="how far off the demodulator's F0 is")
    add("--settle-s", type=float, default=Design.settle_s, help="more than the filter's length")
    args = parser.parse_args()
    low, high, step = args.f0
    if not (0 < low <= high and step > 0 and 0 < args.harmonic * high < RATE / 2):
        parser.error(f"expected a rising range of F0 that keeps the harmonic under {RATE // 2} Hz")
    design = Design(args.graph, args.set, args.harmonic, args.settle_s)
    f0 = np.arange(low, high + step / 2, step, dtype=np.float64)
    told = f0 + args.f0_error_hz
    try:
        table = {"f0_hz": f0} | measures(design.gains(f0, told))
        table["rise_ms"] = np.array([design.rise_ms(*pair) for pair in zip(f0, told, strict=True)])
    except subprocess.CalledProcessError as error:
        sys.exit(error.returncode)  # the program has said why
    rows = np.column_stack(list(table.values()))
    np.savetxt(sys.stdout, rows, "%.4g", ",", header=",".join(table), comments="")


if __name__ == "__main__":
    main()
