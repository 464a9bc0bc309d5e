"""Every parameter of every shipped graph changes an output, or the run says why it does not."""

import json
from pathlib import Path

import numpy as np
import pytest
import soundfile as sf
import yaml
from program import ROOT, SPEECH, attempt, tonotope

# A device profile changes no wire by itself; test_makers.py sees each of its keys act.
GRAPHS = [
    graph["name"]
    for graph in json.loads(tonotope("list", "--json").stdout)["graphs"]
    if "device" not in graph["name"]
]

# Values to try, where changing the default's number or flag will not do. The first that differs
# from the default is taken.
OTHER_VALUES = {
    "accommodation": [0.001],
    "adaptation": [0.02],
    "agc_attack_s": [0.05],
    "allocation": ["first"],
    "analysis_rate_hz": [700],
    "array_size": [24],
    "band_edges_hz": [list(range(200, 7101, 300))[:23]],
    "bands": ["greenwood"],
    "base_level": [0.05],
    "carrier_level": ["rms"],
    "carrier": ["sine"],
    "carrier_mode": ["current"],
    "centres_hz": [[150, 300, 600, 1200, 2400, 4800]],
    "channel_order": [list(range(1, 16))],
    "chip": ["cic3"],
    "coarse_hz": [200],
    "criterion": ["original"],
    "c_db_spl": [55],
    "c_levels": [90],
    "current_ua": [300],
    "dead_regions": [[[10, 20]]],
    "delay_s": [0.015],
    "demodulator": ["fft-demodulator"],
    "denoise": ["denoise/wiener"],
    "device": ["devices/med-el", "devices/research"],
    "draw_fibres": [False],
    "electrodes": [[22, 20, 18, 16, 14, 12, 10, 8, 6, 4]],
    "envelope": ["power_sum"],
    "extend_to_hz": [60],
    "extractor": ["envelopes/hilbert"],
    "f0_fade_hz": [500],
    "fft_size": [256],
    "fibre_table": [[[0.06, 400, 800] + [150] * 22]],
    "file": ["track.csv"],
    "filter": ["hann"],
    "follow_up_hz": [40],
    "form": ["fir"],
    "harmonic_list": [[2, 3]],
    "harmonic_set": ["odd"],
    "hold_percent": [30],
    "insertion_depth_mm": [22],
    "low_hz": [200],
    "m_levels_ua": [400],
    "max_current_ua": [100],
    "max_f0_hz": [90],
    "max_hz": [115],
    "maxima": [3],
    "method": ["dft"],
    "microphone": [[[100, 0], [7000, 6]]],
    "min_confidence": [0.95],
    "min_f0_hz": [300],
    "min_hz": [250],
    "mode": ["mp1"],
    "model": ["small", "large"],
    "noise_hold_s": [0.05],
    "own_c": [1],
    "own_t": [1],
    "phase_gap_us": [7.4],
    "phase_width_us": [25.2],
    "pitch": ["f0/sieve"],
    "polarity": ["anodic"],
    "pulse_shape": ["triphasic"],
    "pulse_order": ["apex_to_base"],
    "q": [10],
    "quantum_hz": [20],
    "reference": ["f0/yin"],
    "refractory_jitter": [0.25],
    "reference_ua": [100],
    "sample_rate_hz": [15625],
    "saturation_level": [2],
    "search": ["iterative"],
    "selector": ["select-masking"],
    "shape": ["square"],
    "spacing": ["log"],
    "spread_db": [4],
    "strategy": ["cis"],
    "survival": [0.5],
    "t_db_spl": [30],
    "t_levels": [20],
    "t_levels_ua": [40],
    "tau_s": [[0.01, 0.1, 1]],
    "threshold": [0.4],
    "vocoder": ["vocoders/sine"],
    "vocoder_carrier": ["sine"],
    "volume_percent": [50],
    "weights": ["other.network"],
    "window": ["hamming"],
}

# Where a graph that is only a part gets each kind of input from.
SOURCES = {
    "audio": "audio",
    "envelopes": "whole.channels",
    "f0": "whole.f0",
    "harmonics": "whole.harmonics",
    "magnitudes": "whole.magnitudes",
    "pulses": "whole.pulses",
    "selection": "whole.modulated.selection",
    "values": "whole.depth",
}
HIRES_SOURCES = {
    "frequencies": "whole.peaks",
    "magnitudes": "whole.levels",
    "values": "whole.peaks.positions",
}

# Without these, a graph would not run on a file, or its calibration would show on no wire.
FEW_FIBRES = ["-s", "fibres=400"]
OPTIONS = {
    "listener/fit": FEW_FIBRES,
    "listener/hear": FEW_FIBRES,
    "listener/nerve": [*FEW_FIBRES, "-s", "reference_ua=40"],
    "measures/nerve": FEW_FIBRES,
    "parts/fitting": FEW_FIBRES,
    "parts/nerve-measures": FEW_FIBRES,
    "parts/calibration": ["--level", "65"],
    "vocoders/cochlea": ["-s", "device=devices/nucleus"],
}


# The same, where one graph would refuse the value above.
OWN_VALUES = {
    "channel-vocoder": {"max_hz": 6000},
    "hires120": {"steering_range": 0.5, "carrier_depth": 0.5},
    "parts/hires-stimulation": {"steering_range": 0.5, "carrier_depth": 0.5},
    "listener/hear": {"c_levels": 200},
}

# These do not act when they alone are changed, so the run must refuse them or remark on them.
# Another device than a strategy's own refuses its pulses, or gives the same.
NEED_ANOTHER_SETTING = {
    "analysis/electrodogram": "spread_db t_db_spl c_db_spl q base_level saturation_level",
    "bilateral": "link_pitch",
    "f0/given": "min_hz max_hz voicing",
    "fs4": "electrodes pulse_shape",
    "fsp": "electrodes pulse_shape fine_channels",
    "hdcis": "electrodes pulse_shape",
    "listener/fit": "own_c",
    "listener/hear": "t_levels_ua m_levels_ua",
    "measures/nerve": "c_levels t_levels_ua m_levels_ua",
    "parts/channels": "rate_hz",
    "parts/depth": "electrodes bands band_edges_hz",
    "parts/fitting": "own_c",
    "parts/live-pitch": "model",
    "parts/mapper": "maxima",
    "parts/nerve-measures": "own_c",
    "parts/pulses": "electrodes",
    "parts/stimulation": "electrodes",
    "pulse-train": "modulation_hz modulation_depth simultaneous pulse_shape polarity",
    "vocoders/sine": "seed",
}


def other_value(name, default):
    if default == "envelopes/wide-bands":
        Path("wide.yaml").write_text(
            "{version: 1, base: envelopes/wide-bands, after: {size: {type: gain, gain_db: 3}}}"
        )
        return "wide.yaml"
    if name in OTHER_VALUES:
        return next(value for value in OTHER_VALUES[name] if value != default)
    if isinstance(default, bool):
        return not default
    assert isinstance(default, int | float), f"add a value for {name} to OTHER_VALUES"
    if default in (0, 1) and name != "depth":
        return default + 2
    return default // 2 if isinstance(default, int) and default > 1 else default / 2


def runnable(name, described):
    """The graph and the input with which to run it."""
    kinds = [port["kinds"][0] for port in described["inputs"] if not port["optional"]]
    if kinds == ["pulses"] and name not in ("parts/fitting", "measures/load"):
        tonotope("run", "ace", "sound.wav", "-o", "pulses.seq.csv")
        return name, ["pulses.seq.csv"]
    if set(kinds) <= {"audio"}:
        return name, ["sound.wav"] if kinds else []
    kind_of = {port["name"]: port["kinds"][0] for port in described["inputs"]}
    whole, sources = {"graph": "hsse", "pitch": "f0/yin"}, SOURCES
    if name == "parts/hires-stimulation":
        whole, sources = {"graph": "hires120"}, HIRES_SOURCES
    wires = {port: sources[kind] for port, kind in kind_of.items() if kind in sources}
    if name == "parts/large-tracker":
        whole, wires = (
            {"graph": "parts/pitch-evidence"},
            {port: f"whole.{port}" for port in kind_of},
        )
    around = {
        "version": 1,
        "inputs": {"audio": "audio"},
        "nodes": {
            "whole": whole | {"in": "audio"},
            "part": {"graph": name, "in": wires, "expose": True},
        },
        "outputs": {port["name"]: f"part.{port['name']}" for port in described["outputs"]},
    }
    Path("around.yaml").write_text(yaml.safe_dump(around, sort_keys=False))
    return "around.yaml", ["sound.wav"]


def results(graph, inputs, outputs, *settings):
    saved = [word for wire in outputs for word in ("-o", f"{wire}=out-{wire}.csv")]
    done = attempt("run", graph, *inputs, *saved, *settings)
    assert done.returncode in (0, 2), done.stderr
    files = [Path(f"out-{wire}.csv") for wire in outputs]
    return [file.read_bytes() for file in files] if done.returncode == 0 else None, done.stderr


@pytest.mark.parametrize("name", GRAPHS)
def test_each_parameter_acts_or_is_remarked_on(name):
    speech, rate = sf.read(SPEECH)
    loud = 0.25 * speech[rate // 2 : rate] / np.std(speech[rate // 2 : rate])
    vowel = sf.read(SPEECH.with_name("vowel.wav"))[0][: rate // 4]
    vowel[: rate // 6] *= 0.1  # an onset within a voiced sound
    loud = np.r_[vowel, loud]
    if name in ("hires120", "parts/hires-noise-gains"):  # noise after a silence, to relearn
        loud = np.r_[np.zeros(rate), 0.02 * np.random.default_rng(1).standard_normal(rate), loud]
    second = loud if name == "directional" else 0.2 * loud[::-1]  # alike, it comes from the side
    sf.write("sound.wav", np.column_stack([loud, second]), rate, "FLOAT")
    weights = (ROOT / "graphs/denoise/learned.network").read_bytes()
    Path("other.network").write_bytes(weights[:-4] + np.float32(5).tobytes())
    Path("track.csv").write_text("time_s,f0_hz\n0,100\n1,200\n")
    described = json.loads(tonotope("describe", name, "--json").stdout)
    if name == "listener/fit":
        # It takes a strategy's whole map, and the saved file says which keys the levels rest on.
        fitted = json.loads(tonotope("describe", "parts/fitting", "--json").stdout)["parameters"]
        keys = {"electrodes", "rate_hz", "phase_width_us", "device", *(p["name"] for p in fitted)}
        described["parameters"] = [p for p in described["parameters"] if p["name"] in keys]
    graph, inputs = runnable(name, described)
    inputs += OPTIONS.get(name, [])
    outputs = [port["name"] for port in described["outputs"]]
    outputs += ["strategy.pulses"] * (name == "analysis/measures")
    outputs = [wire for wire in outputs if results(graph, inputs, [wire])[0]]
    plain, _ = results(graph, inputs, outputs)
    assert plain

    silent, idle = [], set()
    for parameter in described["parameters"]:
        key = parameter["name"]
        value = OWN_VALUES.get(name, {}).get(key) or other_value(key, parameter["default"])
        setting = f"{key}={json.dumps(value)}"
        changed, messages = results(graph, inputs, outputs, "-s", setting)
        if changed not in (None, plain):
            continue
        idle.add(key)
        if f"-s {setting}" not in messages:
            silent.append(setting)
    assert not silent
    assert idle - {"device"} == set(NEED_ANOTHER_SETTING.get(name, "").split())
