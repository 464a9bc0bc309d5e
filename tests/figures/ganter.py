"""Ganter (2016).

`near` alone is a regression test: its expected values come from a prototype of ours, or from a
closed form. `as_published` also asserts the paper's own numbers, where we meet them.
"""

import re
from dataclasses import replace

import numpy as np
import soundfile as sf
from filter_measures import NEIGHBOURS, Design, measures
from program import ROOT
from recorded_notes import NOTES
from signals import RATE, Figure, at_rms, complex_tone, db, near, run, with_noise

SIZES = (128, 256, 512)
CUE_SETTINGS = ROOT / "tests/graphs/strategies/cue-settings.yaml"


def as_published(figure, found, met, within=0.5):
    """Holds `found` to the column "paper" at the positions `met`, by default to whole numbers."""
    paper = [float(number) for number in re.findall(r"-?\d+\.?\d*", figure.paper)]
    agrees = all(abs(found[i] - paper[i]) <= within for i in met)
    return replace(figure, holds=figure.holds and agrees)


def design(shape, taps, harmonic=3, quantum_hz=0):
    settings = (f"filter={shape}", f"taps={taps}", f"quantum_hz={quantum_hz}")
    return Design(settings=settings, harmonic=harmonic, settle_s=(taps + 32) / RATE)


def measured(of, f0, told=None):
    f0 = np.asarray(f0, float)
    return measures(of.gains(f0, f0 if told is None else told))


def last_crossing(f0, excess):
    """The highest F0 at which `excess` is still above 0."""
    i = np.flatnonzero(excess > 0)[-1]
    return f0[i] + (f0[i + 1] - f0[i]) * excess[i] / (excess[i] - excess[i + 1])


def rise_times():
    filters = [("rectangular", 200), ("hann", 200), *(("adaptive", hz) for hz in (80, 260, 500))]
    for taps, paper, met, expected in (
        (128, "7, 4, 4, 3, 2", (1, 2, 3, 4), (6.40, 3.86, 4.12, 3.27, 1.88)),
        (256, "13, 8, 8, 4, 2", (0, 1, 2, 3, 4), (12.80, 7.72, 7.70, 3.60, 1.80)),
        (512, "26, 16, 12, 4, 2", (0, 2, 4), (25.60, 15.43, 11.54, 3.46, 1.78)),
    ):
        found = [design(shape, taps).rise_ms(hz, hz) for shape, hz in filters]
        what = f"Table 4.1, rise (ms), N = {taps}: rectangular, Hann, adaptive at 80, 260, 500 Hz"
        yield as_published(near(what, paper, found, expected, 0.15), found, met)


def lag_steps():
    """Noise makes the estimator give every F0 that it can."""
    noise = np.random.default_rng(1).standard_normal(400000)
    possible = []
    for size in SIZES:
        rate = 125 * size // 4
        settings = {
            "resampled__sample_rate_hz": rate,
            "spectrum__size": size,
            "spectrum__padded_size": 2 * size,
        }
        track = run(
            "f0/autocorrelation", noise, "f0", rate=rate, voicing=False, rate_hz=500, **settings
        )
        possible.append(np.unique(track[1][:, 0]))
    for what, paper, of, expected, within in (
        ("lowest F0", "63, 63, 63", np.min, 62.5, 0.1),
        ("highest F0", "500, 533, 533", np.max, (500, 533.3, 533.3), 0.1),
        ("coarsest step", "56, 33, 17", lambda f: np.diff(f).max(), (55.6, 33.3, 17.2), 0.1),
        ("finest step", "1, 1, 1", lambda f: np.diff(f).min(), (0.99, 0.49, 0.25), 0.01),
    ):
        found = [of(f0) for f0 in possible]
        met = [0] if what == "finest step" else [0, 1, 2]
        what = f"Table 4.2, {what} (Hz), N = 128, 256, 512"
        yield as_published(near(what, paper, found, expected, within), found, met)


def coherent_gain():
    designs = [("hann", 125), ("rectangular", 125), ("hann", 31.25)]
    f0 = np.arange(125, 250, 125 / 64)
    worst = [measured(design(shape, 128, 1, q), f0)["gain_db"].min() for shape, q in designs]
    what = "worst gain (dB) at q = fs/N: Hann, rectangular; Hann at fs/4N"
    figure = near(what, "about -1.5", worst, (-1.42, -3.92, -0.09), 0.05)
    yield as_published(figure, worst, [0], within=0.1)
    gains = [measured(design("hann", 128, k, 125), [187.5])["gain_db"][0] for k in (1, 2, 3, 4)]
    yield near(
        "gain (dB) at 187.5 Hz, Hann 128, k = 1 to 4",
        "odd ones dip",
        gains,
        (-1.42, 0, -1.42, 0),
        0.05,
    )
    offsets = np.arange(250, 400, 1.0)
    response = design("adaptive", 512, 1).gains(500 + offsets, np.full(len(offsets), 500.0))[
        :, NEIGHBOURS
    ]
    sidelobe = db(response[np.argmax(np.diff(response) > 0) :].max())
    yield near("first sidelobe (dB), adaptive 512 at 500 Hz", "-56", sidelobe, -52.4, 1, 1)


def break_down():
    def points(shape, harmonic, quantised, measure, *levels):
        found = []
        for taps in SIZES:
            f0 = np.arange(50, 460 * 128 / taps, 256 / taps)
            curve = measured(design(shape, taps, harmonic, quantised * RATE / taps), f0)[measure]
            sign = -1 if measure == "true_sir_db" else 1
            found += [last_crossing(f0, sign * (curve - level)) for level in levels]
        return found

    what = "highest F0 (Hz) with a true SIR under 20 dB: Hann, N = 128, 256, 512"
    found = points("hann", 3, False, "true_sir_db", 20)
    figure = near(what, "220, 110, none", found, (215, 107, 53), 3, 0)
    yield as_published(figure, found, [0, 1], within=5)  # the paper gives whole tens
    for what, arguments, expected in (
        ("adaptive, k = 3", ("adaptive", 3, False), np.array([262, 407, 130, 202, 65, 100])),
        ("Hann, k = 1, q = fs/N", ("hann", 1, True), np.array([220, 362, 110, 181, 55, 90])),
    ):
        found = points(*arguments, "depth_db", -8, -20)
        what = f"highest F0 (Hz) with a depth over -8, -20 dB for each N: {what}"
        yield near(what, "240, 400, 120, 200, 60, 100", found, expected, 0.03 * expected, 0)


def hann_gain(hz):
    """The closed form for 512 taps."""
    bins = hz / 31.25
    return np.abs(np.sinc(bins) + (np.sinc(bins - 1) + np.sinc(bins + 1)) / 2)


def wrong_f0():
    """The failing F0s are scattered, so these figures are held to the closed form."""
    f0 = np.arange(60, 301, 1.0)
    for error, paper in ((-5, "80, 180, never, never"), (5, "the same")):
        told = RATE / np.round(RATE / (f0 + error))
        found, expected = [], []
        for k in (3, 5, 6, 8):
            numbers = k + np.arange(-NEIGHBOURS, NEIGHBOURS + 1)
            shift = 31.25 * np.floor(k * told / 31.25 + 0.5)
            closed = measures(hann_gain(np.outer(f0, numbers) - shift[:, None]) * (numbers > 0))
            for figures, of in (
                (found, measured(design("hann", 512, k, 31.25), f0, told)),
                (expected, closed),
            ):
                figures.append(f0[of["true_sir_db"] < 20].max() + 1)
        what = (
            f"F0 off by {error} Hz: from where (Hz) the true SIR stays over 20 dB, k = 3, 5, 6, 8"
        )
        yield near(what, paper, found, expected, 1, 0)


def beats():
    """Section 4.3: ten equal cosines at 261 Hz, and the same with the even ones at -30 dB."""
    tones = [complex_tone(261, np.tile([1, even], 5), 0.4) for even in (1, 10**-1.5)]

    def figures(**settings):
        given = {"pitch": "f0/given", "f0__hz": 261, "rate_hz": 4000}
        third = [
            run("analysis/harmonics", t, "harmonics", **given, **settings)[1][400:1400, 2]
            for t in tones
        ]
        beat = np.exp(2j * np.pi * 261 / 4000 * np.arange(1000))
        index = [2 * abs((e * np.hanning(1000)) @ beat) / (e @ np.hanning(1000)) for e in third]
        return index, [db(np.sqrt(np.mean(e**2))) for e in third]

    index, level = figures()
    yield near("AM index of harmonic 3 in two timbres, adaptive 512", "alike", index, 0, 0.01, 3)
    yield near("its rms (dB)", "alike", level, 0, 0.01, 1)
    index, level = figures(harmonics__harmonics__cutoff_ratio=1.5)
    yield near("the same, cut off at 1.5 F0: AM index", "large, slight", index, (0.85, 0.06), 0.02)
    yield near("its rms (dB)", "louder", level, (4.8, 0), 0.1, 1)


def extractors():
    t = np.arange(8000) / RATE
    tone = 0.01 * (1 + 0.5 * np.sin(2 * np.pi * 50 * t)) * np.sin(2 * np.pi * 1003 * t)
    cis = run("envelopes/cis", tone, "envelopes", rate_hz=1000, rectified__to_amplitude=False)
    analytic = run("envelopes/hilbert", tone, "envelopes", rate_hz=1000)
    ratio = cis[1][100:400, 6].mean() / analytic[1][100:400, 6].mean()
    yield near("CIS envelope without π/2, over Hilbert's", "about equal", ratio, 0.637, 0.01, 3)
    tones = [np.sin(2 * np.pi * hz * t) for hz in np.linspace(937.5, 1062.5, 9)]
    graphs = ("envelopes/centroid", "envelopes/fft")
    losses = [
        max(np.abs(db(run(g, x, "envelopes")[1][100:400, 6])).max() for x in tones) for g in graphs
    ]
    yield near(
        "worst loss (dB) of a tone in its band: centre of gravity, fixed bin",
        "",
        losses,
        (0, 1.42),
        0.05,
    )


def cue(graph, sound, hz, told=None, **settings):
    """Vector strength, depth and phase agreement over time, in the pitch-cue table's conditions."""
    given = {"pitch": "f0/given", "f0__hz": told or hz, "bonus_db": 0} if graph != "ace" else {}
    _, magnitudes = run(graph, sound, "magnitudes", params=CUE_SETTINGS, **given, **settings)
    steady = magnitudes[178:]
    weighted = steady * np.hanning(len(steady))[:, None]
    z = np.exp(-2j * np.pi * hz * 9 / RATE * np.arange(len(steady))) @ weighted
    return np.abs(z).sum() / weighted.sum(), abs(z.sum()) / np.abs(z).sum(), steady


def recorded_instruments():
    for instrument, expected in (
        ("clarinet", (0.21, 0.04, 0.02, 0.01, 0)),
        ("saxophone", (0.25, 0.21, 0.23, 0.14, 0.08)),
    ):
        strengths = []
        for note in ("D3", "F3", "Ab3", "B3", "D4"):
            times, f0 = np.loadtxt(
                NOTES / f"{instrument}_{note}.f0.csv", delimiter=",", skiprows=1
            ).T
            middle = round(times[f0 > 0].mean() * RATE)
            sound = sf.read(NOTES / f"{instrument}_{note}.flac")[0][middle - 4800 : middle + 3200]
            sound *= 0.1 / np.sqrt(np.mean(sound[1600:] ** 2))
            strengths.append([cue(graph, sound, f0.max())[0] for graph in ("ace", "f0mod", "hsse")])
        ace, f0mod, hsse = np.transpose(strengths)
        yield near(
            f"{instrument} D3, F3, A♭3, B3, D4: ACE's vector strength", "", ace, expected, 0.03
        )
        ours = f"{f0mod.min():.2f} to {f0mod.max():.2f}; {hsse.min():.2f} to {hsse.max():.2f}"
        yield Figure("the same: F0mod's; HSSE's", "", ours, f0mod.min() > 0.5 and hsse.min() > 0.7)


def falling(f0, rolloff=1.0):
    return at_rms(np.arange(1, int(7900 / f0) + 1) ** -rolloff)


def beat_rates(magnitudes):
    used = magnitudes[:, magnitudes.mean(axis=0) > 0.05]
    spectra = np.abs(
        np.fft.rfft((used - used.mean(axis=0)) * np.hanning(len(used))[:, None], 65536, axis=0)
    )
    return spectra.argmax(axis=0) * RATE / 9 / 65536


def phase_encoding():
    sound = complex_tone(200, falling(200), 1.1, np.random.default_rng(1))
    agreement = [
        cue("hsse-phase", sound, 200, phases__from_onset=rule)[1] for rule in (False, True)
    ]
    holds = agreement[0] < 0.9 and agreement[1] > 0.995
    yield Figure(
        "phase agreement as Ganter writes it; from the onset",
        "",
        "{:.2f}; {:.2f}".format(*agreement),
        holds,
    )
    for what, graph, settings, expected in (
        ("with phase encoding", "hsse-phase", {}, 200),
        ("without 1/k", "hsse-phase", {"phases__scale": False}, (200, 196, 192, 188)),
        ("without phase encoding", "hsse", {}, 204),
    ):
        rates = beat_rates(cue(graph, sound, 200, 204, **settings)[2])[:4]
        yield near(
            f"200 Hz told as 204: the lowest channels' beats (Hz) {what}",
            "",
            rates,
            expected,
            0.2,
            1,
        )


def harmonic_probability():
    rng = np.random.default_rng(2)
    tone = complex_tone(200, falling(200, 0), 2, rng)
    sounds = [with_noise(tone, snr, rng) for snr in (np.inf, 10, 0)] + [
        with_noise(0 * tone, 0, rng, 0.01)
    ]
    given = {"pitch": "f0/given", "f0__hz": 200, "harmonic_probability": True}
    found = [
        run("f0mod", x, "depth", params=CUE_SETTINGS, **given)[1][100:-100].mean() for x in sounds
    ]
    yield near(
        "harmonic probability: clean, 10 dB, 0 dB, noise alone",
        "",
        found,
        (1, 0.91, 0.5, 0.09),
        0.05,
    )


def hysteresis():
    def changes(wire, sound, columns, **settings):
        given = {"pitch": "f0/given", "bands": "greenwood", "params": CUE_SETTINGS}
        frames = run("hsse", sound, wire, **given, **settings)[1][178:-178, :columns]
        return np.any(np.diff(frames, axis=0), axis=1).sum() / (len(frames) * 9 / RATE)

    t = np.arange(0, 2.2, 0.005)
    swing = 1 + 0.01 * np.sin(2 * np.pi * 5.5 * t)
    tracks = [np.column_stack([t, hz * swing]).round(4).tolist() for hz in range(100, 301, 20)]
    wire, silence = "mapped.mapped.channels", np.zeros(35200)
    moves = [
        np.mean([changes(wire, silence, 8, f0__file=track, hold_percent=p) for track in tracks])
        for p in (0, 3)
    ]
    what = "1% vibrato, 100 to 300 Hz: moves between bands a second, without; with the hold"
    yield Figure(what, "", "{:.0f}; {:.0f}".format(*moves), moves[0] > 5 and moves[1] == 0)
    rng = np.random.default_rng(3)
    sound = with_noise(complex_tone(200, falling(200, 0.5), 2.2, rng), 20, rng)
    swaps = [
        changes("modulated.selection", sound, 8, f0__hz=200, bonus_db=bonus) for bonus in (0, 2)
    ]
    what = "20 dB SNR: changes of selection a second, without; with the bonus"
    yield Figure(what, "", "{:.0f}; {:.0f}".format(*swaps), swaps[0] > 10 * swaps[1])
