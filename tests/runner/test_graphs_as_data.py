"""What check, describe and list tell an editor."""

import json
from pathlib import Path

import numpy as np
import pytest
from program import SPEECH, refusal, tonotope

FOUR_MISTAKES = """\
version: 1
inputs: {audio: audio}
nodes:
  a: {type: gian, in: audio}
  b: {type: gain, in: audio, gain_db: loud}
  c: {type: gain, in: nothing}
  d: {type: low-pass, in: audio, cutoff_hz: 90000}
  e: {type: gain, in: a}
outputs: {b: b, c: c, d: d, e: e}
"""


def as_json(*arguments, status=0):
    return json.loads(tonotope(*arguments, "--json", status=status).stdout)


def parameters_of(graph):
    return {each["name"]: each for each in as_json("describe", graph)["parameters"]}


def test_check_gives_every_error_with_its_place_and_none_that_only_follows():
    Path("g.yaml").write_text(FOUR_MISTAKES)
    errors = as_json("check", "g.yaml", status=2)["errors"]
    lines = FOUR_MISTAKES.splitlines()
    found = [(e["file"], e["node"], lines[e["line"] - 1][e["column"] - 1 :][:4]) for e in errors]
    words = {"a": "gian", "b": "loud", "c": "noth", "d": "9000"}
    assert found == [("g.yaml", node, word) for node, word in words.items()]
    assert refusal("check", "g.yaml").count("error: ") == 4


def test_check_gives_remarks_and_wires():
    Path("map.yaml").write_text("agc: false\nagc_attack_s: 0.01\n")
    checked = as_json("check", "ace", "-p", "map.yaml", "-s", "rate_hz=500")
    (remark,) = checked["remarks"]
    assert (remark["severity"], remark["file"], remark["line"]) == ("note", "map.yaml", 2)
    wires = {wire["name"]: wire for wire in checked["wires"]}
    outputs = {output["name"]: wires[output["wire"]] for output in checked["outputs"]}
    assert (outputs["pulses"]["kind"], outputs["pulses"]["rate_hz"]) == ("pulses", 8 * 500)


def test_a_graph_s_parameter_has_the_type_of_the_node_that_it_reaches():
    count = parameters_of("select")["count"]
    maxima = parameters_of("ace")["maxima"]
    assert all(maxima[key] == count[key] for key in ("type", "min", "max"))
    assert parameters_of("ace")["input_gain_db"]["unit"] == "dB"


def test_a_strategy_in_microamps_lists_no_key_of_a_map_in_levels():
    listed = set(parameters_of("hires120"))
    assert "m_levels_ua" in listed
    assert not listed & {"t_levels", "c_levels", "q", "bands", "electrodes", "volume_percent"}


def test_list_shows_strategies_first_and_parts_on_request():
    plain = tonotope("list").stdout
    assert plain.startswith("strategies\n  ace ")
    assert "  parts/" not in plain
    assert "  parts/front-end " in tonotope("list", "--parts").stdout
    assert "parts/front-end" in [graph["name"] for graph in as_json("list")["graphs"]]


@pytest.mark.parametrize("wire", ["front", "envelopes", "magnitudes", "pulses", "sound"])
def test_in_reads_the_wire_that_is_saved_under_the_same_name(wire):
    copy = {"type": "delay", "in": wire, "frames": 0}
    Path("g.yaml").write_text(json.dumps({"version": 1, "base": "f0mod", "nodes": {"copy": copy}}))
    saved = ("-o", f"{wire}=wire.npy", "-o", "copy=copy.npy")
    tonotope("run", "g.yaml", SPEECH, "-s", "denoise=denoise/wiener", *saved)
    assert np.array_equal(np.load("wire.npy"), np.load("copy.npy"))


def test_a_stage_and_its_side_input_both_get_the_denoised_envelopes():
    Path("g.yaml").write_text(
        "{version: 1, base: cis, nodes: {largest: {type: max-columns, in: envelopes}},"
        ' after: {envelopes: {type: formula, in: {top: largest}, value: "x >= top ? x : 0"}}}'
    )
    options = (SPEECH, "--noise", "pink", "--snr", 0, "-s", "denoise=denoise/wiener")
    tonotope("run", "cis", *options, "-o", "envelopes=all.npy")
    tonotope("run", "g.yaml", *options, "-o", "envelopes=kept.npy")
    assert np.array_equal(np.load("kept.npy").max(axis=1), np.load("all.npy").max(axis=1))


def test_one_nerve_says_that_two_ears_need_another_graph():
    assert "two ears" in refusal("check", "listener/hear", "-s", "strategy=bilateral")


def test_the_nerve_s_seed_leaves_the_vocoder_alone():
    def seeds(*settings):
        nodes = as_json("check", "listener/hear", *settings)["nodes"]
        return {node["type"]: node["parameters"].get("seed") for node in nodes}

    plain, other = seeds(), seeds("-s", "seed=7")
    assert (other["fibres"], other["band-carriers"]) == (7, plain["band-carriers"])
