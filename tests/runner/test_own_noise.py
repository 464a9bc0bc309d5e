"""Stimuli that should be independent do not share a vocoder's noise."""

import shutil
from pathlib import Path

import numpy as np
import pytest
import soundfile as sf
from program import tonotope

RATE = 16000
# Two independent noises of a second, in bands of some hundred Hz, correlate by about 0.03.
MOST_CORRELATION = 0.15


@pytest.fixture(autouse=True)
def sounds():
    time = np.arange(RATE) / RATE
    tones = [0.05 * np.sin(2 * np.pi * hz * time) for hz in (1000, 1010)]
    sf.write("a.wav", tones[0], RATE)
    sf.write("b.wav", tones[1], RATE)
    sf.write("both.wav", np.column_stack(tones), RATE)
    sf.write("twice.wav", np.column_stack([tones[0], tones[0]]), RATE)


def correlation(one, other):
    return abs(np.corrcoef(np.load(one).ravel(), np.load(other).ravel())[0, 1])


@pytest.mark.parametrize("graph", ["channel-vocoder", "ace"])
def test_with_a_seed_each_file_has_its_own_noise_and_gets_it_again(graph):
    shutil.copy("a.wav", "copy.wav")
    options = ("--seed", 2, "-o", "sound=out/{stem}.npy")
    done = tonotope("run", graph, "a.wav", "b.wav", "copy.wav", *options)
    assert "warning" not in done.stderr
    assert correlation("out/a.npy", "out/b.npy") < MOST_CORRELATION
    assert correlation("out/a.npy", "out/copy.npy") < MOST_CORRELATION
    with Path("b.wav").open("rb") as piped:
        tonotope("run", graph, "-", "--seed", 2, "-o", "sound=again.npy", stdin=piped)
    assert Path("again.npy").read_bytes() == Path("out/b.npy").read_bytes()
    tonotope("run", graph, "b.wav", "--seed", 3, "-o", "sound=other.npy")
    assert correlation("other.npy", "out/b.npy") < MOST_CORRELATION


def test_without_a_seed_the_noise_is_shared_and_a_note_says_so():
    done = tonotope("run", "channel-vocoder", "a.wav", "b.wav", "-o", "carriers={stem}.npy")
    assert "every file gets the same noise" in done.stderr
    assert Path("a.npy").read_bytes() == Path("b.npy").read_bytes()
    sines = ("-s", "carrier=sine", "-o", "{stem}.npy")
    assert "noise" not in tonotope("run", "channel-vocoder", "a.wav", "b.wav", *sines).stderr
    assert "no effect" in tonotope("run", "channel-vocoder", "a.wav", *sines, "--seed", 2).stderr


def test_each_ear_and_each_channel_has_its_own_noise():
    saved = ("-o", "left.sound=left.npy", "-o", "right.sound=right.npy")
    assert "two ears" in tonotope("run", "bilateral", "twice.wav", *saved).stderr
    tonotope("run", "bilateral", "twice.wav", *saved, "--seed", 1)
    assert correlation("left.npy", "right.npy") < MOST_CORRELATION
    for channel in (1, 2):
        chosen = ("--channel", channel, "--seed", 1, "-o", f"carriers={channel}.npy")
        tonotope("run", "channel-vocoder", "both.wav", *chosen)
    assert correlation("1.npy", "2.npy") < MOST_CORRELATION


def test_files_of_pulses_get_their_own_noise_too():
    tonotope("run", "ace", "a.wav", "b.wav", "-o", "{stem}.csv")
    levels = ("-s", "t_levels=1", "-s", "c_levels=100")
    tonotope("run", "vocoders/noise", "a.csv", "b.csv", *levels, "--seed", 2, "-o", "{stem}.npy")
    assert correlation("a.npy", "b.npy") < MOST_CORRELATION


def test_saved_settings_repeat_the_noise():
    tonotope("run", "ace", "a.wav", "--seed", 2, "-o", "sound=a.npy", "--save-settings", "s.yaml")
    assert "--seed 2" in Path("s.yaml").read_text()
    tonotope("run", "s.yaml", "a.wav", "--seed", 2, "-o", "sound=again.npy")
    assert Path("a.npy").read_bytes() == Path("again.npy").read_bytes()
