"""The figures of compare, in a report and as a table."""

import csv
import json
import re
import shutil
from pathlib import Path

import numpy as np
import pytest
import soundfile as sf
from program import SPEECH, read_csv, refusal, tonotope
from pystoi import stoi

FEW = ("--fibres", 200)
VOWEL = SPEECH.with_name("vowel.wav")


def table(*arguments, status=0):
    tonotope("compare", *arguments, "-o", "t.csv", status=status)
    with Path("t.csv").open(newline="") as file:
        return list(csv.DictReader(file))


def report(*arguments):
    page = tonotope("compare", *arguments, "-o", "-").stdout
    return json.loads(re.search('json">(.*?)</script>', page)[1])


@pytest.mark.parametrize("noise", [(), ("--noise", "pink", "--snr", 5)])
def test_the_figures_are_those_of_separate_runs(noise):
    (row,) = table("ace maxima=6", "-i", SPEECH, *FEW, *noise)
    options = (SPEECH, "-s", "maxima=6", *noise)
    tonotope("run", "ace", *options, "-o", "pulses=p.csv", "-o", "sound=v.wav")
    tonotope("run", "listener/hear", *options, "-s", "fibres=200", "-o", "loudness=l.csv")
    clean, rate = sf.read(SPEECH)
    pulses, loudness = read_csv("p.csv"), read_csv("l.csv")
    charge = 1e-6 * pulses["current_ua"] @ pulses["phase_width_us"] * rate / len(clean)
    assert float(row["charge_uc_per_s"]) == pytest.approx(charge, rel=0.01)
    estoi = stoi(clean, sf.read("v.wav")[0], rate, extended=True)
    assert float(row["estoi"]) == pytest.approx(estoi, abs=0.01)
    for model in ("neural", "mckay"):
        assert float(row[f"loudness_{model}"]) == pytest.approx(loudness[model].mean(), rel=1e-3)
    assert (row["nerve_map"], row["notes"]) == ("fitted", "")


def test_the_report_has_the_figures_of_the_table():
    (row,) = table("f0mod", "-i", VOWEL, *FEW)
    (shown,) = report("f0mod", "-i", VOWEL, *FEW)["strategies"]
    assert len(shown["measures"]) == len(row) - 4
    assert shown["measures"] == pytest.approx({key: float(row[key]) for key in shown["measures"]})


def test_a_modulated_strategy_delivers_the_pitch_of_a_vowel():
    (row,) = table("harmonic", "-i", VOWEL)
    assert float(row["pitch_electrodes_percent"]) > 80
    assert float(row["pitch_nerve_percent"]) > 70


def test_the_pitch_of_a_tone_is_in_the_times_of_pulses_and_not_in_their_size():
    sf.write("tone.wav", 0.05 * np.sin(2 * np.pi * 150 * np.arange(16000) / 16000), 16000)
    timed, steady = table("fsp", "hdcis", "-i", "tone.wav", *FEW)
    assert float(timed["pitch_electrodes_percent"]) > 90
    assert float(timed["pitch_magnitudes_percent"]) == float(steady["pitch_magnitudes_percent"])


def test_levels_that_the_user_gives_reach_the_nerve():
    levels = "ace t_levels=140 c_levels="
    Path("own.yaml").write_text("{version: 1, base: ace, params: {t_levels: 140, c_levels: 190}}")
    rows = table(levels + "170", "own.yaml", "ace", "-i", VOWEL, *FEW)
    assert [row["nerve_map"] for row in rows] == ["given", "given", "fitted"]
    assert 0 < float(rows[0]["loudness_neural"]) < float(rows[1]["loudness_neural"]) / 2


def test_a_folder_gives_a_row_for_each_file_and_strategy_and_names_stay_text():
    Path("=in").mkdir()
    names = ['=in/a,"b".wav', "=in/broken.wav", "=in/copy.wav"]
    for name in names:
        shutil.copy(VOWEL, name)
    Path(names[1]).write_text("no sound")
    rows = table("ace", "cis", "-i", "=in", *FEW, "--noise", "white", "--snr", 0, status=1)
    assert [(row["file"], row["strategy"]) for row in rows] == [
        (f"'{name}", graph) for name in names for graph in ("ace", "cis")
    ]
    assert rows[2]["estoi"] == "" and "broken.wav" in rows[2]["notes"]
    assert rows[0]["estoi"] != rows[4]["estoi"]  # a copy gets noise of its own


def test_sounds_and_graphs_may_both_follow_the_input():
    rows = table("-i", VOWEL, SPEECH, "ace", *FEW)
    assert [row["file"] for row in rows] == [str(VOWEL), str(SPEECH)]
    assert rows == table("ace", "-i", VOWEL, "-i", SPEECH, "-j", 1, *FEW)
    assert ".csv" in refusal("compare", "ace", "-i", VOWEL, SPEECH, "-o", "r.html")


def test_no_table_is_written_if_every_file_fails():
    assert "every file" in refusal("compare", "ace", "-i", "a.wav", "b.wav", "-o", "t.csv")
    assert not Path("t.csv").exists()


def test_figures_that_do_not_suit_a_graph_are_missing_with_the_reason():
    Path("bare.yaml").write_text("""
version: 1
inputs: {audio: audio}
nodes:
  ace: {graph: ace, in: audio}
outputs: {pulses: ace.pulses, magnitudes: ace.magnitudes}
""")
    (row,) = table("bare.yaml", "-i", VOWEL, *FEW)
    assert row["estoi"] == "" and "no output 'sound'" in row["notes"]
    assert float(row["loudness_neural"]) > 0
    (shown,) = report("bare.yaml", "-i", VOWEL, *FEW)["strategies"]
    assert "estoi" not in shown["measures"] and shown["notes"] == [row["notes"]]


def test_a_graph_for_which_no_map_can_be_fitted_keeps_its_other_figures():
    Path("unnamed.yaml").write_text("""
version: 1
inputs: {audio: audio}
nodes:
  cis: {graph: cis, in: audio}
  slots: {type: sequence, in: cis.magnitudes}
  pulses: {type: current-levels, in: slots}
outputs: {pulses: pulses, magnitudes: cis.magnitudes, sound: cis.sound}
""")
    unnamed, low = table("unnamed.yaml", "ace c_levels=90", "-i", VOWEL, *FEW)
    assert unnamed["notes"].startswith("no figures for the nerve: no implant is named")
    assert low["notes"].startswith("no figures for the nerve: on electrode 22 (channel 1), T is")
    for row in (unnamed, low):
        assert row["loudness_neural"] == row["pitch_nerve_percent"] == row["nerve_map"] == ""
        assert float(row["charge_uc_per_s"]) > 0
    (shown,) = report("unnamed.yaml", "-i", VOWEL, *FEW)["strategies"]
    assert shown["neurogram"] is None and shown["notes"] == [unnamed["notes"]]


def test_each_column_takes_its_own_map():
    Path("a.yaml").write_text("c_levels: 100\nt_levels: 99")
    Path("b.yaml").write_text("c_levels: 151\nt_levels: 150")
    low, high = table("ace -p a.yaml", "ace -p b.yaml", "-i", VOWEL, *FEW)
    # The current grows a hundredfold over 255 levels.
    ratio = float(high["charge_uc_per_s"]) / float(low["charge_uc_per_s"])
    assert ratio == pytest.approx(100 ** (51 / 255), rel=1e-3)
    assert "is the same as" not in tonotope("compare", "ace", "cis", "-i", VOWEL, "-o", "-").stderr
    same = tonotope("compare", "ace", "ace", "-p", "a.yaml", "-i", VOWEL, *FEW, "-o", "t.csv")
    assert "is the same as" in same.stderr


def test_a_graph_gets_the_measures_whose_wires_it_has():
    vocoder, train = table("channel-vocoder", "pulse-train rate_hz=250", "-i", SPEECH, *FEW)
    tonotope("run", "channel-vocoder", SPEECH, "-o", "v.wav")
    clean, rate = sf.read(SPEECH)
    assert float(vocoder["stoi"]) == pytest.approx(stoi(clean, sf.read("v.wav")[0], rate), abs=0.01)
    assert float(train["pulses_per_s"]) == pytest.approx(250, rel=0.01)
    assert vocoder["pulses_per_s"] == train["stoi"] == ""
    assert "'pulses'" in vocoder["notes"]


def test_two_ears_get_a_row_each():
    speech, rate = sf.read(SPEECH)
    sf.write("left.wav", speech, rate)
    sf.write("right.wav", speech[::-1] / 4, rate)
    sf.write("both.wav", np.c_[sf.read("left.wav")[0], sf.read("right.wav")[0]], rate)
    rows = table("bilateral", "-i", "both.wav", *FEW)
    for row, ear in zip(rows, ("left", "right"), strict=True):
        (alone,) = table("ace", "-i", f"{ear}.wav", *FEW)
        assert row["strategy"] == f"bilateral ({ear})"
        assert (row["pulses_per_s"], row["estoi"]) == (alone["pulses_per_s"], alone["estoi"])


def test_a_user_s_measure_is_a_graph():
    Path("busy.yaml").write_text(
        "{version: 1, params: {above: 0}, inputs: {magnitudes: magnitudes}, outputs: {busy: count},"
        " nodes: {on: {type: formula, in: magnitudes, with: {above: $above}, value: x > above},"
        " count: {type: sum-columns, in: on}}}"
    )
    (row,) = table("ace", "-i", SPEECH, *FEW, "--measure", "busy.yaml above=0.5")
    tonotope("run", "ace", SPEECH, "-o", "magnitudes=m.npy")
    assert float(row["busy"]) == pytest.approx((np.load("m.npy") > 0.5).sum(axis=1).mean())
