"""Fed frames as people, pandas and spreadsheets save them are read right, or draw a message."""

from pathlib import Path

import numpy as np
import pytest
from program import SPEECH, refusal, tonotope

FRAMES = np.random.default_rng(1).uniform(0.1, 0.9, (40, 22)).round(3)
ROWS = np.arange(40)
TIMES_S = (ROWS * 18 - 46) / 16000  # the centres of ACE's windows
NUMBERED = ",".join(map(str, range(22)))
NAMED = ",".join(f"band{c}" for c in range(22))


def command(wire="envelopes", file="x.csv"):
    return "run", "ace", "-i", f"{wire}={file}", "-o", f"{wire}=read.npy"


def lines_of(table):
    return [",".join(f"{value:.9g}" for value in row) for row in table]


def write(*lines):
    Path("x.csv").write_text("\n".join(lines) + "\n")


def assert_read(frames=FRAMES, **options):
    said = tonotope(*command(**options)).stderr
    np.testing.assert_array_equal(np.load("read.npy"), frames.astype("f4"))
    return said


@pytest.mark.parametrize(
    ("header", "axes"),
    [
        ("," + NUMBERED, [ROWS + 100]),
        ("," + NUMBERED, [TIMES_S]),
        ("", [ROWS]),
        ("", [ROWS, TIMES_S]),
        ("frame," + NAMED, [ROWS + 1]),
        (",Unnamed: 0," + NAMED, [ROWS, ROWS]),
        ("index,time_s," + NAMED, [ROWS, TIMES_S]),
        ("Time (ms)," + NAMED, [1000 * TIMES_S]),
    ],
)
def test_columns_of_row_numbers_and_times(header, axes):
    write(header, *lines_of(np.column_stack([*axes, FRAMES])))
    assert assert_read() == ""


def test_an_index_that_skips_or_has_another_rate_is_refused():
    write("," + NUMBERED, *lines_of(np.c_[ROWS + (ROWS >= 10), FRAMES]))
    assert "x.csv:12: the row numbered 11 follows 9" in refusal(*command())
    write("," + NUMBERED, *lines_of(np.c_[ROWS / 500, FRAMES]))
    assert "500 Hz" in refusal(*command())


@pytest.mark.parametrize("axis", [ROWS, TIMES_S])
def test_an_axis_in_place_of_a_band_draws_a_warning(axis):
    write(*lines_of(np.c_[axis, FRAMES[:, 1:]]))
    assert "first column looks like" in tonotope(*command()).stderr


@pytest.mark.parametrize("titles", [range(1, 23), range(22, 0, -1), range(250, 3000, 125)])
def test_a_header_of_numbers_is_no_frame(titles):
    write(*lines_of([titles, *FRAMES]))
    assert "header of numbers" in assert_read()


@pytest.mark.parametrize(
    ("wire", "width", "empty"), [("envelopes", 22, "," * 21), ("front", 1, '""'), ("front", 1, "")]
)
def test_empty_rows_count_only_between_frames(wire, width, empty):
    rows = lines_of(FRAMES[:, :width])
    write(*rows[:10], empty, empty, *rows[10:])
    assert "x.csv:11: expected a frame, but this row is empty" in refusal(*command(wire))
    write(*rows, empty, empty)
    assert "empty" not in assert_read(FRAMES[:, :width], wire=wire)
    write(empty, *rows)
    assert "before the first frame" in assert_read(FRAMES[:, :width], wire=wire)
    write(*(row + "\n" for row in rows))
    assert "empty" not in assert_read(FRAMES[:, :width], wire=wire)


def test_one_column_as_pandas_and_spreadsheets_save_it():
    rows = lines_of(FRAMES[:, :1])
    write("0", *rows)
    assert "pandas' header" in tonotope(*command("front")).stderr
    write("value", "about 0.3", *rows)
    assert "x.csv:2: 'about 0.3' is no number" in tonotope(*command("front")).stderr
    write("<NA>", *rows)
    assert "row 1, column 1" in refusal(*command("front"))
    write(*(row.replace(".", ",") for row in rows))
    assert "decimal commas" in refusal(*command("front"))


def test_numbered_titles_out_of_order_draw_a_warning():
    write(",".join(sorted(NAMED.split(","))), *lines_of(FRAMES))
    assert "numbers in its titles do not rise" in assert_read()


def test_a_table_may_end_in_txt():
    np.savetxt("x.txt", FRAMES)
    assert assert_read(file="x.txt") == ""


@pytest.mark.parametrize(
    ("wire", "width", "value"),
    [("envelopes", 22, -40), ("magnitudes", 22, 255), ("front", 1, 9000)],
)
def test_values_that_the_wire_cannot_hold(wire, width, value):
    frames = FRAMES[:, :width].copy()
    frames[[6, 9], 0] = value
    np.save("x.npy", frames)
    said = assert_read(frames, wire=wire, file="x.npy")
    assert f"x.npy: its values reach {value}, in row 7, column 1" in said


def test_a_stage_that_a_feed_hides_is_named():
    Path("g.yaml").write_text(
        "{version: 1, base: ace, after: {envelopes: {type: formula, value: 2 * x}}}"
    )
    np.save("x.npy", FRAMES)
    saved = ("-o", "envelopes=read.npy")
    said = tonotope("run", "g.yaml", "-i", "envelopes=x.npy", *saved).stderr
    assert "the stage 'after.envelopes' is not run" in said
    np.testing.assert_array_equal(np.load("read.npy"), FRAMES.astype("f4"))
    for wire in ("envelopes", "magnitudes"):
        said = tonotope(
            "run", "ace", "-sdenoise=denoise/wiener", *command(wire, "x.npy")[2:]
        ).stderr
        assert "the stage 'denoise' is not run" in said
    assert "stage" not in tonotope("run", "g.yaml", SPEECH, "-i", "magnitudes=x.npy").stderr
