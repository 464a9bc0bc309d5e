"""Noise, the output level and saved settings give in Python what they give in the command."""

import hashlib
import pickle
import re
import shutil
from pathlib import Path

import numpy as np
import program
import pytest
import soundfile as sf
import tonotope
from program import ROOT, SPEECH

WIENER = ROOT / "examples/cookbook/wiener.yaml"
VOWEL = ROOT / "examples/vowel.wav"

pytestmark = pytest.mark.filterwarnings("error", "ignore:.*is looped")


def from_command(graph, sound, **options):
    words = [f"--{key.replace('_', '-')}={value}" for key, value in options.items()]
    program.tonotope("run", graph, sound, *words, "-o", "sound=s.npy")
    return np.load("s.npy")


@pytest.mark.parametrize(
    ("graph", "options"),
    [
        ("ace", {"noise": "white", "snr": 5}),
        ("ace", {"level": 60, "output_level": "input"}),
        ("ace", {"noise": VOWEL, "snr": 0, "seed": 7, "output_level": -30}),
        (WIENER, {"noise": "speech-shaped", "snr": -3, "level": 62, "output_level": "input"}),
    ],
)
def test_files_and_arrays_give_the_command_s_bits(graph, options):
    expected = from_command(graph, SPEECH, **options)
    assert np.array_equal(tonotope.run(graph, SPEECH, **options)["sound"], expected)
    result = tonotope.run(graph, *sf.read(SPEECH), **options)
    assert np.array_equal(pickle.loads(pickle.dumps(result))["sound"], expected)


def test_noise_may_be_an_array():
    noise = np.float32(np.random.default_rng(0).standard_normal(100_000))
    sf.write("noise.wav", noise, sf.info(SPEECH).samplerate, "FLOAT")
    found = tonotope.run("ace", SPEECH, noise=noise, snr=3)["sound"]
    assert np.array_equal(found, from_command("ace", SPEECH, noise="noise.wav", snr=3))


def test_optional_inputs_get_the_parts_only_in_noise():
    def without(mixed, clean=None):
        return mixed if clean is None else mixed - clean

    graph = tonotope.Graph({
        "inputs": {"audio": "audio", "clean": {"kind": "audio", "optional": True}},
        "nodes": {"rest": {"type": without, "in": {"mixed": "audio", "clean": "clean"}}},
        "outputs": {"rest": "rest"},
    })  # fmt: skip
    speech = sf.read(SPEECH, dtype="float32")[0]
    rest = graph.run(SPEECH, noise="white", snr=40)["rest"][:, 0]
    assert 0.01 < np.std(rest) / np.std(speech) < 0.02
    assert np.array_equal(graph.run(SPEECH)["rest"][:, 0], speech)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"noise": "white"}, "give both"),
        ({"snr": 0}, "give both"),
        ({"noise": "whte", "snr": 0}, "no such noise"),
        ({"noise": "white", "snr": np.nan}, "snr: expected"),
        ({"noise": "white", "snr": 0, "seed": -1}, "seed: expected"),
        ({"noise": np.zeros(9), "snr": 0}, "silent"),
        ({"noise": np.full(9, np.inf), "snr": 0}, "not finite"),
        ({"output_level": 65}, "dB FS"),
        ({"save_settings": "copy.wav"}, "never replaces"),
        ({}, "add a noise"),
    ],
)
def test_refusals(options, words):
    shutil.copy(SPEECH, "copy.wav")
    with pytest.raises(tonotope.Error, match=words):
        tonotope.run("ace" if options else WIENER, "copy.wav", **options)


@pytest.mark.parametrize("options", [{"seed": 1}, {"output_level": -20}])
def test_an_idle_option_draws_a_warning(options):
    with pytest.warns(UserWarning, match="has no effect"):
        tonotope.run("ace", SPEECH, outputs="pulses", **options)


def test_saved_settings_repeat_the_run_in_the_command():
    options = {"noise": "pink", "snr": 2.5, "output_level": -28, "save_settings": "kept.yaml"}
    result = tonotope.run("ace", SPEECH, params={"maxima": 5}, **options)
    head = dict(re.findall("^# (.*?): (.*)", Path("kept.yaml").read_text(), re.M))
    assert head["Input SHA-256"] == hashlib.sha256(SPEECH.read_bytes()).hexdigest()
    again = head["Run this graph with"].split()
    program.tonotope("run", "kept.yaml", SPEECH, *again, "-o", "sound=s.npy")
    assert np.array_equal(np.load("s.npy"), result["sound"])

    samples = np.full(100, 0.01, np.float32)
    with pytest.warns(UserWarning, match="no name"):
        tonotope.run("ace", samples, 16000, after={"front": lambda x: x}, save_settings="a.yaml")
    assert hashlib.sha256(samples.tobytes()).hexdigest() in Path("a.yaml").read_text()


def test_a_sweep_over_snrs_gives_the_command_s_corpus():
    Path("in").mkdir()
    for stem in "ab":
        shutil.copy(SPEECH, f"in/{stem}.wav")
    options = {"noise": "pink", "seed": 4, "output_level": -30, "save_settings": True}
    table = tonotope.sweep(
        "in",
        WIENER,
        {"maxima": [6]},
        folder="out",
        outputs={"sound": "npy"},
        snr=[-5, 20],
        **options,
    )
    assert table.error.isna().all() and set(table.snr) == {-5, 20}
    folder = Path("out/wiener/snr=-5/maxima=6")
    kept = folder / "a.settings.yaml"
    assert "measures" not in re.sub("#.*", "", kept.read_text())
    again = re.search("# Run this graph with: (.*)", kept.read_text())[1].split()
    program.tonotope("run", kept, "in", *again, "-o", "sound=again/{stem}.npy")
    made = [np.load(folder / f"{stem}.sound.npy") for stem in "ab"]
    assert np.array_equal(made, [np.load(f"again/{stem}.npy") for stem in "ab"])
    assert not np.array_equal(*made)


@pytest.mark.filterwarnings("ignore")
def test_a_sweep_s_folders_can_be_read():
    levels = [[100] * 22, [100] * 21 + [101]]
    grid = {
        "vocoder": ["vocoders/sine"],
        "microphone": [[[100, 0], [8000, -6]]],
        "c_levels": levels,
    }
    tonotope.sweep(VOWEL, "ace", grid, folder="out", outputs={"sound": "wav"})
    made = [str(file.parent) for file in Path("out").rglob("*.wav")]
    assert len(made) == 2
    pattern = r"out/ace/vocoder=vocoders-sine/microphone=100,0_8000,-6/c_levels=(100,)+\d*-\w{6}"
    assert all(re.fullmatch(pattern, folder) for folder in made)


def test_a_seed_gives_the_vocoder_the_command_s_noise_for_this_sound():
    program.tonotope("run", "ace", SPEECH, "--seed", 4, "-o", "sound=s.npy")
    result = pickle.loads(pickle.dumps(tonotope.run("ace", SPEECH, seed=4)))
    assert np.array_equal(result["sound"], np.load("s.npy"))
    assert not np.array_equal(result["sound"], tonotope.run("ace", SPEECH)["sound"])
