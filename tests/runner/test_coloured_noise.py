"""The sieve's test for coloured noise."""

import numpy as np
import pytest
import soundfile as sf
from program import tonotope

RATE = 16000


def noise(slope):
    spectrum = np.fft.rfft(np.random.default_rng(1).normal(size=3 * RATE))
    sound = np.fft.irfft(spectrum / np.arange(1, len(spectrum) + 1) ** (slope / 2))
    return 0.02 * sound / sound.std()


def f0_of(sound, *options):
    sf.write("in.wav", sound, RATE, "FLOAT")
    tonotope("run", "f0/sieve", "in.wav", *options, "-o", "f0.npy")
    return np.load("f0.npy")[:, 0]


@pytest.mark.parametrize("slope", [1, 2])
def test_no_frame_of_pink_or_brown_noise_is_voiced(slope):
    assert f0_of(noise(slope)).any()
    assert not f0_of(noise(slope), "-s", "reject_noise=true").any()


@pytest.mark.parametrize("hz", [110, 151, 220, 400])
def test_a_voice_in_pink_noise_stays(hz):
    times = np.arange(3 * RATE) / RATE
    voice = sum(0.03 / k * np.sin(2 * np.pi * k * hz * times) for k in range(1, 9))
    found = f0_of(voice + noise(1) / 2, "-s", "reject_noise=true")[3:-3]
    assert np.mean(np.abs(found / hz - 1) < 0.04) > 0.95
