"""Writes small valid files for the fuzzers to start from, in a folder for each target."""

import subprocess
import sys
from pathlib import Path

import numpy as np
import soundfile as sf
from scipy.io import savemat
from tonotope import networks

PROGRAM = Path(__file__).resolve().parents[2] / "build/bin/tonotope"
TONE = 0.1 * np.sin(np.arange(160))
SOUNDS = (
    ("WAV", "PCM_16"),
    ("WAV", "FLOAT"),
    ("WAV", "IMA_ADPCM"),
    ("WAVEX", "PCM_24"),
    ("RF64", "PCM_16"),
    ("W64", "PCM_16"),
    ("AIFF", "PCM_16"),
    ("AU", "ULAW"),
    ("CAF", "PCM_16"),
    ("NIST", "PCM_16"),
    ("VOC", "PCM_16"),
    ("FLAC", "PCM_16"),
    ("OGG", "OPUS"),
    ("MP3", "MPEG_LAYER_III"),
)


def save_networks(folder):
    flat = {
        "a": networks.dense(np.eye(2), np.ones(2), "tanh"),
        "b": networks.gru(np.ones((6, 2)), np.ones(6), np.ones((6, 2)), np.ones(6)),
        "c": networks.product(["a", "b"]),
        "d": networks.earlier("c"),
        "e": networks.total(["c", "d"]),
    }
    along_an_axis = {
        "a": networks.taps("x", [0, 2], 16),
        "p": networks.places(16),
        "b": networks.dense(np.ones((2, 3)), np.ones(2), "sigmoid", ["a", "p"]),
        "c": networks.drift(np.full((2, 5), 0.2), "b", "a"),
        "d": networks.largest("c"),
        "e": networks.join(["c", "d"]),
    }
    networks.save(folder / "flat", {"x": 2}, flat)
    networks.save(folder / "axis", {"x": 20}, along_an_axis)


def main(root):
    for target in ("npy", "sequence", "network", "mat", "sound"):
        (root / target).mkdir(parents=True, exist_ok=True)
    for container, coding in SOUNDS:
        sf.write(root / f"sound/{container}-{coding}", TONE, 16000, coding, format=container)
    sf.write(root / "short.wav", TONE[:40], 16000)
    saved = (
        "envelopes={}/npy/e.npy",
        "envelopes={}/mat/e.mat",
        "{}/mat/p.mat",
        "{}/sequence/p.seq.csv",
    )
    options = [f"--output={file.format(root)}" for file in saved]
    subprocess.run([PROGRAM, "run", "ace", root / "short.wav", *options], check=True)
    savemat(
        root / "mat/struct.mat", {"r": {"data": np.eye(2) * 1j, "kind": "values", "rate_hz": 9}}
    )
    savemat(root / "mat/pulses.mat", {"time_s": [0, 1.0], "electrode": [1, 2], "current_ua": 200})
    save_networks(root / "network")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
