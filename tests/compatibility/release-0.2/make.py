"""Made sound.wav, stored/ and expected/. It needs the program and the package of release 0.2:

TONOTOPE_PROGRAM=... PYTHONPATH=tests/support:tests/compatibility python THIS_FILE
"""

import json
import os
import pickle
import shutil
import tempfile
from functools import cache
from pathlib import Path

import frozen_results as frozen
import numpy as np
import soundfile as sf
import tonotope as package
import yaml
from frozen_results import FROZEN
from program import attempt, tonotope
from tonotope import networks

RATE = 16000
ONE_EAR = "ace cis cis-time-domain f0mod hsse hsse-phase harmonic harmonic-live hires120"
STRATEGIES = [
    *(f"{name} sound.wav" for name in [*ONE_EAR.split(), "channel-vocoder"]),
    *(f"{name} sound.wav -s sample_rate_hz=48000" for name in ("hdcis", "fsp", "fs4")),
    *("bilateral ears.wav", "directional ears.wav", "pulse-train"),
]


def store_files():
    # Noise alone comes first, as a denoiser needs it. Then a voice joins in and glides upwards.
    random, times = np.random.default_rng(2), np.arange(round(0.35 * RATE)) / RATE
    phase = 2 * np.pi * np.cumsum(140 + 100 * times) / RATE
    voice = sum(np.sin(k * phase + k * k) / k for k in range(1, 40))
    sound = 0.03 * voice * np.clip(100 * (times - 0.12), 0, 1) + random.normal(0, 0.002, len(times))
    sf.write("sound.wav", sound, RATE, "PCM_16")
    excerpt = sound[3200:3520].astype(np.float32)
    sf.write("excerpt.wav", excerpt, RATE, "PCM_16")

    for command in (
        "ace sound.wav -p own/map.yaml --level 60 --noise pink --snr 10 --seed 1 -o pulses.npy"
        " -o front.agc=agc.npy --save-settings stored/ace-settings.yaml",
        "hdcis sound.wav -s sample_rate_hz=48000 -s m_levels_ua=500 -o pulses.npy"
        " --save-settings stored/hdcis-settings.yaml",
        "listener/hear sound.wav -s t_levels=145 -s c_levels=190 -s fibres=400"
        " -o loudness=loudness.npy --save-settings stored/hear-settings.yaml",
        "ace excerpt.wav -p own/map.yaml -o stored/pulses.csv -o stored/pulses.seq.csv",
    ):
        tonotope("run", *command.split())

    def weights(*shape):
        return random.normal(size=shape)

    layers = {
        "state": networks.gru(50 * weights(12, 22), weights(12), weights(12, 4) / 4, weights(12)),
        "gains": networks.dense(weights(22, 4), weights(22), "sigmoid"),
        "gated": networks.product(["gains", "x"]),
    }
    networks.save("stored/gate.network", {"x": 22}, layers)

    graph = package.Graph(
        "ace",
        RATE,
        params={"maxima": 6, "implant.loudness.q": 30},
        outputs=["pulses", "implant.magnitudes", "front.agc"],
        after={"envelopes": {"type": "low-pass", "cutoff_hz": 50}},
    )
    result = package.run("ace", excerpt, RATE, params={"maxima": 4})
    result.compute("magnitudes")  # the other outputs are computed when the pickle is read
    for name, thing in (("graph", graph), ("result", result)):
        Path(f"stored/{name}.pickle").write_bytes(pickle.dumps(thing, protocol=4))


@cache
def described(name):
    return json.loads(tonotope("describe", name, "--json").stdout)


def nodes_of(graph):
    file = yaml.safe_load(Path(described(graph)["file"]).read_text())
    return (nodes_of(file["base"]) if "base" in file else {}) | file.get("nodes", {})


def defaults_of(name):
    return {each["name"]: each.get("default") for each in described(name)["parameters"]}


def inner_nodes(graph, values, prefix=""):
    """Each node's path and its type or graph, at any depth. That of an unset stage is None."""
    for name, node in nodes_of(graph).items():
        source = node.get("type") or node["graph"]
        if source.startswith("$"):
            source = (defaults_of(graph) | values)[source[1:]]
        yield prefix + name, source
        if source and "graph" in node:
            yield from inner_nodes(source, values, f"{prefix}{name}.")


def those_that_work(items, works):
    """Halves the list until each item that fails stands alone."""
    if works(items):
        return items
    halves = items[: len(items) // 2], items[len(items) // 2 :]
    return [] if len(items) == 1 else [x for half in halves for x in those_that_work(half, works)]


def wires_of(arguments):
    graph = arguments.split()[0]
    outputs = [port["name"] for port in described(graph)["outputs"]]
    names = [*outputs, *(port["name"] for port in described(graph)["inputs"])]
    for path, source in inner_nodes(graph, defaults_of(graph)):
        ports = described(source)["outputs"] if source else []
        names += [path, *(f"{path}.{port['name']}" for port in ports)]

    def can_be_saved(some):
        saves = [f"-o{name}={i}.npy" for i, name in enumerate(some)]
        return attempt("run", *arguments.split(), *saves).returncode == 0

    # The one port of a node is seldom named, and would double the list.
    names = [name for name in dict.fromkeys(names) if not name.endswith(".out")]
    found = frozen.run(arguments, those_that_work(names, can_be_saved))
    listed = tonotope("check", graph).stdout.splitlines()
    assert {line.split()[0] for line in listed if line} - set(found) == {"wire", "output"}
    alike = {}
    for name, result in found.items():
        alike.setdefault(tuple(result), []).append(name)
    kinds = {name: result[0] for name, result in found.items()}
    return {
        "wires": {" ".join(names): result for result, names in alike.items()},
        "outputs": outputs,
        "refused by in": [name for name in outputs if name not in nodes_of(graph)],
        "softer": frozen.with_softer_wires(arguments, kinds, outputs),
    }


def settings_of(arguments):
    """For each node, the settings that restate the values in force, and so change nothing."""
    graph, *options = [word for word in arguments.split() if not word.endswith(".wav")]

    def resolved(settings=()):
        words = [f"-s{key}={json.dumps(value)}" for key, value in settings]
        return attempt("check", graph, *options, *words, "--resolved").stdout

    plain = resolved()
    flat = yaml.safe_load(plain)["nodes"]
    given = defaults_of(graph) | ({"sample_rate_hz": 48000} if options else {})
    for path, source in inner_nodes(graph, given):
        inside = [v for k, v in flat.items() if f"{k}/".startswith(path.replace(".", "/") + "/")]
        if not inside:
            continue
        values = defaults_of(source) | given
        for node in inside:
            values |= node
        tried = [(f"{path}.{key}", values[key]) for key in defaults_of(source)]
        # Tables and files would make the list long, and tie it to one machine.
        tried = [(k, v) for k, v in tried if isinstance(v, int | float | str) and str(v)[0] != "/"]
        if kept := those_that_work(tried, lambda some: resolved(some) == plain):
            yield path, {key.rsplit(".")[-1]: value for key, value in kept}


def all_settings():
    """Strategies share most nodes, so each is listed once, under the strategies that have it."""
    users = {}
    for arguments in STRATEGIES:
        for path, values in settings_of(arguments):
            users.setdefault((path, json.dumps(values)), []).append(arguments.split()[0])
    table = {}
    for (path, values), graphs in users.items():
        table.setdefault(" ".join(graphs), {})[path] = json.loads(values)
    return table


def as_json(value, levels):
    """Puts each entry of the outer levels on a line of its own."""
    if not levels or not isinstance(value, dict):
        return json.dumps(value, separators=(",", ":"))
    lines = (f"{json.dumps(key)}:{as_json(each, levels - 1)}" for key, each in value.items())
    return "{\n" + ",\n".join(lines) + "\n}"


def main():
    assert package.__version__ == "0.2.0" and "0.2.0" in tonotope("--version").stdout
    shutil.copytree(FROZEN / "own", "own")
    Path("stored").mkdir()
    store_files()
    shutil.copytree("stored", FROZEN / "stored", dirs_exist_ok=True)
    shutil.copy("sound.wav", FROZEN)
    frozen.unpack()
    runs = yaml.safe_load(Path("runs.yaml").read_text())
    (FROZEN / "expected").mkdir(exist_ok=True)
    for name, levels, table in (
        ("runs", 2, {arguments: frozen.run(arguments, runs[arguments]) for arguments in runs}),
        ("python", 2, {script: frozen.run_script(script) for script in frozen.SCRIPTS}),
        ("wires", 3, {arguments: wires_of(arguments) for arguments in STRATEGIES}),
        ("settings", 2, all_settings()),
    ):
        (FROZEN / f"expected/{name}.json").write_text(as_json(table, levels) + "\n")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        main()
