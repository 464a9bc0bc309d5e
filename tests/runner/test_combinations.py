"""Properties that must hold wherever features meet, on seeded random combinations of them.

TONOTOPE_CASES sets how many are tried.
"""

import json
import os
import random
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pytest
import soundfile as sf
import yaml
from program import SPEECH, attempt, read_csv, tonotope

CASES = range(int(os.environ.get("TONOTOPE_CASES", 24)))
NUCLEUS = ["ace", "cis", "f0mod", "harmonic-live", "hsse"]
OTHERS = {
    "hdcis": "devices/med-el",
    "fs4": "devices/med-el",
    "hires120": "devices/advanced-bionics",
}
# Microamps at a current level, as Cochlear gives them for its two chips.
LAWS = {
    "cic4": lambda level: 17.5 * 100 ** (level / 255),
    "cic3": lambda level: 10 * 175 ** (level / 255),
}
# Some of these act in each case, and the others do not.
EXTRA_SETTINGS = {
    "agc_attack_s": 0.05,
    "bands": "greenwood",
    "c_db_spl": 55,
    "input_gain_db": -6,
    "maxima": 3,
    "q": 10,
    "shift_mm": 2,
    "t_db_spl": 35,
    "volume_percent": 60,
}


@dataclass
class Case:
    strategy: str
    settings: dict
    top: float  # C as a level, or M in microamps
    ceiling_ua: float
    source: list  # the sound, and any fed wire

    @property
    def has_levels(self):
        return self.strategy in NUCLEUS

    def run(self, *more, graph=None):
        return tonotope("run", graph or self.strategy, *self.source, *options(self.settings), *more)


def options(settings):
    return [
        word for key, value in settings.items() for word in ("-s", f"{key}={json.dumps(value)}")
    ]


def draw_case(seed):
    draw = random.Random(seed)
    strategy = [*NUCLEUS, *OTHERS][seed % (len(NUCLEUS) + len(OTHERS))]
    speech, rate = sf.read(SPEECH)
    start = draw.randrange(rate // 2, 3 * rate)
    part = speech[start : start + rate // 3]
    sf.write("s.wav", part * draw.choice([0.02, 0.2]) / np.std(part), rate, "FLOAT")
    if strategy in NUCLEUS:
        chip, top = draw.choice(list(LAWS)), draw.randrange(150, 220)
        settings = {"chip": chip, "t_levels": draw.randrange(60, 140), "c_levels": top}
        ceiling_ua = round(LAWS[chip](top) * draw.choice([1.01, 1.5]))
    else:
        top = draw.randrange(300, 700)
        settings = {"t_levels_ua": draw.randrange(30, 120), "m_levels_ua": top}
        ceiling_ua = top + draw.choice([0, 400])
        if strategy == "hires120":
            settings["max_current_ua"] = top
    base = OTHERS.get(strategy, "devices/nucleus")
    profile = {"version": 1, "base": base, "params": {"max_current_ua": ceiling_ua}}
    Path("device.yaml").write_text(json.dumps(profile))
    settings["device"] = "device.yaml"
    if denoiser := draw.choice([None, "denoise/wiener", "denoise/learned"]):
        settings["denoise"] = denoiser
    case = Case(strategy, settings, top, ceiling_ua, ["s.wav"])
    if wire := draw.choice([None, "front", "envelopes", "magnitudes"]):
        case.run("-o", f"{wire}=fed.npy")
        case.source += ["-i", f"{wire}=fed.npy"]
    return case, draw


def check_currents(file, case, tops):
    pulses = read_csv(file)
    pulses = pulses[pulses["current_ua"] != 0]
    assert len(pulses) > 0
    current = np.abs(pulses["current_ua"])
    assert current.max() <= case.ceiling_ua
    highest = tops(pulses["electrode"].astype(int))
    if case.has_levels:
        law = LAWS[case.settings["chip"]]
        assert current == pytest.approx(law(pulses["current_level"]), rel=1e-4)
        assert np.all(pulses["current_level"] <= highest)
    else:
        assert np.all(current <= highest * (1 + 1e-6))


@pytest.mark.parametrize("seed", CASES)
def test_a_level_is_one_current_and_no_pulse_passes_a_limit(seed):
    case, _ = draw_case(seed)
    case.run("-o", "pulses=p.csv")
    check_currents("p.csv", case, lambda _: case.top)
    # The listener fits levels of its own.
    own = {key: value for key, value in case.settings.items() if "_levels" not in key}
    listener = options(own | {"strategy": case.strategy, "fibres": 200})
    tonotope("run", "listener/hear", "s.wav", *listener, "-o", "pulses=h.csv", "-o", "map=m.yaml")
    fitted = yaml.safe_load(Path("m.yaml").read_text())
    tops = fitted["c_levels" if case.has_levels else "m_levels_ua"]
    if case.strategy == "hires120":  # whose M is no ceiling
        tops = [case.ceiling_ua] * len(tops)
    from_the_apex = (lambda e: 22 - e) if case.has_levels else (lambda e: e - 1)
    check_currents("h.csv", case, lambda electrodes: np.array(tops)[from_the_apex(electrodes)])


@pytest.mark.parametrize("seed", CASES)
def test_a_file_of_pulses_reads_back_to_the_same_pulses_sound_and_spikes(seed):
    case, draw = draw_case(seed)
    file = draw.choice(["p.csv", "p.mat", *["p.seq.csv"] * case.has_levels])
    with_nerve = {
        "version": 1,
        "base": case.strategy,
        "nodes": {"nerve": {"type": "fibres", "in": "pulses", "fibres": 200, "reference_ua": 100}},
        "outputs": {"spikes": "nerve"},
    }
    Path("g.yaml").write_text(json.dumps(with_nerve))

    def results(name, *more):
        saved = [f"pulses={name}.csv", f"sound={name}-sound.npy", f"spikes={name}-spikes.csv"]
        case.run(*(word for each in saved for word in ("-o", each)), *more, graph="g.yaml")
        return read_csv(f"{name}.csv"), np.load(f"{name}-sound.npy"), read_csv(f"{name}-spikes.csv")

    pulses, sound, spikes = results("first", "-o", f"pulses={file}")
    case.source = ["s.wav", "-i", f"pulses={file}"]
    read_pulses, read_sound, read_spikes = results("read")
    for column in ("time_s", "electrode", "current_ua", "phase_width_us"):
        assert read_pulses[column] == pytest.approx(pulses[column], rel=1e-6, abs=1e-7), column
    assert np.abs(read_sound - sound).max() <= 1e-4 * np.abs(sound).max()
    assert len(spikes) > 0
    assert np.array_equal(read_spikes["fibre"], spikes["fibre"])


@pytest.mark.parametrize("seed", CASES)
def test_no_effect_is_said_only_when_it_is_true_and_whenever_no_node_is_reached(seed):
    case, draw = draw_case(seed)
    wire = draw.choice(["pulses", "sound"])
    command = ("run", case.strategy, *case.source, *options(case.settings), "-o", f"{wire}=o.npy")
    tonotope(*command)
    plain = Path("o.npy").read_bytes()
    fed = case.source[-1].partition("=")[0]
    unreached = {
        "shift_mm": wire == "pulses",
        "maxima": case.strategy in ("cis", *OTHERS),
        "agc_attack_s": fed == "front",
    }
    for key, value in EXTRA_SETTINGS.items():
        done = attempt(*command, *options({key: value}))
        if done.returncode != 0:
            assert f"{key}" in done.stderr or "fed.npy" in done.stderr
            continue
        is_said = f"'{key}' has no effect" in done.stderr
        assert not is_said or Path("o.npy").read_bytes() == plain, key
        assert is_said or not unreached.get(key), key
