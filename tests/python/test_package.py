"""The Python package, against the command."""

import locale
import pickle
import subprocess
import threading
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path

import numpy as np
import program
import pytest
import soundfile as sf
import tonotope
from program import SPEECH


def test_results_equal_the_commands_bit_for_bit():
    wires = ["pulses", "magnitudes", "envelopes", "sound", "f0"]
    outputs = [f"-o{wire}={wire}.npy" for wire in wires]
    program.tonotope(
        "run", "hsse", SPEECH, "--level", 70, "-s", "maxima=6", *outputs, "-of0=f0.csv"
    )
    sounds = [(SPEECH, None)] + [
        sf.read(SPEECH, dtype=d) for d in ("int16", "int32", "float32", "float64")
    ]
    for sound, rate in sounds:
        result = tonotope.run("hsse", sound, rate, params={"maxima": np.int64(6)}, level=70)
        assert list(result) == wires
        for name, signal in result.items():
            assert np.asarray(signal).tobytes() == np.load(f"{name}.npy").tobytes()
    assert np.allclose(result["f0"].times, program.read_csv("f0.csv")["time_s"], rtol=0, atol=1e-9)
    assert result["f0"].columns == ["f0_hz", "confidence"]


def test_a_signal_has_its_meaning_and_its_picture():
    spectrum = tonotope.run("ace", SPEECH, outputs="envelopes.spectrum")["envelopes.spectrum"]
    assert (np.asarray(spectrum).dtype, spectrum.rate, spectrum.centres_hz[8]) == (
        np.complex64,
        8000 / 9,
        1000,
    )
    assert tonotope.run("analysis/scfb", np.zeros(160), 16000)["frequencies"].unit == "Hz"
    assert pickle.loads(pickle.dumps(spectrum))._repr_png_()[0].startswith(b"\x89PNG")


def test_streaming_equals_the_whole_and_keeps_the_time():
    samples = sf.read(SPEECH)[0][:20000]
    graph = tonotope.Graph("harmonic", 16000)
    whole = graph.run(samples)
    for _ in range(2):
        parts = [graph.process(block) for block in np.split(samples, [0, 1, 77, 9000])] + [
            graph.finish()
        ]
        for name, signal in whole.items():
            assert np.array_equal(np.concatenate([part[name] for part in parts]), signal)
            assert np.allclose(np.concatenate([part[name].times for part in parts]), signal.times)


def test_a_late_output_ignores_later_changes_to_the_array():
    samples = sf.read(SPEECH, dtype="float32")[0]
    result = tonotope.run("ace", samples, 16000)
    samples[:] = 0
    assert np.max(result["magnitudes"]) > 0.5


def test_a_graph_goes_to_another_process():
    Path("map.yaml").write_text("electrodes: [3, 2, 1]")
    graph = tonotope.Graph("ace", params="map.yaml", outputs="magnitudes")
    with ProcessPoolExecutor(1, get_context("spawn")) as pool:
        theirs = pool.submit(graph.run, SPEECH).result()["magnitudes"]
        with pytest.raises(tonotope.Error, match="cannot read it"):
            pool.submit(graph.run, "gone.wav").result()
    assert theirs.shape[1] == 3
    assert np.array_equal(theirs, graph.run(SPEECH)["magnitudes"])


def test_other_threads_run_meanwhile():
    """The graph lets one thread in, so a refusal shows that this one ran during the call."""
    busy = tonotope.Graph("hsse", 16000, params={"pitch": "f0/given"}, outputs="magnitudes")
    busy.process([0.0])
    worker = threading.Thread(target=busy.process, args=[np.zeros(1_000_000, np.float32)])
    worker.start()
    worker.join(0.1)
    with pytest.raises(tonotope.Error, match="another thread"):
        busy.process([0.0])
    worker.join()


def test_mistakes_raise_the_commands_messages():
    with pytest.raises(tonotope.Error, match="unknown parameter 'maxma'; did you mean 'maxima'"):
        tonotope.run("ace", SPEECH, params={"maxma": 3})
    with pytest.raises(ValueError, match="T is 200, which is above C"):
        tonotope.Graph("ace", params={"t_levels": 200})
    with pytest.raises(tonotope.Error, match=r"sample 2, at 0\.25 s, is not finite"):
        tonotope.run("ace", [0, 0, np.nan], 8)
    with pytest.raises(tonotope.Error, match="sample rate"):
        tonotope.run("ace", np.zeros(10))
    with pytest.raises(tonotope.Error, match="frames x channels"):
        tonotope.run("bilateral", np.zeros((2, 16000)), 16000)
    with pytest.warns(UserWarning, match="2 channels"):
        tonotope.run("ace", np.zeros((10, 2)), 16000)


def test_a_locale_with_decimal_commas_changes_nothing(monkeypatch):
    subprocess.run(["localedef", "-i", "de_DE", "-f", "UTF-8", "./de_DE.UTF-8"], check=True)
    monkeypatch.setenv("LOCPATH", str(Path.cwd()))
    Path("map.yaml").write_text("q: 20.5\nrate_hz: 1.250e3")

    def results():
        graph = tonotope.Graph("ace", params="map.yaml")
        pulses = graph.run(SPEECH)["pulses"]
        table = program.tonotope("run", "ace", SPEECH, "-p", "map.yaml", "-o", "-").stdout
        return graph.resolved, pulses.values.tobytes(), pulses.picture(to_s=0.1), table

    plain, before = results(), locale.setlocale(locale.LC_ALL)
    monkeypatch.setenv("LC_ALL", "de_DE.UTF-8")
    try:
        locale.setlocale(locale.LC_ALL, "")
        assert locale.localeconv()["decimal_point"] == ","
        is_same = results() == plain
    finally:
        locale.setlocale(locale.LC_ALL, before)
    assert is_same
