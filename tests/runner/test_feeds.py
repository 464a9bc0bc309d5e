"""`-i WIRE=FILE`: files from other programs, further inputs, plain pulses and refusals."""

import hashlib
import re
import shutil
import subprocess
from pathlib import Path

import numpy as np
import pytest
import scipy.io
import scipy.io.wavfile
import scipy.sparse
from program import SPEECH, attempt, read_csv, refusal, tonotope

FRAME_RATE_HZ = 16000 / 18  # the nearest that ACE can come to 900 Hz


@pytest.fixture
def envelopes():
    saved = [word for end in ("npy", "csv", "mat") for word in ("-o", f"envelopes=e.{end}")]
    tonotope("run", "ace", SPEECH, *saved, "-o", "whole.csv")
    return np.load("e.npy")


def feed(file, *options):
    return tonotope("run", "ace", "-i", f"envelopes={file}", "-o", "fed.csv", *options).stderr


def refused(file, *options):
    Path("fed.csv").unlink(missing_ok=True)
    said = refusal("run", "ace", "-i", f"envelopes={file}", "-o", "fed.csv", *options)
    assert file in said and not list(Path().glob("*fed.csv*"))
    return said


def assert_same_pulses(file):
    assert feed(file) == ""
    assert Path("fed.csv").read_bytes() == Path("whole.csv").read_bytes(), file


def test_as_numpy_and_scipy_save_them(envelopes):
    for form in ("<f4", "<f8", ">f8"):
        for order in "CF":
            np.save("x.npy", envelopes.astype(form, order=order))
            assert_same_pulses("x.npy")
    for delimiter in ", \t":
        np.savetxt("x.csv", envelopes, delimiter=delimiter)
        assert_same_pulses("x.csv")
    np.savetxt("x.csv", np.loadtxt("e.csv", delimiter=",", skiprows=1), delimiter=",")
    assert_same_pulses("x.csv")
    saved = {k: v for k, v in scipy.io.loadmat("e.mat").items() if not k.startswith("__")}
    for variables in (saved, {"result": saved}, {"mine": envelopes.astype(float)}):
        scipy.io.savemat("x.mat", variables, do_compression=True)
        assert_same_pulses("x.mat")


@pytest.mark.skipif(not shutil.which("octave-cli"), reason="skipped: there is no Octave")
def test_as_octave_saves_them(envelopes):
    script = """r = load('e.mat'); data = double(r.data); save -v7 a.mat r; save -v6 b.mat data;
        save own.mat data; dlmwrite('c.csv', [r.time_s data], 'precision', 17);"""
    subprocess.run(["octave-cli", "--eval", script], check=True, capture_output=True)
    for file in ("a.mat", "b.mat", "c.csv"):
        assert_same_pulses(file)
    assert "-v7" in refused("own.mat")


def test_a_row_serves_a_wire_of_one_column():
    tonotope("run", "ace", SPEECH, "-o", "front=f.npy", "-o", "whole.csv")
    scipy.io.savemat("f.mat", {"data": np.load("f.npy")[:, 0], "rate_hz": 16000})
    tonotope("run", "ace", "-i", "front=f.mat", "-o", "fed.csv")
    assert Path("fed.csv").read_bytes() == Path("whole.csv").read_bytes()


def test_the_frames_are_what_the_next_stage_gets():
    made = np.zeros((50, 22))
    made[:, 4] = 100  # far above saturation
    np.save("x.npy", made)
    feed("x.npy", "-s", "c_levels=180")
    pulses = read_csv("fed.csv")
    active = pulses[pulses["current_level"] > 0]
    assert len(pulses) == 50 * 8 and len(active) == 50
    assert set(active["electrode"]) == {18} and set(active["current_level"]) == {180}
    np.testing.assert_allclose(np.diff(active["time_s"]), 1 / FRAME_RATE_HZ, atol=2e-9)


def test_a_wrong_width_or_rate_is_refused_with_both_figures(envelopes):
    np.save("x.npy", envelopes[:, :20])
    assert "20 columns, but 'envelopes' has 22" in refused("x.npy")
    np.save("x.npy", envelopes.T)
    assert "transpose" in refused("x.npy")
    for file in ("e.csv", "e.mat"):
        said = refused(file, "-s", "rate_hz=500")
        assert "888.889 Hz" in said and "500 Hz" in said
    rows = Path("e.csv").read_text().splitlines()
    Path("x.csv").write_text("\n".join(rows[:30] + rows[40:]))
    assert "uneven: row 30" in refused("x.csv")


@pytest.mark.parametrize("bad", [np.nan, np.inf])
def test_a_value_that_is_not_finite_is_refused(envelopes, bad):
    envelopes[1000, 3] = bad
    np.save("x.npy", envelopes)
    np.savetxt("x.csv", envelopes, delimiter=",")
    scipy.io.savemat("x.mat", {"data": envelopes})
    for file in ("x.npy", "x.csv", "x.mat"):
        said = refused(file)
        assert "row 1001, column 4" in said and "finite" in said


def test_damaged_and_missing_files_are_refused(envelopes):
    for ending in ("npy", "mat"):
        Path(f"x.{ending}").write_bytes(Path(f"e.{ending}").read_bytes()[:5000])
        assert "cut short" in refused(f"x.{ending}")
    frames = len(envelopes).to_bytes(4, "little")
    Path("x.mat").write_bytes(Path("e.mat").read_bytes().replace(frames, b"\0\0\1\0", 1))
    assert "damaged" in refused("x.mat")
    for ending in ("npy", "mat", "csv", "wav", "png"):
        refused(f"missing.{ending}")
        Path(f"x.{ending}").write_text("some words\n")
        refused(f"x.{ending}")
    assert "holds pulses" in refused("whole.csv")


def test_mistakes_in_the_command(envelopes):
    assert "'envelopes'" in refusal("run", "ace", "-i", "envelops=e.npy")
    assert "WIRE=FILE" in refusal("run", "ace", "-i", "envelopes=")
    assert "-i WIRE=e.npy" in refusal("run", "ace", "e.npy")
    assert "fed already" in refused("e.csv", "-i", "envelopes=e.npy")
    assert "never replaces" in refused("e.npy", "-o", "magnitudes=e.npy")
    assert "needs an input" in refusal("run", "ace", "-i", "envelopes=e.npy", "-o", "front=f.wav")


def test_what_does_not_act_is_told(envelopes):
    assert "'agc_attack_s' has no effect" in feed("e.npy", "-s", "agc_attack_s=0.01")
    assert feed("e.npy", "-s", "rate_hz=500") == ""
    assert "--level has no effect" in feed("e.npy", SPEECH, "--level", "60")
    done = tonotope("run", "ace", SPEECH, "-i", "envelopes=e.npy", "-o", "front=f.wav")
    assert "e.npy has no effect" in done.stderr


def test_noise_is_added_to_the_input_beside_a_fed_wire():
    noise = ("--noise", "pink", "--snr", "0")
    tonotope("run", "f0mod", SPEECH, "-o", "f0=clean.npy", "-o", "clean.csv")
    tonotope("run", "f0mod", SPEECH, *noise, "-o", "f0=noisy.npy", "-o", "noisy.csv")
    for f0 in ("clean", "noisy"):
        tonotope("run", "f0mod", SPEECH, *noise, "-i", f"f0={f0}.npy", "-o", "fed.csv")
        assert Path("fed.csv").read_bytes() != Path("clean.csv").read_bytes()
        assert (Path("fed.csv").read_bytes() == Path("noisy.csv").read_bytes()) == (f0 == "noisy")
    assert "cannot be fed" in refusal("run", "ace", SPEECH, *noise, "-i", f"agc_link={SPEECH}")


def test_saved_settings_record_what_was_fed():
    tonotope("run", "ace", SPEECH, "-o", "front.agc=f.npy")
    tonotope("run", "ace", "-i", "front.agc=f.npy", "-o", "a.csv", "--save-settings", "s.yaml")
    saved = Path("s.yaml").read_text()
    assert hashlib.sha256(Path("f.npy").read_bytes()).hexdigest() in saved
    options = re.findall("# Run this graph with: (.*)", saved)[0].split()
    tonotope("run", "s.yaml", *options, "-o", "b.csv")
    assert Path("a.csv").read_bytes() == Path("b.csv").read_bytes()
    tonotope("run", "vocoders/noise", "a.csv", "--save-settings", "s.yaml")
    assert hashlib.sha256(Path("a.csv").read_bytes()).hexdigest() in Path("s.yaml").read_text()


def test_a_file_without_a_wire_is_the_input(envelopes):
    tonotope("run", "ace", "-i", SPEECH, "-o", "fed.csv")
    assert Path("fed.csv").read_bytes() == Path("whole.csv").read_bytes()


def test_each_file_of_a_corpus_has_its_own_feed(envelopes):
    for stem, gain in (("a", 1), ("b", 2)):
        shutil.copy(SPEECH, f"{stem}.wav")
        np.save(f"{stem}.npy", gain * envelopes)
    files = ("-i", "envelopes={stem}.npy", "-o", "envelopes=out/{stem}.npy")
    tonotope("run", "ace", "a.wav", "b.wav", *files)
    tonotope("run", "ace", "a.wav", *files[:2])
    assert np.array_equal(np.load("out/a.npy"), envelopes)
    assert np.array_equal(np.load("out/b.npy"), 2 * envelopes)


@pytest.mark.parametrize("declared", ["audio", "{kind: audio, optional: true}"])
def test_further_inputs(declared):
    Path("g.yaml").write_text(f"""version: 1
inputs: {{speech: audio, babble: {declared}}}
nodes: {{mixed: {{type: formula, in: {{s: speech, n: babble}}, value: s - 2 * n}}}}
outputs: {{mixed: mixed}}
""")
    speech, babble = np.random.default_rng(1).normal(0, 0.01, (2, 9000)).astype("float32")
    for name, samples in (("s", speech), ("n", babble), ("short", babble[:5000])):
        scipy.io.wavfile.write(f"{name}.wav", 22050, samples)
    scipy.io.wavfile.write("slow.wav", 8000, babble)
    for inputs in (
        ("s.wav", "-i", "babble=n.wav"),
        ("-i", "speech=s.wav", "-i", "babble=n.wav"),
    ):
        assert tonotope("run", "g.yaml", *inputs, "-o", "m.npy").stderr == ""
        np.testing.assert_allclose(np.load("m.npy")[:, 0], speech - 2 * babble, atol=1e-8)
    done = tonotope("run", "g.yaml", "s.wav", "-i", "babble=short.wav", "-o", "m.npy")
    assert "zeros fill the rest" in done.stderr
    assert np.array_equal(np.load("m.npy")[5000:, 0], speech[5000:])
    said = tonotope("run", "g.yaml", "s.wav", "-i", "babble=slow.wav").stderr
    assert "resampled from 8000 Hz to the 22050 Hz" in said


def write_pulses(rows, current="current_level"):
    np.savetxt("p.csv", rows, delimiter=",", header=f"time_s,electrode,{current}", comments="")


@pytest.mark.parametrize("given", [("p.csv",), ("-i", "pulses=p.csv"), ("-",)])
def test_plain_pulses_keep_their_times(given):
    random = np.random.default_rng(2)
    times = 0.01 + np.cumsum(random.uniform(1e-4, 3e-3, 200))
    rows = np.c_[times, random.integers(1, 23, 200), random.integers(1, 256, 200)]
    write_pulses(random.permutation(rows))
    text = Path("p.csv").read_text()
    tonotope("run", "analysis/electrodogram", *given, "-o", "q.csv", input=text)
    found = read_csv("q.csv")
    np.testing.assert_allclose(found["time_s"], times, atol=1.1e-7, rtol=0)
    assert np.array_equal(np.c_[found["electrode"], found["current_level"]], rows[:, 1:])
    np.testing.assert_allclose(found["current_ua"], 17.5 * 100 ** (rows[:, 2] / 255), rtol=1e-6)


def test_simultaneous_pulses_in_microamps_share_a_frame():
    levels = {22: 120, 10: 150, 3: 200}
    microamps = {electrode: 17.5 * 100 ** (level / 255) for electrode, level in levels.items()}
    write_pulses(
        [(n / 500, *pulse) for n in range(40) for pulse in microamps.items()], "current_ua"
    )
    settings = ("-s", "t_levels=100", "-s", "c_levels=200")
    saved = ("-o", "magnitudes=m.npy", "-o", "p.png")
    tonotope("run", "analysis/electrodogram", "p.csv", *settings, *saved)
    expected = np.zeros((40, 22))
    expected[:, [0, 12, 19]] = 0.2, 0.5, 1
    np.testing.assert_allclose(np.load("m.npy"), expected, atol=1e-6)


def test_saved_pulses_are_vocoded_as_in_the_strategy():
    tonotope("run", "ace", SPEECH, "-o", "p.csv", "-o", "p.mat", "-o", "vocoder.envelopes=a.npy")
    whole = np.load("a.npy")
    for file in ("p.csv", "p.mat"):
        levels = ("-s", "t_levels=1", "-s", "c_levels=100")
        tonotope("run", "vocoders/noise", file, *levels, "-o", "envelopes=b.npy")
        np.testing.assert_allclose(np.load("b.npy"), whole, rtol=1e-5)


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        ("time_s,electrode\n0,1", "current_ua or current_level"),
        ("time_s,electrode,current_ua\n0,1,100\n0,1,200", "p.csv:3: electrode 1 has two pulses"),
        ("time_s,electrode,current_ua\n0,0,100", "p.csv:2: electrode"),
        ("time_s,electrode,current_ua\n0,1,nan", "p.csv:2: current_ua"),
        ("time_s,electrode,current_level\n0,1,300", "p.csv:2: current_level"),
        ("time_s,electrode,current_level\n", "no pulses"),
    ],
)
def test_bad_pulses(rows, cause):
    Path("p.csv").write_text(rows)
    assert cause in refusal("run", "vocoders/noise", "p.csv", "-o", "s.wav")


@pytest.mark.parametrize(
    ("table", "command"),
    [
        ("time_s;f0_hz\n0;{}\n0,5;200\n", ("f0/given", SPEECH, "-sfile=t.csv")),
        ("time_s;electrode;current_ua\n0;1;{}\n0,5;1;200\n", ("analysis/electrodogram", "t.csv")),
        ("time_s;f0_hz;confidence\n0;{};1\n0,01;200;1\n", ("f0/tracker", "-irefined=t.csv")),
    ],
)
def test_a_point_that_may_mark_thousands_draws_a_warning(table, command):
    Path("t.csv").write_text(table.format("1.250"))
    assert "t.csv:2: the point in '1.250'" in attempt("run", *command, "-ox.png").stderr
    Path("t.csv").write_text(table.format("120.5"))
    assert "the point in" not in tonotope("run", *command, "-ox.png").stderr


@pytest.mark.parametrize("compressed", [False, True])
def test_a_mat_file_may_hold_other_kinds_of_variables(envelopes, compressed):
    others = {
        "cell": np.array([[1, "two"], [{}, []]], dtype=object),
        "sparse": scipy.sparse.eye(3, 5000, format="csc"),
        "notes": {"who": "Ærø", "none": "", "flags": np.array([True, False]), "z": 1j},
    }
    scipy.io.savemat("x.mat", others | {"data": envelopes}, do_compression=compressed)
    assert_same_pulses("x.mat")


def test_the_sizes_in_a_mat_file_are_not_believed():
    scipy.io.savemat("x.mat", {"r": {"data": np.ones((3, 22))}})
    sizes = [np.array([5, 8, rows, 1], "<u4").tobytes() for rows in (1, 2**30)]
    Path("x.mat").write_bytes(Path("x.mat").read_bytes().replace(*sizes, 1))
    assert "x.mat: it is damaged: a variable is too short for its size" in refused("x.mat")
