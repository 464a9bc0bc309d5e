"""MAT files as MATLAB, SciPy and other toolboxes save them."""

import io
import struct
from pathlib import Path

import numpy as np
import pytest
import scipy.sparse
from mat73 import save_mat73
from program import read_csv, refusal, tonotope
from scipy.io import savemat

FRAMES = np.random.default_rng(1).uniform(0, 1, (50, 22)).round(1)
RATE_HZ = 16000 / 18
FEED = ("run", "ace", "-i", "envelopes=x.mat", "-o", "envelopes=read.npy")
FEED_SOUND = ("run", "ace", "-i", "front=x.mat", "-o", "front=read.npy")
either_version = pytest.mark.parametrize("save", [savemat, save_mat73])


def assert_read():
    said = tonotope(*FEED).stderr
    np.testing.assert_array_equal(np.load("read.npy"), FRAMES.astype("f4"))
    return said


def append_matlab_object():
    """A variable of the opaque class, and the nameless matrix that holds its insides."""

    def element(kind, data):
        return struct.pack("<II", kind, len(data)) + data + bytes(-len(data) % 8)

    def matrix(matlab_class, kind, array):
        head = element(6, struct.pack("<II", matlab_class, 0))
        size = element(5, struct.pack("<II", 1, array.size))
        return element(14, head + size + element(1, b"") + element(kind, array.tobytes()))

    names = b"".join(element(1, word) for word in (b"notes", b"MCOS", b"table"))
    opaque = element(6, struct.pack("<II", 17, 0)) + names + matrix(13, 6, np.ones(6, "u4"))
    with Path("x.mat").open("ab") as file:
        file.write(element(14, opaque) + matrix(9, 2, np.ones(976, "u1")))


def test_the_insides_of_an_object_are_no_matrix():
    savemat("x.mat", {})
    append_matlab_object()
    assert "a table" in refusal(*FEED_SOUND)
    savemat("x.mat", {"env": FRAMES})
    append_matlab_object()
    assert assert_read() == ""


@either_version
@pytest.mark.parametrize(
    "variables",
    [
        {"data": FRAMES, "kind": "envelopes"},
        {"result": {"data": FRAMES, "notes": "some words"}},
        {"env": scipy.sparse.csc_matrix(FRAMES)},
        {"env": FRAMES, "t": np.arange(50) / RATE_HZ - 46 / 16000, "fs": 16000.0},
        {"env": FRAMES, "frameRate": RATE_HZ, "fs": 44100.0},
    ],
)
def test_forms_of_one_matrix(save, variables):
    save("x.mat", variables)
    assert assert_read() == ""


def test_a_damaged_file_of_version_7_3_gets_one_line():
    save_mat73("x.mat", {"data": FRAMES})
    Path("x.mat").write_bytes(Path("x.mat").read_bytes()[:3000])
    said = refusal(*FEED)
    assert "cut short" in said and said.count("\n") == 1


@either_version
@pytest.mark.parametrize("name", ["fs", "Fs", "sr", "sample_rate", "samplingRate", "rate"])
def test_a_rate_under_another_name(save, name):
    save("x.mat", {"envelopes": FRAMES, name: 500.0})
    assert f"500 Hz ('{name}'), but that of 'envelopes' is 888.889 Hz" in refusal(*FEED)


def test_fs_may_be_the_rate_of_the_sound():
    savemat("x.mat", {"envelopes": FRAMES, "fs": 16000})
    assert "taken for the rate of the sound" in assert_read()


@either_version
def test_sound_of_16_bits_is_scaled(save):
    save("x.mat", {"data": np.array([[16384], [-32768], [0]], "i2")})
    tonotope(*FEED_SOUND)
    assert list(np.load("read.npy")[:, 0]) == [0.5, -1, 0]


def test_sound_of_other_integers_is_refused():
    savemat("x.mat", {"data": np.array([[128], [255], [0]], "u1")})
    assert "full scale" in refusal(*FEED_SOUND)


@pytest.mark.parametrize("name", ["x.npz", "x.pkl"])
def test_other_endings_are_told_what_a_wire_takes(name):
    archive = io.BytesIO()
    np.savez(archive, data=FRAMES)
    Path(name).write_bytes(archive.getvalue())
    said = refusal("run", "ace", "-i", f"envelopes={name}")
    assert ".npy, .csv, .mat" in said and "ffmpeg" not in said


@pytest.mark.parametrize("form", [np.array, scipy.sparse.csc_matrix])
@pytest.mark.parametrize("rate", [{}, {"fs": 50000}])
def test_electrodes_by_samples(form, rate):
    currents = np.zeros((16, 600))
    currents[4, 10::30], currents[4, 11::30] = -200, 200
    savemat("x.mat", {"currents": form(currents)} | rate)
    command = ("run", "analysis/electrodogram", "x.mat", "-sdevice=devices/advanced-bionics")
    said = tonotope(*command, "-o", "p.csv").stderr
    assert ("55556 Hz" in said) == (not rate)
    pulses, sample_us = read_csv("p.csv"), 20 if rate else 18
    np.testing.assert_allclose(1e6 * pulses["time_s"], np.arange(10, 600, 30) * sample_us, atol=0.2)
    for column, value in {"electrode": 5, "current_ua": 200, "phase_width_us": sample_us}.items():
        assert set(pulses[column]) == {value}
    savemat("x.mat", {"currents": form(abs(currents))} | rate)
    assert "two equal and opposite phases" in refusal(*command, "-o", "p.csv")
