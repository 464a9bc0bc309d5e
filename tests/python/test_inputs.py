"""What the package may be given: any file name, any rate, folders and pulses."""

import os
import pickle
import shutil
import warnings
from pathlib import Path

import numpy as np
import pandas as pd
import program
import pytest
import soundfile as sf
import tonotope
from distributed import Client, LocalCluster
from program import SPEECH

LATIN = os.fsdecode(b"caf\xe9")
WIDE = """{version: 1, inputs: {a: audio}, outputs: {p: s.pulses}, nodes: {
  lp: {type: low-pass, in: a, cutoff_hz: 10000}, s: {graph: ace, in: lp, expose: true}}}"""


def write_noise(name, rate, channels=1):
    Path(name).parent.mkdir(parents=True, exist_ok=True)
    with open(name, "wb") as file:
        noise = 0.05 * np.random.default_rng(0).standard_normal((rate // 5, channels))
        sf.write(file, noise, rate, format="WAV")


def test_a_name_that_is_not_utf8_serves_for_sound_graph_map_and_table():
    shutil.copy(SPEECH, f"{LATIN}.wav")
    shutil.copy(program.ROOT / "graphs/ace.yaml", f"{LATIN}.yaml")
    Path(f"{LATIN}-map.yaml").write_text("maxima: 3")
    expected = tonotope.run("ace", SPEECH, params={"maxima": 3})["pulses"]
    for form in (str, Path, os.fsencode):
        graph = tonotope.Graph(form(f"{LATIN}.yaml"), params=form(f"{LATIN}-map.yaml"))
        graph = pickle.loads(pickle.dumps(graph))
        assert np.array_equal(graph.run(form(f"{LATIN}.wav"))["pulses"], expected)
    assert r"caf\xe9.yaml" in repr(graph)
    Path(f"{LATIN}.csv").write_text("time_s,f0_hz\n0,150\n9,150\n")
    track = tonotope.run("f0/given", SPEECH, params={"file": Path(f"{LATIN}.csv")})["f0"]
    assert track["f0_hz"].max() == 150


def test_messages_quote_such_a_name():
    with pytest.raises(tonotope.Error, match=r"caf\\xe9\.wav: cannot read it"):
        tonotope.run("ace", f"{LATIN}.wav")
    write_noise(f"{LATIN}.wav", 16000, channels=2)
    with pytest.warns(UserWarning, match=r"caf\\xe9\.wav has 2 channels"):
        tonotope.run("ace", f"{LATIN}.wav")
    with pytest.raises(tonotope.Error, match="null character"):
        tonotope.run("ace", f"{SPEECH}\0.flac")


@pytest.fixture(params=["threads", "cluster"])
def client(request):
    if request.param == "threads":
        yield None
        return
    options = {"host": "127.0.0.1", "protocol": "tcp", "dashboard_address": None}
    with LocalCluster(processes=False, **options) as cluster, Client(cluster) as connected:
        yield connected


def test_a_sweep_takes_such_names_and_its_caller_gets_the_warnings(client):
    write_noise(f"in/{LATIN}.wav", 16000, channels=2)
    write_noise("in/plain.wav", 16000)
    Path(f"in/{LATIN}-bad.wav").write_text("not sound")
    with pytest.warns(UserWarning, match=r"caf\\xe9\.wav has 2 channels") as caught:
        table = tonotope.sweep(
            sorted(Path("in").iterdir()),
            ["ace"],
            {"maxima": [4, 8]},
            folder=LATIN,
            outputs={"magnitudes": "npy"},
            client=client,
        )
    assert [w.filename for w in caught if "2 channels" in str(w.message)] == [__file__]
    assert set(table.file[table.error.isna()]) == {r"caf\xe9.wav", "plain.wav"}
    assert set(table.file[table.error.notna()]) == {r"caf\xe9-bad.wav"}
    assert Path(LATIN, f"ace/maxima=4/{LATIN}.magnitudes.npy").exists()
    assert list(pd.read_csv(f"{LATIN}/measures.csv").file) == list(table.file)


def test_a_sequence_file_is_vocoded_as_the_command_does_it():
    program.tonotope("run", "ace", SPEECH, "-o", "a.seq.csv")
    levels = ["-s", "t_levels=0", "-s", "c_levels=100"]
    program.tonotope("run", "vocoders/noise", "a.seq.csv", *levels, "-o", "sound.npy")
    params = {"t_levels": 0, "c_levels": 100}
    sound = tonotope.run("vocoders/noise", "a.seq.csv", params=params)["sound"]
    assert np.abs(sound).max() > 0
    assert sound.values.tobytes() == np.load("sound.npy").tobytes()
    outputs = {"sound": "npy"}
    tonotope.sweep(["a.seq.csv"], ["vocoders/noise"], folder="out", outputs=outputs, params=params)
    assert Path("out/vocoders/noise/a.sound.npy").read_bytes() == Path("sound.npy").read_bytes()

    with pytest.warns(UserWarning, match="_levels"):
        tonotope.run("vocoders/noise", "a.seq.csv")["sound"]
    with pytest.raises(tonotope.Error, match="takes sound, not pulses"):
        tonotope.run("ace", "a.seq.csv")
    with pytest.raises(tonotope.Error, match="takes pulses, not sound"):
        tonotope.run("vocoders/noise", SPEECH)
    with pytest.raises(tonotope.Error, match="no sound whose level"):
        tonotope.run("vocoders/noise", "a.seq.csv", level=65)
    with pytest.raises(tonotope.Error, match="no rate"):
        tonotope.run("vocoders/noise", "a.seq.csv", 16000)


def test_a_graph_is_checked_at_the_rate_of_its_sound():
    Path("wide.yaml").write_text(WIDE)
    write_noise("in/a.wav", 44100)
    write_noise("in/b.wav", 16000)
    program.tonotope("run", "wide.yaml", "in/a.wav", "-o", "p.npy")
    assert tonotope.run("wide.yaml", "in/a.wav")["p"].values.tobytes() == np.load("p.npy").tobytes()
    table = tonotope.sweep(["in/b.wav", "in/a.wav"], ["wide.yaml"], folder="out")
    assert set(table.file[table.error.isna()]) == {"a.wav"}
    assert set(table.file[table.error.notna()]) == {"b.wav"}

    with pytest.raises(tonotope.Error, match="cutoff_hz"):
        tonotope.Graph("wide.yaml", 16000)
    with pytest.raises(tonotope.Error, match="above C"):
        tonotope.Graph("wide.yaml", params={"t_levels": 200})
    with pytest.raises(tonotope.Error, match="above C"):
        tonotope.sweep(["in/a.wav"], ["wide.yaml"], {"t_levels": [0, 200]}, folder="refused")
    with pytest.raises(tonotope.Error, match="cutoff_hz"):
        tonotope.sweep(["in/b.wav"], ["wide.yaml"], folder="refused")
    with pytest.raises(tonotope.Error, match="holds sound"):
        tonotope.sweep(["in/a.wav"], ["ace"], folder="refused", outputs={"pulses": "wav"})
    assert not Path("refused").exists()


def test_a_sweep_finds_each_file_of_linked_folders_once():
    write_noise("in/a/x.wav", 16000)
    write_noise("in/b/y.wav", 16000)
    Path("in/a/to-b").symlink_to("../b")
    Path("in/b/to-a").symlink_to("../a")
    with warnings.catch_warnings():
        warnings.simplefilter("error", UserWarning)
        table = tonotope.sweep("in", "ace", folder="out")
    assert list(table.file[table.measure == "delay"]) == ["a/x.wav", "b/y.wav"]
