"""Many inputs at once."""

import subprocess
import time
from pathlib import Path

import numpy as np
import pytest
import soundfile as sf
from program import PROGRAM, SPEECH, refusal, tonotope


@pytest.fixture
def sounds():
    speech = sf.read(SPEECH, dtype="int16")[0]
    for i, name in enumerate(["a.wav", "b.v2.flac", "deep/er/a.WAV", ".hidden/c.wav"]):
        Path("in", name).parent.mkdir(parents=True, exist_ok=True)
        sf.write(Path("in", name), speech[5000 * i :], (16000, 22050)[i % 2])
    Path("in/notes.txt").write_text("not sound")
    Path("in/deep/back").symlink_to("..")


def tree(folder):
    return {
        str(p.relative_to(folder)): p.read_bytes() for p in Path(folder).rglob("*") if p.is_file()
    }


def test_stems_keep_the_folders_and_jobs_change_no_byte(sounds):
    for jobs in (1, 3):
        outputs = [
            f"-o{wire}=out{jobs}/{{stem}}.{ending}"
            for wire, ending in (("pulses", "npy"), ("f0", "svg"), ("magnitudes", "svg.png"))
        ]
        tonotope("run", "hsse", "in", *outputs, "--jobs", jobs)
    assert {name for name in tree("out1") if name.endswith("npy")} == {
        "a.npy",
        "b.v2.npy",
        "deep/er/a.npy",
    }
    assert tree("out1") == tree("out3")
    tonotope("run", "hsse", "in/b.v2.flac", "-o", "alone.npy")
    assert Path("alone.npy").read_bytes() == tree("out3")["b.v2.npy"]


def test_a_bad_file_is_reported_and_resuming_does_the_rest(sounds):
    Path("in/bad.wav").write_text("not sound")
    command = ("run", "ace", "in", "-o", "out/{stem}.npy")
    assert "in/bad.wav: cannot read it" in tonotope(*command, status=1).stderr
    assert len(tree("out")) == 3
    Path("in/bad.wav").write_bytes(SPEECH.read_bytes())
    Path("out/a.npy").write_text("finished")
    assert "1 done, 0 failed, 3 skipped" in tonotope(*command, "--resume").stderr
    assert Path("out/a.npy").read_text() == "finished"


def test_what_would_fail_for_all_is_refused_before_any_work(sounds):
    assert "both in/a.wav and in/deep/er/a.WAV" in refusal(
        "run", "ace", "in/a.wav", "in/deep/er/a.WAV", "-o", "out/{stem}.npy"
    )
    assert "must hold {stem}" in refusal("run", "ace", "in", "-o", "out/x.npy")
    assert "never replaces" in refusal("run", "ace", "in", "-o", "sound=in/{stem}.wav")
    assert "holds sound" in refusal("run", "ace", "in", "-o", "out/{stem}.wav")
    assert "above C" in refusal("run", "ace", "in", "-o", "out/{stem}.npy", "-s", "t_levels=200")
    assert not Path("out").exists()


def test_a_kill_leaves_no_partial_file():
    Path("in").mkdir()
    for i in range(300):
        Path(f"in/{i}.wav").symlink_to(SPEECH)
    with subprocess.Popen([PROGRAM, "run", "hsse", "in", "-o", "out/{stem}.npy"]) as process:
        while len(list(Path("out").glob("*"))) < 3 and process.poll() is None:
            time.sleep(0.005)
        process.kill()
    assert 3 <= len(tree("out")) < 300
    assert len({np.load(f"out/{name}").shape for name in tree("out")}) == 1


def test_new_node_refuses_to_overwrite_or_hide():
    tonotope("new-node", "my-node")
    assert "struct MyNode" in Path("my-node/my-node.cpp").read_text()
    assert "exists already" in refusal("new-node", "my-node")
    assert "a node of this name" in refusal("new-node", "gain")
    assert "expected a name" in refusal("new-node", "a b")
