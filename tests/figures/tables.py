"""Prints the measured tables of docs/papers.md and docs/pitch.md; or those that are named."""

import sys

import correlation_network
import lee
import pitch_scores
from program import SHARED

PAPERS = {
    "lee": [lee.synthetic, lee.recorded],
    "correlation-network": [
        correlation_network.exact_period,
        correlation_network.imperfect_input,
        correlation_network.spectrum_of_each_voice,
        correlation_network.two_periods,
        correlation_network.interaural,
    ],
}
SCORES = {"estimators": pitch_scores.estimator_table}


def can_run(group):
    return not group.__name__.startswith("recorded") or (SHARED / "data").is_dir()


def rows_of(name):
    if name in SCORES:
        return list(SCORES[name]()) if (SHARED / "data").is_dir() else [["needs the recordings"]]
    figures = [figure for group in PAPERS[name] if can_run(group) for figure in group()]
    marked = [[f.what, f.paper, f.ours + ("" if f.holds else " (FAILS)")] for f in figures]
    return [["what", "paper", "ours"], *marked]


if __name__ == "__main__":
    for name in sys.argv[1:] or [*PAPERS, *SCORES]:
        header, *rows = rows_of(name)
        print(f"\n{name}\n")
        for row in (header, ["---"] * len(header), *rows):
            print(f"| {' | '.join(row)} |")
