"""The run command, end to end."""

import contextlib
import io
import os
import pty
import subprocess
import time
from pathlib import Path

import numpy as np
import pytest
import soundfile as sf
from program import PROGRAM, SPEECH, read_csv, refusal, tonotope


@pytest.fixture
def same():
    Path("same.yaml").write_text("{version: 1, inputs: {a: audio}, outputs: {a: a}}")
    return "same.yaml"


def test_summary_gives_duration_level_rate_delay_and_saturation():
    sf.write("tone.wav", 0.1 * np.sin(np.arange(32000) * np.pi / 8), 16000, "FLOAT")
    summary = tonotope("run", "ace", "tone.wav").stdout
    for figure in ("2 s", "75 dB SPL", "888.889", "5.938 ms", "saturated"):
        assert figure in summary
    options = ("--level", "50", "-s", "full_scale_db_spl=100")
    assert "50 dB SPL" in tonotope("run", "ace", "tone.wav", *options).stdout


def test_formats_hold_the_same_pulses():
    outputs = ("-o", "p.csv", "-o", "p.seq.csv", "-o", "p.npy", "-o", "envelopes.spectrum=s.npy")
    tonotope("run", "ace", SPEECH, *outputs)
    table, sequence = read_csv("p.csv"), read_csv("p.seq.csv")
    assert np.array_equal(table["current_level"], sequence["current_levels"])
    assert np.array_equal(table["electrode"], np.load("p.npy")[:, 0])
    assert np.allclose(np.diff(table["time_s"]), 18 / 16000 / 8, rtol=0, atol=2e-9)
    assert set(sequence["periods_us"]) == {140.6}
    assert np.load("s.npy").dtype == np.complex64


def test_blocks_and_pipes_change_no_byte():
    whole = tonotope("run", "ace", SPEECH, "-o", "-", text=False).stdout
    for block in (1, 333, 10**9):
        assert tonotope("run", "ace", SPEECH, "--block", block, "-o", "-").stdout == whole.decode()
    sf.write("speech.flac", *sf.read(SPEECH, dtype="int16"))
    for source in (SPEECH, Path("speech.flac")):
        piped = tonotope("run", "ace", "-", "-o", "-", input=source.read_bytes(), text=False)
        assert piped.stdout == whole


def test_level_applies_to_a_pipe_and_sound_goes_to_one(same):
    options = {"input": SPEECH.read_bytes(), "text": False}
    samples, rate = sf.read(
        io.BytesIO(tonotope("run", same, "-", "--level", 75, "-o", "-", **options).stdout)
    )
    assert rate == 16000
    assert np.sqrt(2 * np.mean(samples**2)) == pytest.approx(0.1)


def test_channels(same):
    sf.write("two.wav", [[0.25, 0.75]], 8000, "FLOAT")
    assert "2 channels; taking channel 1" in tonotope("run", same, "two.wav", "-o", "x.npy").stderr
    assert np.load("x.npy") == 0.25
    for channel, value in (("2", 0.75), ("mix", 0.5)):
        assert not tonotope("run", same, "two.wav", "--channel", channel, "-o", "x.npy").stderr
        assert np.load("x.npy") == value
    assert "it has 2 channels" in refusal("run", same, "two.wav", "--channel", 3)


def test_set_beats_params_and_a_map_serves_every_strategy():
    Path("map.yaml").write_text("rate_hz: 250\nmaxima: 4\n")
    assert (
        "1000 a second"
        in tonotope("run", "ace", SPEECH, "-s", "rate_hz=1e3", "-p", "map.yaml").stdout
    )
    assert "250 a second" in tonotope("run", "cis", "-p", "map.yaml", SPEECH).stdout
    assert "976.562" in tonotope("run", "ace", SPEECH, "-p", "maps/nucleus-toolbox").stdout


def test_an_empty_map_does_not_pass_in_silence():
    Path("map.yaml").touch()
    assert "map.yaml:1:1: it is empty" in tonotope("run", "ace", SPEECH, "-p", "map.yaml").stderr


@pytest.mark.parametrize("ending", ["csv", "npy", "wav", "flac"])
def test_no_samples_give_an_empty_result(same, ending):
    sf.write("none.wav", [], 16000)
    tonotope("run", same, "none.wav", "-o", f"x.{ending}")
    assert Path(f"x.{ending}").stat().st_size > 0


def test_bad_sound_is_refused_and_leaves_the_earlier_result():
    sf.write("nan.wav", np.r_[np.zeros(48000), np.nan], 16000, "FLOAT")
    Path("text.wav").write_text("not sound")
    Path("x.csv").write_text("earlier")
    assert "nan.wav: sample 48000, at 3 s, is not finite" in refusal(
        "run", "ace", "nan.wav", "-o", "x.csv"
    )
    assert "convert it" in refusal("run", "ace", "text.wav", "-o", "x.csv")
    assert "gone.wav: cannot read it" in refusal("run", "ace", "gone.wav", "-o", "x.csv")
    assert Path("x.csv").read_text() == "earlier"
    assert sorted(os.listdir()) == ["nan.wav", "text.wav", "x.csv"]


def test_a_result_never_replaces_an_input_or_another_result(same):
    Path("in.wav").write_bytes(SPEECH.read_bytes())
    Path("link.wav").symlink_to("in.wav")
    for name in ("in.wav", "./link.wav"):
        assert "never replaces" in refusal("run", same, "in.wav", "-o", name)
    assert "would write this" in refusal(
        "run", "ace", "in.wav", "-o", "x.csv", "-o", "envelopes=./x.csv"
    )
    assert Path("in.wav").read_bytes() == SPEECH.read_bytes()


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["-o", "magnitude=x.csv"], "did you mean 'magnitudes'?"),
        (["-o", "x.wav"], "holds sound, but the wire carries pulses"),
        (["-o", "no/x.csv"], "there is no folder no"),
        (["-s", "maxima"], "expected KEY=VALUE"),
        (["-p", "none.yaml"], "there is no parameter file none.yaml"),
        (["--level", "nan"], "--level: expected a number"),
        (["--block", "0"], "--block: expected a number from 1"),
        (["--fast"], "--fast"),
    ],
)
def test_bad_options(options, message):
    assert message in refusal("run", "ace", SPEECH, *options)


def test_progress_shows_on_a_terminal():
    ours, theirs = pty.openpty()
    with subprocess.Popen(
        [PROGRAM, "run", "ace", "-", "-o", "x.npy"], stdin=subprocess.PIPE, stderr=theirs
    ) as process:
        os.close(theirs)
        sound = SPEECH.read_bytes()
        process.stdin.write(sound[:100000])  # more than a pipe holds, so the run has begun
        time.sleep(0.5)
        process.communicate(sound[100000:])
    shown = b""
    with contextlib.suppress(OSError):
        while block := os.read(ours, 4096):
            shown += block
    assert b"s of sound" in shown
