"""Further sounds of a run: fed ones of another rate or width, noise with gaps, and old results."""

from pathlib import Path

import numpy as np
import pytest
import soundfile as sf
from program import SPEECH, refusal, tonotope
from pystoi import stoi
from scipy.signal import resample_poly


def tone(rate, seconds=1, hz=1000):
    return 0.1 * np.sin(2 * np.pi * hz * np.arange(round(rate * seconds)) / rate)


def score(*arguments):
    said = tonotope("run", "analysis/intelligibility", *arguments, "-o", "s.npy").stderr
    return np.load("s.npy")[-1, 0], said


@pytest.mark.parametrize("rate", [8000, 22050, 48000])
def test_a_fed_sound_is_resampled(rate):
    sf.write("x.wav", tone(rate), rate, "FLOAT")
    said = tonotope("run", "ace", "-i", "front=x.wav", "-o", "front=f.npy").stderr
    assert f"resampled from {rate} Hz to the 16000 Hz" in said
    read = np.load("f.npy")[:, 0]
    assert len(read) == 16000
    np.testing.assert_allclose(read[200:-200], tone(16000)[200:-200], atol=1e-4)


def test_vocoded_sound_is_scored_against_its_source_at_another_rate():
    speech = resample_poly(sf.read(SPEECH)[0], 441, 320)
    sf.write("clean.wav", speech, 22050, "FLOAT")
    tonotope("run", "ace", "clean.wav", "-o", "sound=v.wav")
    found, said = score("v.wav", "-i", "clean=clean.wav")
    heard = resample_poly(sf.read("v.wav")[0], 441, 320)[: len(speech)]
    assert found == pytest.approx(stoi(speech, heard, 22050), abs=0.01)
    assert "warning" not in said


@pytest.mark.parametrize("channel", ["1", "2", "mix"])
def test_the_channel_is_chosen_in_a_fed_sound_too(channel):
    speech = sf.read(SPEECH)[0]
    ears = np.c_[speech, speech[::-1]]
    sf.write("ears.wav", ears, 16000, "FLOAT")
    sf.write(
        "one.wav", ears @ {"1": [1, 0], "2": [0, 1], "mix": [0.5, 0.5]}[channel], 16000, "FLOAT"
    )
    for clean in ("ears.wav", "one.wav"):
        found, said = score("ears.wav", "-i", f"clean={clean}", "--channel", channel)
        assert (found, said) == (pytest.approx(1, abs=1e-5), "")
    assert "taking channel 1" in score("one.wav", "-i", "clean=ears.wav")[1]


@pytest.mark.parametrize("floor", [0, 1e-5])
def test_a_gap_in_the_noise_draws_a_warning(floor):
    sf.write("x.wav", tone(16000), 16000, "FLOAT")
    noise = np.random.default_rng(1).normal(0, 0.1, 16000)
    command = ("run", "ace", "x.wav", "--noise", "n.wav", "--snr", 0, "-o", "audio=a.npy")
    sf.write("n.wav", noise, 16000, "FLOAT")
    assert tonotope(*command).stderr == ""
    noise[3200:9600] *= floor
    sf.write("n.wav", noise, 16000, "FLOAT")
    assert "under 40% of the speech in x.wav" in tonotope(*command).stderr


@pytest.mark.parametrize("pattern", ["c/voc/{stem}.wav", "./c/{stem}-voc.wav"])
def test_resuming_leaves_out_results_inside_the_input_folder(pattern):
    Path("c").mkdir()
    command = ("run", "channel-vocoder", "c", "-o", pattern, "--resume")
    for skipped, stem in enumerate("abc"):
        sf.write(f"c/{stem}.wav", tone(16000, 0.1), 16000)
        said = tonotope(*command).stderr
        assert "1 done, 0 failed" in said and (not skipped or f"{skipped} skipped" in said)
    assert len(list(Path("c").rglob("*.wav"))) == 6
    assert "never replaces" in refusal(*command[:-1])
    assert "never replaces" in refusal(*command[:3], "-o", "c/{stem}.wav", "--resume")
