"""check, list, describe and test."""

import json
from pathlib import Path

import node_reference
import pytest
from program import ROOT, SPEECH, refusal, tonotope


def test_list_does_not_cut_a_description_within_its_citation():
    for line in tonotope("list").stdout.splitlines():
        assert line.count("(") == line.count(")"), line


def test_list_names_what_check_and_describe_accept():
    listed = json.loads(tonotope("list", "--json").stdout)
    assert {"ace", "cis"} <= {graph["name"] for graph in listed["graphs"]}
    assert all(Path(node["library"]).is_file() for node in listed["nodes"])
    for graph in listed["graphs"]:
        tonotope("check", graph["name"])
    for entry in listed["graphs"] + listed["nodes"]:
        assert json.loads(tonotope("describe", entry["name"], "--json").stdout)["about"]
    assert "did you mean 'select'?" in refusal("describe", "selct")
    assert "did you mean 'check'?" in refusal("chek")


def test_the_node_reference_is_current():
    made = node_reference.pages(tonotope("list", "--markdown").stdout)
    pages = [ROOT / "docs/nodes.md", *ROOT.glob("docs/nodes/*")]
    stored = {str(page.relative_to(ROOT / "docs")): page.read_text() for page in pages}
    assert made == stored, "run tools/node_reference.py"


def test_check_shows_wires_and_resolves_to_the_same_bytes():
    assert "888.88889 Hz (8000/9)   22     5.9375 ms" in tonotope("check", "ace").stdout
    settings = ("-s", "rate_hz=1200", "-s", "analysis_rate_hz=500", "-s", "agc=false")
    Path("flat.yaml").write_text(tonotope("check", "ace", "--resolved", *settings).stdout)
    flat = tonotope("run", "flat.yaml", SPEECH, "-o", "-").stdout
    assert flat == tonotope("run", "ace", SPEECH, "-o", "-", *settings).stdout


def write_test(expectation):
    stimulus = "stimulus: {type: tone, hz: 1000, level_db_spl: 50}"
    Path("t.yaml").write_text(f"version: 1\ngraph: ace\n{stimulus}\nexpect:\n  - {expectation}\n")


@pytest.mark.parametrize(
    ("expectation", "shown"),
    [
        ("{wire: magnitudes, strongest_column: 3}", "strongest_column: expected 3, found 7"),
        ("{wire: audio, dominant_hz: 900, within: 5%}", "expected 900 within 5%, found 1000"),
        ("{wire: audio, range: [0, 1], share: 0.9}", "expected 90% of values 0 to 1, found 5"),
        ("{wire: audio, mean: {at_least: 1}}", "expected at least 1, found"),
        ("{wire: audio, from_s: 5, near: 0}", "found no frames"),
        (f"{{wire: audio, equals: {SPEECH}}}", "found 16000"),
    ],
)
def test_a_failed_check_shows_expected_against_found(expectation, shown):
    write_test(expectation)
    report = tonotope("test", ".", status=1).stdout
    assert "t.yaml:5:5: " in report
    assert shown in report
    assert report.endswith("0 passed, 1 failed\n")


def test_a_test_that_checks_nothing_is_refused():
    assert "no graph test" in refusal("test", ".")
    write_test("{wire: magnitudes}")
    assert "t.yaml:5:5: this expects nothing" in refusal("test", "t.yaml")
    write_test("{wire: magnitudes, maen: 1}")
    assert "did you mean 'mean'?" in refusal("test", "t.yaml")


def test_a_saved_result_can_be_expected():
    Path("tone.yaml").write_text(
        "{version: 1, nodes: {t: {type: tone, level_db_spl: 50}}, outputs: {t: t}}"
    )
    tonotope("run", "tone.yaml", "-o", "tone.wav")
    tonotope("run", "ace", "tone.wav", "-o", "magnitudes=m.csv")
    write_test("{wire: magnitudes, equals: m.csv}")
    assert tonotope("test", ".").stdout.endswith("1 passed, 0 failed\n")
