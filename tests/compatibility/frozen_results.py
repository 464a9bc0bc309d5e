"""Runs the files of release-0.2 and sums up the results, both to store them and to compare them."""

import os
import pickle
import runpy
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import soundfile as sf
import yaml
from program import tonotope
from scipy.io import loadmat

FROZEN = Path(__file__).resolve().parent / "release-0.2"
UNCHANGED = {"type": "delay", "frames": 0}  # takes a wire of any kind
SOFTER = {"type": "gain", "gain_db": -0.2}


def unpack():
    """Copies the frozen files into the current folder, with the sounds that they name."""
    shutil.copytree(FROZEN, ".", dirs_exist_ok=True)
    sound, rate = sf.read("sound.wav", dtype="int16")
    sf.write("ears.wav", np.column_stack([sound, np.roll(sound, 5) // 2]), rate)
    Path("examples").mkdir(exist_ok=True)
    shutil.copy("sound.wav", "examples/speech.wav")


def summary(values):
    """The shape and some weighted means: one for each of up to 8 columns, or else for 4 groups."""
    values = np.asarray(values).reshape(len(values), -1)
    parts = [values.real, values.imag] if np.iscomplexobj(values) else [values]
    # Negative values count half and late frames most, so that a change of sign or of time shows.
    sizes = sum(np.maximum(part, -part / 2) for part in parts)
    means = np.linspace(0, 2, len(values)) @ sizes / len(values)
    width = len(means)
    groups = np.array_split(means * np.linspace(1, 2, width), width if width <= 8 else 4)
    return [*values.shape, *(float(f"{group.mean():.5g}") for group in groups)]


def run(arguments, wires):
    """For each wire, its kind, its rate and its summary."""
    saves = [f"-o{wire}={i}.{end}" for i, wire in enumerate(wires) for end in ("mat", "npy")]
    tonotope("run", *arguments.split(), *saves)
    found = {}
    for i, wire in enumerate(wires):
        facts = loadmat(f"{i}.mat", variable_names=["kind", "rate_hz"], squeeze_me=True)
        found[wire] = [facts["kind"], round(facts["rate_hz"], 3), *summary(np.load(f"{i}.npy"))]
    return found


def run_variant(arguments, wires, **keys):
    """Runs a graph that has these keys, and the first of the arguments as its base."""
    base, *rest = arguments.split()
    graph = {"version": 1, "base": base, **keys}
    Path("variant.yaml").write_text(yaml.safe_dump(graph, sort_keys=False))
    return run(" ".join(["variant.yaml", *rest]), wires)


def read_by_nodes(arguments, wires):
    """What a node gets that has the wire under `in`."""
    nodes = {f"reader{i}": UNCHANGED | {"in": wire} for i, wire in enumerate(wires)}
    return dict(zip(wires, run_variant(arguments, nodes, nodes=nodes).values(), strict=True))


def read_by_stages(arguments, wires):
    """What a stage gets that is put `after` the wire."""
    stages = ["after." + wire.replace(".", "-") for wire in wires]
    found = run_variant(arguments, stages, after={wire: dict(UNCHANGED) for wire in wires})
    return dict(zip(wires, found.values(), strict=True))


def with_softer_wires(arguments, kinds, outputs):
    """The outputs, with a small loss after every name of an amplitude."""
    amplitudes = ("audio", "envelopes", "magnitudes")
    stages = {wire: dict(SOFTER) for wire, kind in kinds.items() if kind in amplitudes}
    return run_variant(arguments, outputs, after=stages)


def manual():
    names = runpy.run_path("python/manual.py")
    pulses = ("result", "noisy", "backwards", "squared", "cubed", "same", "voiced", "smooth")
    return {
        **{name: names[name] for name in ("magnitudes", "f0", "agc", "envelopes", "whole")},
        **{name: names[name]["pulses"] for name in pulses},
        "f0.times": names["f0"].times,
        "backwards.sound": names["backwards"]["sound"],
    }


def tutorial():
    return {"pulses": runpy.run_path("python/tutorial.py")["result"]["pulses"]}


def cookbook():
    runpy.run_path("python/cookbook.py")
    runpy.run_path("cookbook/onnx_stage.py")
    tonotope("run", "ace", "sound.wav", "-o", "envelopes=envelopes.npy")
    runpy.run_path("cookbook/smear-envelopes.py")
    tonotope("run", "ace", "-i", "envelopes=smeared.npy", "-o", "fed.npy")
    command = [sys.executable, "-m", "tonotope", "run", "cookbook/python/sharper.yaml", "sound.wav"]
    env = os.environ | {"TONOTOPE_NODE_PATH": "cookbook/python"}
    subprocess.run([*command, "-o", "sharper.npy"], check=True, env=env)
    return {name: np.load(f"{name}.npy") for name in ("inhibited", "masked", "fed", "sharper")}


def pickles():
    graph, result = (
        pickle.loads(Path(f"stored/{name}.pickle").read_bytes()) for name in ("graph", "result")
    )
    return {
        **{f"graph.{name}": signal for name, signal in graph.run("sound.wav").items()},
        **{f"result.{name}": signal for name, signal in result.items()},
    }


SCRIPTS = {script.__name__: script for script in (manual, tutorial, cookbook, pickles)}


def run_script(name):
    """Runs it in a process of its own, since the types of node that it names would stay here."""
    env = os.environ | {"PYTHONPATH": os.pathsep.join(filter(None, sys.path))}
    subprocess.run([sys.executable, __file__, name], check=True, env=env)
    return {key: summary(values) for key, values in np.load("found.npz").items()}


if __name__ == "__main__":
    np.savez("found.npz", **SCRIPTS[sys.argv[1]]())
