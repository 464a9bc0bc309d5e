"""The tracker's network, as nodes/networks/pitch_network.cpp computes it."""

import jax
import jax.numpy as jnp
import numpy as np
from jax import Array

Weights = dict[str, Array]

# The layout of nodes/dsp/evidence_layout.hpp.
PER_OCTAVE, CANDIDATES, SPECTRUM_ROW, PERIOD_ROW, LEVELS = 24, 112, 208, 160, 4
FIRST_HZ = 45.5
WIDTH = 2 * SPECTRUM_ROW + PERIOD_ROW + LEVELS

HARMONICS = (0.5, 1, 1.5, 2, 2.5, 3, 3.5, 4, 5, 6, 7, 8)
SHIFTS = [round(PER_OCTAVE * np.log2(2 * k)) for k in HARMONICS]
ROWS = [row + shift for row in (0, SPECTRUM_ROW) for shift in SHIFTS]
ROWS += [2 * SPECTRUM_ROW + PER_OCTAVE * octave for octave in range(3)]
LAGS_MS = (12.75, 22.75, 32.75)  # of the instant that each head describes

HIDDEN, STATE, SPREAD, JUDGE = 24, 16, 5, 16
SHAPES = {  # in the order of the weights file; a layer that has biases ends its rows with them
    "see": (HIDDEN, 2 * len(ROWS) + 1),
    "see_context": (HIDDEN, 2 * LEVELS + 1),
    "spread": (STATE, SPREAD),
    "propose": (STATE, HIDDEN + STATE),
    "propose_context": (STATE, STATE + 1),
    "keep": (STATE, HIDDEN),
    "keep_context": (STATE, STATE + 1),
    "score": (len(LAGS_MS), HIDDEN + STATE),
    "judge": (JUDGE, STATE + 2 * LEVELS + 1),
    "unvoiced": (len(LAGS_MS), JUDGE + 1),
}


def initial_weights(seed: int) -> Weights:
    rng = np.random.default_rng(seed)
    weights = {name: rng.normal(0, shape[1] ** -0.5, shape) for name, shape in SHAPES.items()}
    weights["see"] *= 3
    weights["see"] -= weights["see"].mean(axis=1, keepdims=True)
    weights["spread"] = np.outer(
        rng.uniform(0.2, 3, STATE), -np.abs(np.arange(SPREAD) - SPREAD // 2)
    )
    return {name: jnp.asarray(array, jnp.float32) for name, array in weights.items()}


def as_used(weights: Weights) -> Weights:
    """Each state spreads by weights that sum to 1, which keeps it bounded."""
    return weights | {"spread": jax.nn.softmax(weights["spread"])}


def affine(layer: Array, x: Array) -> Array:
    return x @ layer[:, :-1].T + layer[:, -1]


def logits(weights: Weights, evidence: Array) -> Array:
    """From (time, batch, 2 WIDTH) to (time, batch, head, candidate); the last is "unvoiced"."""
    w = as_used(weights)
    rows = [evidence[..., start + row :][..., :CANDIDATES] for start in (0, WIDTH) for row in ROWS]
    rows.append(jnp.broadcast_to(jnp.linspace(-1, 1, CANDIDATES), rows[0].shape))
    levels = jnp.concatenate([evidence[..., WIDTH - LEVELS : WIDTH], evidence[..., -LEVELS:]], -1)
    context = affine(w["see_context"], levels)[..., None, :]
    hidden = jnp.maximum(jnp.stack(rows, -1) @ w["see"].T + context, 0)

    def step(state: Array, now: tuple[Array, Array]) -> tuple[Array, Array]:
        padded = jnp.pad(state, ((0, 0), (SPREAD // 2, SPREAD // 2), (0, 0)))
        moved = sum(padded[:, i : i + CANDIDATES] * w["spread"][:, i] for i in range(SPREAD))
        best = state.max(axis=1, keepdims=True)
        proposed = now[0] + moved @ w["propose"][:, HIDDEN:].T + affine(w["propose_context"], best)
        kept = 0.5 + 0.5 * jax.nn.soft_sign(now[1] + affine(w["keep_context"], best))
        state = kept * moved + (1 - kept) * jnp.clip(proposed, 0, 8)
        return state, state

    drives = (hidden @ w["propose"][:, :HIDDEN].T, hidden @ w["keep"].T)
    _, states = jax.lax.scan(step, jnp.zeros_like(drives[0][0]), drives)
    scores = hidden @ w["score"][:, :HIDDEN].T + states @ w["score"][:, HIDDEN:].T
    judged = jnp.maximum(affine(w["judge"], jnp.concatenate([states.max(axis=2), levels], -1)), 0)
    return jnp.concatenate([scores.swapaxes(2, 3), affine(w["unvoiced"], judged)[..., None]], -1)
