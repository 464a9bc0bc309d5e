"""Files of pulses, as we write them and as people and spreadsheets do."""

import resource
import subprocess
from pathlib import Path

import numpy as np
import pytest
from program import PROGRAM, ROOT, attempt, read_csv, refusal, tonotope

VOWEL = ROOT / "examples/vowel.wav"
PLAIN = "time_s,electrode,current_ua"
SEQUENCE = "electrodes,modes,current_levels,phase_widths_us,phase_gaps_us,periods_us"
AB, RESEARCH = "-sdevice=devices/advanced-bionics", "-sdevice=devices/research"
COPY = ("run", "analysis/electrodogram", "p.csv", "-o", "q.csv")
NERVE = ("run", "listener/nerve", "p.csv", "-sfibres=40", "-o", "spikes=s.csv")


def write(*lines, name="p.csv"):
    Path(name).write_text("\n".join(lines) + "\n", encoding="utf-8")


@pytest.mark.parametrize(
    ("columns", "cells", "device", "needed_us"),
    [
        ("", "", [], 2 * 25 + 7 + 12),
        (",phase_width_us", ",30", [], 2 * 30 + 7 + 12),
        (",phase_gap_us", ",20", [], 2 * 25 + 20 + 12),
        ("", "", ["-sdevice=devices/med-el"], 2 * 10 + 2.1),
    ],
)
def test_a_pulse_lasts_at_least_as_long_as_the_shortest(columns, cells, device, needed_us):
    def pair(us):
        write(PLAIN + columns, f"0.001,3,175{cells}", f"{0.001 + us / 1e6:.9f},4,175{cells}")

    write("version: 1", "base: devices/nucleus", "params: {level_255_ua: 175}", name="n.yaml")
    device = device or ["-sdevice=n.yaml"]
    pair(needed_us - 1)
    assert f"needs {needed_us} us" in refusal(*COPY, *device)
    pair(needed_us)
    tonotope(*COPY, *device)


@pytest.mark.parametrize(
    "lines",
    [
        ("time_s,electrode,current_ua,Phase width (µs)", "0.0025,11,300,200"),
        ("\ufeffPhase Duration [ms];Time (ms);Electrode;Current (mA)", "0,2;2,5;11;0,3"),
        ("Notes, 1", "time/μs\tElectrode #\tcurrent in A\tphaseWidth_s", "2500\t11\t3e-4\t2e-4"),
    ],
)
def test_titles_and_units(lines):
    write(*lines)
    assert tonotope(*COPY, RESEARCH).stderr == ""
    found = read_csv("q.csv")
    columns = ("time_s", "electrode", "current_ua", "phase_width_us")
    assert [found[column].item() for column in columns] == [0.0025, 11, 300, 200]


@pytest.mark.parametrize(
    ("title", "cell", "cause"),
    [
        ("Phase width", "25", "p.csv:1: the column 'Phase width' needs a unit"),
        ("phase width (samples)", "25", "needs a unit"),
        ("phase_width_ms,phase_width_ns", "1,1", "two columns"),
        ("phase_width_us", "", "p.csv:2: phase_width_us: expected a number, but found nothing"),
    ],
)
def test_doubtful_columns_are_refused(title, cell, cause):
    write(f"{PLAIN},{title}", f"0,1,300,{cell}")
    assert cause in refusal(*COPY, RESEARCH)


def test_unused_columns_are_named():
    write(f",{PLAIN},PW,time_ms", "0,0,1,300,50,7")
    assert "not used: number 1, 'PW', 'time_ms'" in tonotope(*COPY, RESEARCH).stderr
    write(SEQUENCE + ",trial", "1,-3,100,25,7,1000,1")
    assert "not used: 'trial'" in tonotope(*COPY).stderr


def test_a_comma_that_may_mark_thousands_draws_a_warning():
    write("time_s\telectrode\tcurrent_ua", "0.5\t1\t1,250")
    assert "p.csv:2: the comma in '1,250'" in tonotope(*COPY, RESEARCH).stderr


@pytest.mark.parametrize(
    "lines",
    [
        (PLAIN + ",phase_width_us", "0,1,300,18", "0,2,-300,18"),
        (PLAIN + ",phase_width_us", "0,1,300,18"),
        (PLAIN + ",phase_gap_us", "0,1,300,2.1"),
        (PLAIN + ",current_level", "0,1,300,0"),
        (SEQUENCE, "1,-3,100,18,7,1000"),
    ],
)
def test_pulses_of_another_implant_need_its_profile(lines):
    write(*lines)
    assert "set device" in refusal(*NERVE)
    tonotope(*NERVE, AB)
    picture = ("run", "analysis/electrodogram", "p.csv", "-o", "p.svg")
    assert "not for a Nucleus" in tonotope(*picture).stderr


@pytest.mark.parametrize("rows", [("0,1,300", "0,2,300"), ("0,1,-300",)])
def test_an_experiment_on_the_usual_array_draws_a_warning(rows):
    write(PLAIN, *rows)
    assert "set device" in tonotope(*NERVE).stderr
    assert "set device" not in tonotope(*NERVE, RESEARCH).stderr


def test_steered_pulses_need_their_channels():
    write(PLAIN, "0,6,200", "0,7,100")
    assert "column 'channel'" in refusal("run", "hires120", "-i", "pulses=p.csv", "-osound=s.wav")


def test_loudness_warns_of_simultaneous_pulses_without_channels():
    write(PLAIN, "0,6,200", "0,7,100")
    assert "no column 'channel'" in tonotope(*NERVE, AB, "-o", "loudness=l.npy").stderr


def test_an_implant_without_levels_gets_none():
    write(PLAIN, "0.001,3,12", "0.002,3,300", "0.003,4,1900")
    assert tonotope(*COPY, AB).stderr == ""
    found = read_csv("q.csv")
    assert list(found["current_level"]) == [0, 0, 0]
    assert list(found["current_ua"]) == [12, 300, 1900]
    tonotope("run", "analysis/electrodogram", "q.csv", AB, "-o", "r.csv")
    assert Path("r.csv").read_text() == Path("q.csv").read_text()


def test_levels_follow_the_named_profile():
    law = "params: {level_0_ua: 10, level_255_ua: 1000}"
    write("version: 1", "base: devices/nucleus", law, name="n.yaml")
    write("time_s,electrode,current_level", "0,1,51")
    tonotope(*COPY, "-sdevice=n.yaml")
    assert read_csv("q.csv")["current_ua"].item() == pytest.approx(10 * 100 ** (51 / 255))


def test_a_guessed_map_follows_the_numbering_of_the_profile():
    write("version: 1", "base: devices/nucleus", "params: {numbering: from_apex}", name="n.yaml")
    write("time_s,electrode,current_level", "0,1,200")
    levels = ("-st_levels=100", "-sc_levels=200", "-sdevice=n.yaml")
    tonotope("run", "analysis/electrodogram", "p.csv", *levels, "-o", "magnitudes=m.npy")
    assert np.load("m.npy").max(axis=0).argmax() == 0


@pytest.mark.parametrize("device", [[], ["-sdevice=devices/nucleus"]])
def test_close_pulses_keep_their_times_in_a_long_silence(device):
    write(PLAIN, "0,1,1500", "0.000001,22,1500", "100,2,1500")
    tonotope(*NERVE, "-sslope_db_per_mm=3", *device)
    assert set(read_csv("s.csv")["time_s"]) == {0, 1e-6, 100}


@pytest.mark.parametrize(
    "lines",
    [
        (PLAIN, "0,1,500", "0.000004,2,500", "10,2,500"),
        (PLAIN, "0,1,500", "0.000004,1,500", "30,2,500"),
        (SEQUENCE, "1,-3,200,1,0,4", "2,-3,200,1,0,9999996", "2,-3,200,1,0,100"),
    ],
)
def test_close_pulses_do_not_fill_a_silence_with_slots(lines):
    write(*lines)
    tonotope("run", "analysis/electrodogram", "p.csv", RESEARCH, "-o", "slots.npy")
    slots = np.load("slots.npy")
    assert np.count_nonzero(slots[:, 0]) == 3
    assert len(slots) < 600_000


def long_rows(count):
    return [f"{n // 8000}.{n % 8000 * 125:06},{n % 8 + 1},{100 + n % 97}" for n in range(count)]


@pytest.mark.parametrize("is_sequence", [False, True])
def test_a_long_file_is_read_in_flat_memory(is_sequence):
    count, most_bytes = 1_500_000, 80 << 20  # its numbers alone would not fit

    def limit():
        resource.setrlimit(resource.RLIMIT_DATA, (most_bytes, most_bytes))

    if is_sequence:
        write(SEQUENCE, *(f"{n % 8 + 1},-3,{100 + n % 97},25,7,125" for n in range(count)))
    else:
        write("time_s,electrode,current_level", *long_rows(count))
    command = (PROGRAM, "run", "analysis/electrodogram", "-", "-o", "q.npy")
    subprocess.run(command, input=Path("p.csv").read_bytes(), check=True, preexec_fn=limit)
    n = np.arange(count)
    assert np.array_equal(np.load("q.npy")[:, :2], np.c_[n % 8 + 1, 100 + n % 97])


@pytest.mark.parametrize(
    ("encoding", "end"), [("utf-8", "\r\n"), ("utf-8", "\r"), ("utf-16", "\n")]
)
def test_a_mistake_far_down_is_told_with_its_line(encoding, end):
    rows = ["time_s,electrode,current_level", *long_rows(200_000), "30,1,"]
    Path("p.csv").write_bytes(end.join(rows).encode(encoding))
    assert "p.csv:200002: current_level" in refusal(*COPY)


def test_a_long_period_keeps_its_ticks():
    tonotope("run", "pulse-train", "-srate_hz=3", "-sduration_s=1", "-o", "p.seq.csv")
    assert list(read_csv("p.seq.csv")["periods_us"][:2]) == [333333.4, 333333.4]


@pytest.mark.parametrize("form", ["{:.6f}", "{:.4f}", "{:.5g}"])
def test_rounded_times(form):
    tonotope("run", "ace", VOWEL, "-o", "exact.csv")
    header, *rows = Path("exact.csv").read_text().splitlines()
    cells = (row.split(",", 1) for row in rows)
    write(header, *(f"{form.format(float(time))},{rest}" for time, rest in cells))
    done = tonotope("run", "ace", "-i", "pulses=p.csv", "-o", "again.csv")
    assert "nearest time slot" in done.stderr
    assert Path("again.csv").read_text() == Path("exact.csv").read_text()


def test_a_steady_rate_with_rounded_times_draws_a_warning():
    write(PLAIN, *(f"{n / 900:.4f},1,300" for n in range(200)))
    assert "look rounded to 100 us" in attempt(*NERVE).stderr
    write(PLAIN, *(f"{n / 1000:.4f},1,300" for n in range(200)))
    assert "rounded" not in attempt(*NERVE).stderr


@pytest.mark.parametrize("ending", ["csv", "mat"])
def test_the_chip_is_read_back(ending):
    tonotope("run", "ace", VOWEL, "-schip=cic3", "-o", f"p.{ending}")
    tonotope("run", "analysis/electrodogram", f"p.{ending}", "-o", "q.csv")
    found = read_csv("q.csv")
    np.testing.assert_allclose(
        found["current_ua"], 10 * 175 ** (found["current_level"] / 255), 1e-6
    )


@pytest.mark.parametrize("ending", ["csv", "mat"])
def test_times_are_read_back_to_the_nanosecond(ending):
    tonotope("run", "hdcis", VOWEL, "-o", "made.csv", "-o", f"p.{ending}")
    tonotope("run", "analysis/electrodogram", f"p.{ending}", "-sdevice=devices/med-el", "-oq.csv")
    assert Path("q.csv").read_bytes() == Path("made.csv").read_bytes()


def test_pulses_between_slots_do_not_make_a_sequence_drift():
    # Slots of 140.625 us; each frame of 1125 us is cut into periods that add up to 1125.2.
    write(SEQUENCE, *["1,-3,100,25,7,200.2", "2,-3,100,25,7,300.2", "3,-3,100,25,7,624.8"] * 500)
    tonotope("run", "ace", "-i", "pulses=p.csv", "-o", "q.csv")
    np.testing.assert_allclose(np.diff(read_csv("q.csv")["time_s"][::3]), 1125e-6, atol=2e-9)
