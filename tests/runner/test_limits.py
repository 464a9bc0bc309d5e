"""Input past a limit, and a machine that fails us. The benchmark times the refusals."""

import os
import resource
import signal
import subprocess
from pathlib import Path

import numpy as np
import pytest
import soundfile as sf
from excesses import EXCESSES, cap_memory
from program import PROGRAM, ROOT, SPEECH, refusal, tonotope


@pytest.mark.parametrize("excess", EXCESSES, ids=lambda excess: excess.__name__)
def test_input_past_a_limit_is_refused_in_two_gigabytes(excess):
    excess(Path())
    message = refusal("run", "g.yaml", SPEECH, preexec_fn=cap_memory)
    assert excess.__doc__ in message
    assert ".yaml" in message


@pytest.fixture
def earlier():
    """A result that must survive, with nothing left beside it."""
    Path("out").mkdir()
    Path("out/x.csv").write_text("earlier")
    yield "out/x.csv"
    assert os.listdir("out") == ["x.csv"]
    assert Path("out/x.csv").read_text() == "earlier"


@pytest.mark.parametrize("ending", ["csv", "seq.csv", "npy", "mat", "png", "svg", "wav", "flac"])
def test_a_disk_that_fills_up(earlier, ending):
    def little_room():
        resource.setrlimit(resource.RLIMIT_FSIZE, (2000, 2000))

    wire = "sound" if ending in ("wav", "flac") else "pulses"
    message = refusal("run", "ace", SPEECH, "-o", f"{wire}=out/x.{ending}", preexec_fn=little_room)
    assert f"out/x.{ending}: cannot write" in message


def test_one_full_disk_holds_back_every_result(earlier):
    Path("full.npy").symlink_to("/dev/full")
    message = refusal("run", "ace", SPEECH, "-o", earlier, "-o", "magnitudes=full.npy")
    assert "full.npy: cannot write: No space left" in message


def test_an_unwritable_folder(earlier):
    assert "/proc/x.npy: cannot write" in refusal(
        "run", "ace", SPEECH, "-o", earlier, "-o", "/proc/x.npy"
    )


def test_a_closed_pipe(earlier):
    command = [PROGRAM, "run", "ace", SPEECH, "-o", "-", "-o", earlier]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        process.stdout.close()
        assert b"standard output: cannot write: the reader closed" in process.stderr.read()
    assert process.returncode == 2


def test_ctrl_c(earlier):
    command = [PROGRAM, "run", "ace", "-", "-o", earlier]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        process.stdin.write(SPEECH.read_bytes()[:100000])  # more than a pipe holds
        process.stdin.flush()
        process.send_signal(signal.SIGINT)
        assert b"interrupted" in process.stderr.read()
    assert process.returncode == -signal.SIGINT


def test_a_plugin_that_throws(earlier):
    Path("g.yaml").write_text(
        "{version: 1, inputs: {a: audio}, nodes: {n: {type: throws, in: a}}, outputs: {n: n}}"
    )
    env = os.environ | {"TONOTOPE_NODE_PATH": str(ROOT / "build/tests/plugins")}
    message = refusal("run", "g.yaml", SPEECH, "-o", earlier, env=env)
    assert "odd_nodes.so: the node 'n' (throws) failed: out of cheese" in message


@pytest.mark.parametrize("ending", ["wav", "flac", "aiff"])
def test_a_truncated_sound_gives_the_length_that_was_read(ending):
    sf.write(f"whole.{ending}", *sf.read(SPEECH, dtype="int16"))
    assert not tonotope("run", "ace", f"whole.{ending}").stderr
    whole = Path(f"whole.{ending}").read_bytes()
    Path(f"cut.{ending}").write_bytes(whole[: len(whole) // 2])
    warning = tonotope("run", "ace", f"cut.{ending}", "-o", "audio=x.npy").stderr
    assert f"cut.{ending}: the file is truncated" in warning
    assert f"({len(np.load('x.npy'))} samples)" in warning


def test_after_an_hour_pulses_are_still_locked_to_the_sound():
    """Bursts a whole number of frames apart must give their pulses exactly that far apart."""
    rate, apart_s = 11025, 3600
    sound = np.zeros((apart_s + 1) * rate, np.int16)
    for start in (rate // 2, rate // 2 + apart_s * rate):
        sound[start : start + 100] = 3000 * np.sin(np.arange(100) * 0.6)
    sf.write("hour.wav", sound, rate)
    settings = ("-s", "rate_hz=150", "-s", "analysis_rate_hz=900", "-s", "maxima=1")
    tonotope("run", "ace", "hour.wav", *settings, "-o", "x.csv")
    times, levels = np.loadtxt("x.csv", delimiter=",", skiprows=1, usecols=(0, 2), unpack=True)
    first, last = np.split(times[levels > 0], 2)
    assert first[0] == pytest.approx(0.5, abs=0.01)
    assert last - first == pytest.approx(apart_s, abs=1e-6)
