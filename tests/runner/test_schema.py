"""tonotope schema, checked by the jsonschema package."""

import json

import jsonschema
import pytest
import yaml
from program import ROOT, tonotope


@pytest.fixture(scope="module")
def validator():
    schema = json.loads(tonotope("schema").stdout)
    checker = jsonschema.validators.validator_for(schema)
    checker.check_schema(schema)
    return checker(schema)


def test_every_shipped_graph_is_valid(validator):
    listed = json.loads(tonotope("list", "--json").stdout)
    files = [ROOT / entry["file"] for entry in listed["graphs"] + listed["bases"]]
    files += [file for file in ROOT.glob("examples/cookbook/*.yaml") if "test" not in file.name]
    assert len(files) > 40
    for file in files:
        validator.validate(yaml.safe_load(file.read_text()))
    validator.validate(yaml.safe_load(tonotope("check", "hsse", "--resolved").stdout))


@pytest.mark.parametrize("section", ["nodes", "after"])
@pytest.mark.parametrize(
    ("right", "wrong"),
    [
        ("type: rectify", "type: rectfy"),
        ("type: low-pass, cutoff_hz: 1e3", "type: low-pass, cutof_hz: 1e3"),
        ("type: low-pass, cutoff_hz: 9, order: 3", "type: low-pass, cutoff_hz: 9, order: 99"),
        ("type: low-pass, cutoff_hz: $n", "type: low-pass, cutoff_hz: n"),
        ("type: rectify, wave: half", "type: rectify, wave: halve"),
        ("type: formula, value: x, with: {a: 1}", "type: formula, value: x, with: 1"),
        ("type: formula, value: x", "type: formula"),
        ("type: formula, expose: true", "type: formula, in: audio"),
        ("type: select, in: {envelopes: e}", "type: select, in: {envelops: e}"),
        ("graph: ace, in: {audio: a}", "graph: ace, in: {sound: a}"),
        ("graph: ace, maxima: 4", "graph: ace, maxima: banana"),
        ("graph: ace, extractor: mine, maxima: 4", "graph: ace, extractor: mine, maxima: banana"),
        ("graph: ace, maxima: 4", "graph: ace, maxma: 4"),
        ("graph: ace, extractor: mine, width: 4", "graph: ace, width: 4"),
        ("graph: ace", "graph: ace, type: gain"),
    ],
)
def test_a_misspelling_is_not_valid(validator, section, right, wrong):
    for keys, is_valid in ((right, True), (wrong, False)):
        graph = yaml.safe_load(f"{{version: 1, base: ace, {section}: {{n: {{{keys}}}}}}}")
        assert validator.is_valid(graph) == is_valid, keys


def test_a_misspelt_section_is_not_valid(validator):
    assert not validator.is_valid({"version": 1, "base": "ace", "afetr": {}})
