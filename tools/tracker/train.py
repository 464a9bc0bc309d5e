"""Trains f0/tracker's network on seeded synthetic scenes, and writes its weights."""

import argparse
import multiprocessing
import subprocess
import tempfile
from pathlib import Path

import jax
import jax.numpy as jnp
import network
import numpy as np
import optax
import soundfile as sf
import sounds
from jax import Array
from numpy.typing import NDArray

ROOT = Path(__file__).resolve().parents[2]
SCENES_IN_A_BATCH, FRAMES_IN_A_CROP = 10, 60
SCENES_IN_A_SHARD = 250

Shard = tuple[NDArray[np.float16], NDArray[np.float32]]


def make_shard(seed: int) -> Shard:
    """For some scenes, the real nodes' evidence, and the F0 that each head should give."""
    rng = np.random.default_rng(seed)
    talkers = [sounds.source(rng, "speech")[0] for _ in range(60)]
    evidence, truth = [], []
    newest_ms = 10 * np.arange(1, sounds.TRACK // 10 + 1)
    instants = np.subtract.outer(newest_ms, network.LAGS_MS).astype(int)
    with tempfile.TemporaryDirectory() as folder:
        outputs = [f"--output={wire}={folder}/{wire}.npy" for wire in ("short", "long")]
        command = [f"{ROOT}/build/bin/tonotope", "run", "parts/pitch-evidence", f"{folder}/in.wav"]
        for _ in range(SCENES_IN_A_SHARD):
            sound, f0 = sounds.scene(rng, talkers)
            sf.write(command[-1], sound, sounds.RATE, "FLOAT")
            subprocess.run(command + outputs, check=True)
            both = [np.load(f"{folder}/{wire}.npy") for wire in ("short", "long")]
            evidence.append(np.hstack(both).astype(np.float16))
            truth.append(f0[instants.clip(0)] * (instants >= 0))
    return np.array(evidence), np.array(truth, np.float32)


def loss(weights: network.Weights, evidence: Array, f0: Array) -> Array:
    """Cross-entropy against a narrow Gaussian, so that a parabola finds F0 between candidates."""
    place = network.PER_OCTAVE * jnp.log2(jnp.maximum(f0, 1) / network.FIRST_HZ)
    near = jax.nn.softmax(-(((jnp.arange(network.CANDIDATES) - place[..., None]) / 0.55) ** 2) / 2)
    voiced = (f0 > 0)[..., None]
    target = jnp.concatenate([near * voiced, ~voiced], -1)
    errors = -(target * jax.nn.log_softmax(network.logits(weights, evidence))).sum(-1)
    # The first frames lack a past.
    return (errors[4:] * jnp.array([0.25, 0.25, 0.5])).sum(-1).mean()


def train(shards: list[Shard], steps: int) -> network.Weights:
    schedule = optax.warmup_cosine_decay_schedule(0, 0.012, steps // 40, steps, 1e-4)
    optimiser = optax.chain(
        optax.clip_by_global_norm(1), optax.adamw(schedule, b2=0.99, weight_decay=0.01)
    )

    def update(
        weights: network.Weights, state: optax.OptState, evidence: Array, f0: Array
    ) -> tuple[network.Weights, optax.OptState, Array]:
        value, slopes = jax.value_and_grad(loss)(weights, evidence, f0)
        changes, state = optimiser.update(slopes, state, weights)
        return optax.apply_updates(weights, changes), state, value

    compiled = jax.jit(update)
    rng = np.random.default_rng(0)
    weights = network.initial_weights(0)
    state, losses = optimiser.init(weights), []
    for step in range(1, steps + 1):
        ends = (len(shards), SCENES_IN_A_SHARD, sounds.TRACK // 10 - FRAMES_IN_A_CROP + 1)
        picks = rng.integers(ends, size=(SCENES_IN_A_BATCH, 3))
        batch = [
            np.stack([shards[s][part][i, at : at + FRAMES_IN_A_CROP] for s, i, at in picks], 1)
            for part in (0, 1)
        ]
        weights, state, value = compiled(weights, state, batch[0].astype(np.float32), batch[1])
        losses.append(float(value))
        if step % 500 == 0:
            print(f"step {step}: loss {np.mean(losses[-500:]):.3f}", flush=True)
    return weights


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--shards", type=int, default=10, help="of 250 scenes (default 10)")
    parser.add_argument("--steps", type=int, default=3500)
    parser.add_argument("--output", type=Path, default=ROOT / "graphs/f0/tracker-weights.csv")
    args = parser.parse_args()
    with multiprocessing.get_context("spawn").Pool() as pool:
        shards = pool.map(make_shard, range(args.shards), 1)
    print("scenes are made", flush=True)
    weights = network.as_used(train(shards, args.steps))
    numbers = np.concatenate([np.ravel(weights[name]) for name in network.SHAPES])
    header = "# Written by scripts/train-tracker, in the order of tools/tracker/network.py\nweight"
    np.savetxt(args.output, numbers, "%.5g", header=header, comments="")


if __name__ == "__main__":
    main()
