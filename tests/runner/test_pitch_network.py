"""The small tracker's network, which skips its zeros, against the same layers in plain NumPy."""

import numpy as np
import pytest
from program import ROOT, SPEECH, tonotope

CANDIDATES, HIDDEN, STATE, SPREAD, LEVELS = 112, 24, 16, 5, 4
SHIFTS = [round(24 * np.log2(2 * k)) for k in (0.5, 1, 1.5, 2, 2.5, 3, 3.5, 4, 5, 6, 7, 8)]
ROWS = [start + shift for start in (0, 208) for shift in SHIFTS] + [416, 440, 464]
SHAPES = [(HIDDEN, 2 * len(ROWS) + 1), (HIDDEN, 2 * LEVELS + 1), (STATE, SPREAD)]
SHAPES += [(STATE, HIDDEN + STATE), (STATE, STATE + 1), (STATE, HIDDEN), (STATE, STATE + 1)]
SHAPES += [(3, HIDDEN + STATE), (16, STATE + 2 * LEVELS + 1), (3, 17)]


def layers():
    flat = np.loadtxt(ROOT / "graphs/f0/tracker-weights.csv", comments=("#", "weight"))
    parts = np.split(flat, np.cumsum(np.prod(SHAPES, axis=1))[:-1])
    return [part.reshape(shape) for part, shape in zip(parts, SHAPES, strict=True)]


def affine(layer, *inputs):
    return layer @ np.concatenate([*inputs, [1]])


def network(short, long):
    """The last head's scores in each frame. The last of them is that of no voice."""
    see, see_bias, spread, propose, propose_bias, keep, keep_bias, score, judge, unvoiced = layers()
    state = np.zeros((CANDIDATES, STATE))
    for windows in zip(short, long, strict=True):
        rows = [window[row : row + CANDIDATES] for window in windows for row in ROWS]
        seen = np.column_stack([*rows, np.linspace(-1, 1, CANDIDATES)])
        levels = [window[-LEVELS:] for window in windows]
        hidden = np.maximum(seen @ see.T + affine(see_bias, *levels), 0)
        padded, best = np.pad(state, ((SPREAD // 2, SPREAD // 2), (0, 0))), state.max(axis=0)
        moved = sum(padded[i : i + CANDIDATES] * spread[:, i] for i in range(SPREAD))
        proposed = np.hstack([hidden, moved]) @ propose.T + affine(propose_bias, best)
        gate = hidden @ keep.T + affine(keep_bias, best)
        kept = (1 + gate / (1 + abs(gate))) / 2
        state = kept * moved + (1 - kept) * np.clip(proposed, 0, 8)
        judged = np.maximum(affine(judge, state.max(axis=0), *levels), 0)
        yield np.append(np.hstack([hidden, state]) @ score[-1], affine(unvoiced, judged)[-1])


@pytest.mark.parametrize("simd", [None, "sse4", "scalar"])
def test_the_scores_are_those_of_the_plain_layers(simd, monkeypatch):
    if simd:
        monkeypatch.setenv("TONOTOPE_SIMD", simd)
    wires = ["evidence.short", "evidence.long", "scores", "scores.voicing"]
    outputs = [f"--output={wire}={i}.npy" for i, wire in enumerate(wires)]
    tonotope("run", "f0/tracker", SPEECH, "--set=min_hz=46", "--set=max_hz=1100", *outputs)
    short, long, scores, voicing = (np.load(f"{i}.npy") for i in range(len(wires)))
    expected = np.array(list(network(short, long)))
    odds = np.exp(expected - expected.max(axis=1, keepdims=True))
    # Digital silence and the first frame are unvoiced by rule.
    judged = np.flatnonzero(long.any(axis=1))[1:]
    assert len(judged) > 100
    assert abs(scores[judged] - expected[judged, :-1]).max() < 1e-4
    # The node leaves out odds under exp(-9) of the best.
    voiced = 1 - odds[:, -1] / odds.sum(axis=1)
    assert abs(voicing.ravel()[judged] - voiced[judged]).max() < CANDIDATES * np.exp(-9)
