"""Synthetic voices, instruments and noises with known F0. No recording is used."""

import numpy as np
from numpy.random import Generator
from numpy.typing import NDArray
from scipy.ndimage import gaussian_filter1d
from scipy.signal import fftconvolve

Floats = NDArray[np.float64]

RATE = 8000
STEP = 8  # samples for each value of a track
TRACK = 3200  # values, one each millisecond
SAMPLES = TRACK * STEP


def log_uniform(rng: Generator, low: float, high: float) -> float:
    return float(np.exp(rng.uniform(np.log(low), np.log(high))))


def gain(db: float) -> float:
    return float(10 ** (db / 20))


def unit(x: Floats) -> Floats:
    return x / float(np.sqrt(np.mean(x**2)) + 1e-12)


def wander(rng: Generator, ms: float) -> Floats:
    """A smooth random track with a variance of 1."""
    coarse = gaussian_filter1d(rng.standard_normal(int(2 * TRACK / ms) + 10), 1.5) * 2.3
    return np.asarray(np.interp(np.arange(TRACK) * 2 / ms + 4, np.arange(len(coarse)), coarse))


def coloured(rng: Generator, x: Floats, slope_db: float, bumps_db: float) -> Floats:
    """Through a random smooth response with a slope for each octave."""
    octaves = np.log2(np.maximum(np.fft.rfftfreq(len(x), 1 / RATE), 30) / 30)
    db = slope_db * octaves + np.interp(
        octaves, np.linspace(0, 7.1, 22), rng.normal(0, bumps_db, 22)
    )
    return unit(np.fft.irfft(np.fft.rfft(x) * 10 ** (db / 20)))


def noise(rng: Generator, slope_db: float, bumps_db: float) -> Floats:
    return coloured(rng, rng.standard_normal(SAMPLES), slope_db, bumps_db)


def reverberant(rng: Generator, x: Floats, direct_db: float) -> Floats:
    t = np.arange(4000) / RATE
    response = rng.standard_normal(len(t)) * np.exp(-6.9 * t / rng.uniform(0.1, 0.8)) * (t > 0.003)
    response *= gain(-direct_db) / np.linalg.norm(response)
    response[0] = 1
    return np.asarray(fftconvolve(x, response)[: len(x)])


def phrase(rng: Generator, kind: str) -> tuple[Floats, Floats, NDArray[np.bool_]]:
    """Tracks of F0, amplitude and voicing, for speech, song or an instrument."""
    lengths, base_hz = {
        "speech": ((45, 450), (65, 320)),
        "song": ((150, 1400), (85, 750)),
        "instrument": ((250, 6000), (48, 1080)),
    }[kind]
    semitones, size, voiced = np.zeros(TRACK), np.zeros(TRACK), np.zeros(TRACK, bool)
    at, note = int(rng.uniform(120, 700)) * (rng.random() < 0.8), 0.0
    while at < TRACK:
        t = np.arange(int(log_uniform(rng, *lengths)))
        attack, release = log_uniform(rng, 4, 50), log_uniform(rng, 10, 110)
        shape = np.minimum(1, np.minimum((t + 1) / attack, (len(t) - t) / release)) ** 1.5
        if kind == "speech":
            contour = rng.normal(0, 1.2) + rng.normal(0, 0.016) * (t - len(t) / 2).clip(-150, 150)
            contour += rng.normal(0.3, 1.5) * np.exp(-t / 20) + rng.normal(-0.5, 1.5) * np.exp(
                -t[::-1] / 20
            )
            if rng.random() < 0.35:  # a voiced consonant, weak and dull
                shape *= 1 - rng.uniform(0.6, 0.93) * np.exp(
                    -(((t - rng.uniform(0, len(t))) / rng.uniform(20, 60)) ** 4)
                )
        else:
            step = rng.normal(0, 3) - note / 3
            note += step
            slide_ms = rng.uniform(15, 60) if kind == "song" else 1
            contour = note - step * np.exp(-t / slide_ms) * (rng.random() < 0.7)
            if kind == "instrument" and rng.random() < 0.35:
                shape *= 10 ** (-t * min(rng.uniform(0.004, 0.025), 30 / len(t)) / 20)
        part, n = slice(at, at + len(t)), min(len(t), TRACK - at)
        semitones[at:] = contour[-1]
        semitones[part] = contour[:n]
        size[part] = shape[:n] * gain(rng.normal(0, 4.5 if kind == "speech" else 3))
        voiced[part] = (shape > 0.01)[:n]
        pause = rng.choice(3, p=[0.1, 0.7, 0.2] if kind == "speech" else [0.5, 0.25, 0.25])
        at += len(t) + int((0, rng.uniform(30, 180), rng.uniform(200, 900))[pause])
    if kind == "speech":
        semitones += rng.uniform(0.5, 2.5) * wander(rng, 250) + rng.uniform(0.1, 0.55) * wander(
            rng, 22
        )
        size *= 10 ** (rng.uniform(2, 5) * wander(rng, 35) / 20)
    elif kind == "song" or rng.random() < 0.4:
        vibrato = np.sin(2 * np.pi * rng.uniform(0.004, 0.007) * np.arange(TRACK))
        semitones += rng.uniform(0, 1) ** 2 * vibrato + rng.uniform(0, 0.25) * wander(rng, 70)
        size *= 10 ** (rng.uniform(0, 3) * wander(rng, 120) / 20)
    return (log_uniform(rng, *base_hz) * 2 ** (semitones / 12)).clip(47, 1100), size, voiced


def harmonic_sizes(rng: Generator, kind: str, f0: Floats, weakness: Floats) -> Floats:
    """For each harmonic, a track of its amplitude."""
    k = np.arange(1, int(3900 / f0.min()) + 1)[:, None]
    hz = k * f0[::10]
    if kind == "instrument":
        db = -rng.uniform(-1, 14) * np.log2(k) + rng.normal(0, rng.uniform(0, 9), k.shape) + 0 * hz
        db -= (k % 2 == 0) * rng.uniform(10, 60) * (rng.random() < 0.2)
        db -= (k <= rng.integers(1, 4)) * rng.uniform(5, 60) * (rng.random() < 0.25) * (len(k) > 5)
        db -= (k > rng.integers(1, 5)) * 80 * (rng.random() < 0.12)
    else:
        tilt = (
            rng.uniform(3, 13) + 2.5 * wander(rng, 60)[::10] + rng.uniform(0, 10) * weakness[::10]
        )
        db = -tilt * np.log2(np.maximum(hz / rng.uniform(100, 400), 1)) + rng.normal(
            0, 2.5, k.shape
        )
        for low, high in ((250, 900), (750, 2400), (2100, 3100), (3200, 3900)):
            place = 0.5 + 0.5 * np.tanh(
                wander(rng, rng.uniform(25, 80) if kind == "speech" else 200)[::10]
            )
            centre, width = low * (high / low) ** place, rng.uniform(50, 130) + low / 25
            db += rng.uniform(0.6, 1.1) * 10 * np.log10(1 + 60 / (1 + ((hz - centre) / width) ** 2))
        db -= 10 * np.log10(1 + (log_uniform(rng, 30, 350) / hz) ** 4)
    sizes = 10 ** (db / 20) * (hz < 3900)
    return np.asarray(sizes / np.sqrt(np.sum(sizes**2, axis=0) + 1e-20))


def source(rng: Generator, kind: str) -> tuple[Floats, Floats]:
    """A sound with an rms of 1 where it is voiced, and its F0 track."""
    f0, size, voiced = phrase(rng, kind)
    weakness = np.exp(-size / (0.4 * size[voiced].mean()))
    roughest = {"speech": 2.2, "song": 0.7, "instrument": 0}[kind]
    rough = roughest * log_uniform(rng, 0.2, 1) * (1 + rng.uniform(0, 3) * weakness)
    jittered = f0 * (1 + 0.01 * rough * wander(rng, 5))
    turn = np.exp(2j * np.pi * np.cumsum(np.repeat(jittered, STEP)) / RATE).astype(np.complex64)
    tone = np.zeros(SAMPLES, np.complex64)
    spread = rng.choice([0.5, 3])
    for sizes in harmonic_sizes(rng, kind, f0, weakness)[::-1]:
        weights = np.interp(np.arange(TRACK) / 10, np.arange(len(sizes)), sizes)
        tone = (
            tone
            + np.repeat((weights * np.exp(1j * spread * rng.normal())).astype(np.complex64), STEP)
        ) * turn
    breath = noise(rng, rng.uniform(-4, 3), 3) * gain(rng.uniform(-42, -10))
    sound = (tone.real + breath) * np.repeat(size * (1 + 0.05 * rough * wander(rng, 4)), STEP)
    sound /= np.sqrt(np.mean(sound[np.repeat(voiced, STEP)] ** 2))
    for _ in range(2 * (kind != "instrument")):  # consonants and breaths
        bursts = gaussian_filter1d((wander(rng, 60) > 0.4) * (1.0 - voiced), 6)
        sound += (
            noise(rng, rng.uniform(-6, 7), 7) * np.repeat(bursts, STEP) * gain(rng.uniform(-35, -6))
        )
    return sound, f0 * voiced


def babble(rng: Generator, talkers: list[Floats]) -> Floats:
    count = int(log_uniform(rng, 3, 25))
    picked = (talkers[i] for i in rng.integers(len(talkers), size=count))
    voices = np.sum(
        [np.roll(x, rng.integers(SAMPLES)) * gain(rng.normal(0, 4)) for x in picked], axis=0
    )
    room = reverberant(rng, np.tile(voices, 2), rng.uniform(-8, 8))[SAMPLES:]
    hum = noise(rng, rng.uniform(-8, -2), 3) * gain(rng.uniform(-25, -3))
    return unit(coloured(rng, room, rng.uniform(-6, 1), 3) + hum)


def scene(rng: Generator, talkers: list[Floats]) -> tuple[Floats, Floats]:
    """A source in a room and a noise, and its F0 track."""
    sound, f0 = source(rng, str(rng.choice(["speech", "song", "instrument"], p=[0.56, 0.24, 0.2])))
    if rng.random() < 0.4:
        sound = reverberant(rng, sound, rng.uniform(10, 30))
    kind = rng.choice(["quiet", "white", "coloured", "babble"], p=[0.28, 0.2, 0.12, 0.4])
    if kind == "quiet":
        if rng.random() < 0.6:
            sound += source(rng, "instrument")[0] * gain(rng.uniform(-60, -30))
            sound += noise(rng, rng.uniform(-8, 0), 4) * gain(rng.uniform(-60, -28))
    elif kind == "white":
        sound += noise(rng, 0, 0) * gain(-rng.uniform(-2, 18))
    elif kind == "coloured":
        swell = np.repeat(
            10 ** (rng.uniform(0, 4) * wander(rng, log_uniform(rng, 30, 600)) / 20), STEP
        )
        sound += unit(noise(rng, rng.uniform(-9, 1), 4) * swell) * gain(-rng.uniform(-3, 18))
    else:
        sound += babble(rng, talkers) * gain(-rng.uniform(1, 14))
    return 0.02 * sound, f0
