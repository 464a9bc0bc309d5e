"""What people wrote or stored with release 0.2 still gives the results of 0.2."""

import json

import frozen_results as frozen
import pytest
from program import tonotope

# Other processors change the last bits, which can tip a rounding or a selection.
TOLERANCE = 2e-4

RUNS, SCRIPTS, STRATEGIES, SETTINGS = (
    json.loads((frozen.FROZEN / f"expected/{name}.json").read_text())
    for name in ("runs", "python", "wires", "settings")
)
each_strategy = pytest.mark.parametrize("arguments", STRATEGIES, ids=lambda text: text.split()[0])


@pytest.fixture(autouse=True)
def frozen_files(in_an_empty_folder):
    frozen.unpack()


def assert_same(found, expected):
    assert list(found) == list(expected)
    for name, result in expected.items():
        # Shapes are whole numbers, and must be exact.
        wanted = [pytest.approx(x, rel=TOLERANCE) if isinstance(x, float) else x for x in result]
        assert found[name] == wanted, name


def wires_of(arguments):
    """The file lists the names that gave one result on one line."""
    wires = STRATEGIES[arguments]["wires"]
    return {name: result for names, result in wires.items() for name in names.split()}


@pytest.mark.parametrize("arguments", RUNS)
def test_runs(arguments):
    assert_same(frozen.run(arguments, list(RUNS[arguments])), RUNS[arguments])


def test_graph_tests():
    assert tonotope("test", "cookbook", "tutorial").stdout.endswith("3 passed, 0 failed\n")


@pytest.mark.parametrize("script", SCRIPTS)
def test_python(script):
    assert_same(frozen.run_script(script), SCRIPTS[script])


@each_strategy
def test_wires_can_be_saved(arguments):
    wires = wires_of(arguments)
    assert_same(frozen.run(arguments, list(wires)), wires)


@each_strategy
def test_nodes_can_read_wires(arguments):
    refused = STRATEGIES[arguments]["refused by in"]
    wires = {name: result for name, result in wires_of(arguments).items() if name not in refused}
    assert_same(frozen.read_by_nodes(arguments, list(wires)), wires)


@each_strategy
def test_stages_can_follow_wires(arguments):
    wires = wires_of(arguments)
    assert_same(frozen.read_by_stages(arguments, list(wires)), wires)


@each_strategy
def test_stages_reach_the_readers_of_their_wires(arguments):
    kinds = {name: result[0] for name, result in wires_of(arguments).items()}
    expected = STRATEGIES[arguments]["softer"]
    assert_same(frozen.with_softer_wires(arguments, kinds, list(expected)), expected)


@each_strategy
def test_every_path_takes_the_value_that_it_had(arguments):
    settings = [
        f"-s {path}.{key}={json.dumps(value)}"
        for graphs, nodes in SETTINGS.items()
        if arguments.split()[0] in graphs.split()
        for path, values in nodes.items()
        for key, value in values.items()
    ]
    assert settings
    expected = {name: wires_of(arguments)[name] for name in STRATEGIES[arguments]["outputs"]}
    assert_same(frozen.run(" ".join([arguments, *settings]), list(expected)), expected)
