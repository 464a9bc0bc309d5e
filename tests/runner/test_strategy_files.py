"""Each strategy's file shows its whole chain, and all name their stages alike."""

import itertools
import json

import pytest
import yaml
from program import ROOT, SPEECH, tonotope

FILES = {file.stem: yaml.safe_load(file.read_text()) for file in sorted(ROOT.glob("graphs/*.yaml"))}
CHAINS = [name for name, graph in FILES.items() if "magnitudes" in graph.get("outputs", ())]
STRATEGIES = [name for name, graph in FILES.items() if graph.get("base", name) in CHAINS]
LINES_ON_A_SCREEN = 60


@pytest.mark.parametrize("strategy", CHAINS)
def test_a_strategy_shows_its_promised_wires_in_order_on_one_screen(strategy):
    promised = ["front", "envelopes", "magnitudes", "pulses"]
    assert [node for node in FILES[strategy]["nodes"] if node in promised] == promised
    assert (ROOT / f"graphs/{strategy}.yaml").read_text().count("\n") <= LINES_ON_A_SCREEN


def test_a_variant_builds_on_a_whole_strategy():
    assert len(STRATEGIES) == 12
    for graph in FILES.values():
        assert "base" not in FILES[graph.get("base", "ace")]


@pytest.mark.parametrize("strategy", STRATEGIES)
def test_a_copy_of_a_strategy_draws_no_warning(strategy, tmp_path):
    (tmp_path / "mine.yaml").write_text((ROOT / f"graphs/{strategy}.yaml").read_text())
    assert "warning" not in tonotope("check", "mine.yaml").stderr


@pytest.mark.parametrize("strategy", STRATEGIES)
def test_a_stage_can_follow_each_promised_wire(strategy, tmp_path):
    tonotope("run", strategy, SPEECH, "-o", "plain.npy")
    for wire, gain_db in itertools.product(("front", "envelopes", "magnitudes"), (0, -200)):
        graph = {
            "version": 1,
            "base": strategy,
            "after": {wire: {"type": "gain", "gain_db": gain_db}},
        }
        (tmp_path / "g.yaml").write_text(json.dumps(graph))
        tonotope("run", "g.yaml", SPEECH, "-o", "changed.npy")
        is_same = (tmp_path / "changed.npy").read_bytes() == (tmp_path / "plain.npy").read_bytes()
        assert is_same == (gain_db == 0), wire


def test_describe_shows_who_sets_and_who_needs_a_fact():
    described = json.loads(tonotope("describe", "current-levels", "--json").stdout)
    facts = {fact["name"]: fact for fact in described["facts"]}
    assert facts["bands_hz"]["role"] == "needs" and "sequence" in facts["bands_hz"]["set_by"]
    assert facts["t_levels"]["role"] == "sets" and "inverse-map" in facts["t_levels"]["used_by"]
    assert "Set by stft" in tonotope("describe", "band-envelopes").stdout
