"""What a sound starts with, or pauses in, must not decide what a noise tracker does later."""

import numpy as np
import pytest
import soundfile as sf
from program import SPEECH, tonotope
from scipy import signal

RATE = 16000
DENOISERS = ["denoise=denoise/wiener", "denoise=denoise/learned"]
NOISE = signal.lfilter([1], [1, -0.9], np.random.default_rng(1).normal(0, 0.006, 3 * RATE // 2))


def silence(seconds, rms=0.0):
    return np.random.default_rng(2).normal(0, rms, round(seconds * RATE))


LEADS = {
    "short": silence(0.08),
    "long": silence(3),
    "dither": silence(0.5, 3e-5),
    "hiss": silence(0.3, 2e-4),
    "inner": np.r_[NOISE, silence(2)],
}


def run(graph, sound, wire, *settings):
    sf.write("in.wav", sound, RATE, "FLOAT")
    options = [word for setting in settings for word in ("-s", setting)]
    messages = tonotope("run", graph, "in.wav", *options, "-o", f"{wire}=o.npy").stderr
    return np.load("o.npy").astype(float), messages


def change_db(sound, denoise, frames=slice(None)):
    plain, _ = run("ace", sound, "envelopes", "rate_hz=1000")
    cleaned, messages = run("ace", sound, "envelopes", "rate_hz=1000", denoise)
    return 10 * np.log10(np.sum(cleaned[frames] ** 2) / np.sum(plain[frames] ** 2)), messages


def word():
    speech, rate = sf.read(SPEECH)
    speech = signal.resample_poly(speech, RATE, rate)
    return speech[np.argmax(np.abs(speech) > 0.3 * np.abs(speech).max()) :][: RATE // 2]


def vowel(f0_hz):
    pulses = np.diff(np.floor(f0_hz * np.arange(RATE // 2) / RATE))
    return 0.01 * signal.lfilter([1], [1, -1.85, 0.94], pulses)


@pytest.mark.parametrize("denoise", DENOISERS)
@pytest.mark.parametrize("lead", LEADS)
def test_noise_after_silence_is_turned_down(denoise, lead):
    change, messages = change_db(np.r_[LEADS[lead], NOISE], denoise, slice(-1150, -500))
    assert change < -5 and not messages


@pytest.mark.parametrize("clean", [word(), vowel(110), vowel(213)], ids=["word", "low", "high"])
def test_a_clean_sound_after_silence_loses_nothing(clean):
    change, messages = change_db(np.r_[silence(0.2), clean], DENOISERS[0])
    assert change > -0.1 and not messages


@pytest.mark.parametrize("denoise", DENOISERS)
@pytest.mark.parametrize("clean", [word(), vowel(110)], ids=["word", "vowel"])
def test_a_clean_sound_that_starts_at_once_draws_a_warning(denoise, clean):
    assert "first 0.1 s was taken for noise" in change_db(clean, denoise)[1]


def test_hires120_warns_or_learns_the_noise():
    sound = np.r_[silence(1), NOISE]
    assert "noise_relearn=true" in run("hires120", sound, "noise.snr")[1]
    snr_db, messages = run("hires120", sound, "noise.snr", "noise_relearn=true")
    assert abs(snr_db[-870:].mean()) < 1 and not messages


@pytest.mark.parametrize(
    ("gains", "warning"),
    [((1, 1), "are the same"), ((1, -0.5), "are the same"), ((1, 0), "channel 2 is silent")],
)
def test_two_microphones_must_differ(gains, warning):
    assert warning in run("directional", np.outer(NOISE, gains), "sound")[1]
    assert not run("directional", np.c_[NOISE[1:], NOISE[:-1]], "sound")[1]
