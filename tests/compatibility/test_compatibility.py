"""What was released keeps working. Run as a script, this adds new names to public-names.txt."""

import json
import os
import re
import subprocess
from pathlib import Path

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


def test_no_public_name_is_lost_and_ports_keep_their_order():
    current = current_names()
    for key, frozen in frozen_names().items():
        assert set(frozen) <= set(current.get(key, [])), key
        if key.endswith(("inputs", "outputs")):
            assert current[key][: len(frozen)] == frozen, key


def test_every_name_is_on_the_list():
    frozen = frozen_names()
    new = [key for key, names in current_names().items() if set(names) - set(frozen.get(key, []))]
    assert not new, "see docs/compatibility.md"


def test_version_1_files_and_plugin_work():
    source, headers = HERE / "version-1/negate.c", ROOT / "core/include"
    flags = ("-std=c11", "-Wall", "-Werror", "-shared", "-fPIC")
    subprocess.run(["cc", *flags, f"-I{headers}", source, "-o", "negate.so"], check=True)
    env = os.environ | {"TONOTOPE_NODE_PATH": os.getcwd()}
    assert tonotope("test", HERE / "version-1", env=env).stdout.endswith("3 passed, 0 failed\n")


if __name__ == "__main__":
    merged = frozen_names() if NAMES.exists() else {}
    for key, names in current_names().items():
        merged[key] = list(dict.fromkeys(merged.get(key, []) + names))
    NAMES.write_text("".join(f"{key}: {' '.join(merged[key])}\n" for key in sorted(merged)))
