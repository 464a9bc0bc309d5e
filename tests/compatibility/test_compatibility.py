"""What was released keeps working. Run as a script, this adds new names to public-names.txt."""

import json
import os
import re
import subprocess
from pathlib import Path

import numpy as np
import pytest
import soundfile as sf
from program import ROOT, tonotope

HERE = Path(__file__).parent
NAMES = HERE / "public-names.txt"
COMMANDS = ("run", "check", "list", "describe", "test", "draw", "compare", "live", "new-node")


def current_names():
    """For lines such as "node gain parameters", the names that the program has now."""
    names = {}
    listed = json.loads(tonotope("list", "--json").stdout)
    for sort in ("node", "graph"):
        for name in (entry["name"] for entry in listed[f"{sort}s"]):
            if name.startswith("parts/") and f"graph {name} outputs" not in frozen_names():
                continue  # a part from after release 0.2 is not promised
            described = json.loads(tonotope("describe", name, "--json").stdout)
            for part in ("inputs", "outputs", "parameters"):
                names[f"{sort} {name} {part}"] = [thing["name"] for thing in described[part]]
    for command in COMMANDS:
        options = re.findall(r"^  (-[-\w,]+)", tonotope(command, "--help").stdout, re.M)
        names[f"command {command} options"] = ",".join(options).split(",")
    return {key: found for key, found in names.items() if found}


def frozen_names():
    lines = (line.split(": ") for line in NAMES.read_text().splitlines())
    return {key: names.split() for key, names in lines}


def idle_parameters():
    idle = {}
    for line in (HERE / "release-0.2/idle-parameters.txt").read_text().splitlines():
        graphs, _, names = line.partition(": ")
        for graph in graphs.split() if names else ():
            idle.setdefault(graph, set()).update(names.split())
    return idle


def test_no_public_name_is_lost_and_ports_keep_their_order():
    current = current_names()
    idle = {f"graph {graph} parameters": names for graph, names in idle_parameters().items()}
    for key, frozen in frozen_names().items():
        assert set(frozen) - set(current.get(key, [])) == idle.get(key, set()), key
        if key.endswith(("inputs", "outputs")):
            assert current[key][: len(frozen)] == frozen, key


@pytest.mark.parametrize("graph", idle_parameters())
def test_a_parameter_that_is_no_longer_listed_is_still_accepted(graph):
    described = json.loads(tonotope("describe", "parts/map", "--json").stdout)["parameters"]
    values = {parameter["name"]: parameter["default"] for parameter in described}
    values |= {"maxima": 4, "analysis_rate_hz": 700, "microphone": [[100, 0], [8000, 0]]}
    values |= {"array_size": 22, "seed": 2, "shift_mm": 1, "spread_db": 4, "follow_up_order": 2}
    values |= {"base_level": 0.05, "saturation_level": 2}
    values |= {"vocoder": "vocoders/sine", "band_edges_hz": [200, 7000], "electrodes": [1]}
    for name in idle_parameters()[graph] - {"shape"}:  # of which 0.2 refused every value
        tonotope("check", graph, "-s", f"{name}={json.dumps(values[name])}")


def test_a_part_that_is_not_promised_says_so():
    bases = ("bands", "extractor", "nerve-model", "processor")  # of release 0.2, with no outputs
    folder = ROOT / "graphs/parts"
    for file in folder.rglob("*.yaml"):
        name = file.relative_to(folder).with_suffix("").as_posix()
        is_promised = name in bases or f"graph parts/{name} outputs" in frozen_names()
        assert ("not promised" in file.read_text()) != is_promised, name


def test_every_name_is_on_the_list():
    frozen = frozen_names()
    new = [key for key, names in current_names().items() if set(names) - set(frozen.get(key, []))]
    assert not new, "see docs/compatibility.md"


@pytest.fixture(params=["version-1/include", "../../core/include"], ids=["binary", "source"])
def headers(request):
    """A plugin built against the frozen headers is one that a user built with release 0.1."""
    return HERE / request.param


def build_plugin(compiler, standard, headers, *sources):
    flags = ("-Wall", "-Werror", "-shared", "-fPIC", "-fvisibility=hidden", f"-I{headers}")
    files = [HERE / "version-1" / source for source in sources]
    subprocess.run([compiler, f"-std={standard}", *flags, *files, "-o", "old.so"], check=True)
    return os.environ | {"TONOTOPE_NODE_PATH": os.getcwd()}


def test_version_1_files_and_c_plugin_work(headers):
    env = build_plugin("cc", "c11", headers, "negate.c")
    assert tonotope("test", HERE / "version-1", env=env).stdout.endswith("3 passed, 0 failed\n")


def test_version_1_kit_plugins_work(headers):
    env = build_plugin("c++", "c++20", headers, "clip.cpp", "tour.cpp")
    Path("g.yaml").write_text(
        """
        version: 1
        inputs: {audio: audio}
        nodes:
          known: {type: calibrate, in: audio, full_scale_db_spl: 101}
          tour:  {type: tour, in: known, bin: 2, scale: [[0.5]]}
          clip:  {type: clip, in: audio, limit: 0.25}
        outputs: {tour: tour, clip: clip}
        """
    )
    tone = np.cos(2 * np.pi * 2 * np.arange(170) / 16)
    sf.write("tone.wav", tone, 16000, "FLOAT")
    tonotope("run", "g.yaml", "tone.wav", "-o", "tour.npy", "-o", "clip=clip.npy", env=env)
    # A cosine on a bin of 16 points has the size 8 there.
    assert np.load("tour.npy")[:, 0] == pytest.approx([0.5 * 8] * 10)
    assert np.load("clip.npy")[:, 0] == pytest.approx(np.clip(tone, -0.25, 0.25), abs=1e-7)
    assert re.search(
        "full scale +101 dB SPL", tonotope("run", "g.yaml", "tone.wav", env=env).stdout
    )


if __name__ == "__main__":
    merged = frozen_names() if NAMES.exists() else {}
    for key, names in current_names().items():
        merged[key] = list(dict.fromkeys(merged.get(key, []) + names))
    NAMES.write_text("".join(f"{key}: {' '.join(merged[key])}\n" for key in sorted(merged)))
