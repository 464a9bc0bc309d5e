"""The node formula, against NumPy."""

import json
from pathlib import Path

import numpy as np
import pytest
import soundfile as sf
from program import SPEECH, refusal, tonotope


def write_graph(value, **keys):
    """The formula gets ACE's envelopes as x, and their largest as top."""
    nodes = {
        "e": {"graph": "envelopes/fft", "in": "audio"},
        "top": {"type": "max-columns", "in": "e"},
        "mean": {"type": "mean-columns", "in": "e"},
        "f": {"type": "formula", "in": "e", "value": value} | keys,
    }
    outputs = {name: name for name in ("f", "e", "top", "mean")}
    graph = {"version": 1, "inputs": {"audio": "audio"}, "nodes": nodes, "outputs": outputs}
    Path("g.yaml").write_text(json.dumps(graph, indent=1))
    return "g.yaml"


def computed(value, *options, **keys):
    done = tonotope(
        "run", write_graph(value, **keys), SPEECH, "-o", "f.npy", "-o", "e=e.npy", *options
    )
    return np.load("f.npy"), np.load("e.npy").astype(float), done.stderr


CASES = {
    "1 + 2 * x - x / 4": lambda x: 1 + 2 * x - x / 4,
    "-x^2 + 2^-1 + 2^3^2 * x": lambda x: -(x**2) + 0.5 + 512 * x,
    "8 / 4 / 2 - 1 - 1 + x": lambda x: x - 1,
    "x**1.5 + x .^ 3 .* 2 ./ .5e1": lambda x: x**1.5 + x**3 * 2 / 5,
    "x > 0.01 ? 1 : x > 0.001 ? 2 : 3": lambda x: np.select([x > 0.01, x > 0.001], [1, 2], 3),
    "(x < 0.001 || x >= 0.01 && x != 5) + !x": lambda x: (
        1.0 * ((x < 0.001) | (x >= 0.01)) + (x == 0)
    ),
    "min(x, 0.01, 1) + max(0.001, x)": lambda x: np.minimum(x, 0.01) + np.maximum(x, 0.001),
    "sqrt(x) + exp(x) + ln(1 + x) + log10(2 + x) + log2(3 + x)": lambda x: (
        np.sqrt(x) + np.exp(x) + np.log(1 + x) + np.log10(2 + x) + np.log2(3 + x)
    ),
    "sin(99 * x) + 2 * cos(pi * x) + tan(x) + atan(9 * x) + tanh(50 * x)": lambda x: (
        np.sin(99 * x) + 2 * np.cos(np.pi * x) + np.tan(x) + np.arctan(9 * x) + np.tanh(50 * x)
    ),
    "floor(999 * x) + 2 * ceil(99 * x) + round(77 * x) + mod(-x - 1, 3)": lambda x: (
        np.floor(999 * x) + 2 * np.ceil(99 * x) + np.round(77 * x) + np.mod(-x - 1, 3)
    ),
    "abs(x - 0.01) * sign(x - 0.02)": lambda x: np.abs(x - 0.01) * np.sign(x - 0.02),
    "x > 0.01 ? ln(x - 0.01) : 0": lambda x: np.log(np.where(x > 0.01, x - 0.01, 1)),
}


@pytest.mark.parametrize("value", CASES)
def test_arithmetic_agrees_with_numpy(value):
    result, x, messages = computed(value)
    np.testing.assert_allclose(result, CASES[value](x), rtol=2e-7, atol=1e-30)
    assert messages == ""


def test_time_column_frequency_and_constants():
    weights = np.arange(22) ** 2
    value = "1000 * t + channel * hz + a * w"
    result, x, _ = computed(value, "-s", "f.with.a=3", **{"with": {"a": 2, "w": weights.tolist()}})
    # Frames come every 18 samples, and describe the middle of a window of 128.
    times = (18 * np.arange(len(x))[:, None] + 17 - 63) / 16000
    bins = np.array([1] * 9 + [2, 2, 2, 2, 3, 3, 4, 4, 5, 5, 6, 7, 8])
    centres = 125 * (1.5 + np.cumsum(bins) - bins / 2)
    np.testing.assert_allclose(
        result, 1000 * times + np.arange(1, 23) * centres + 3 * weights, rtol=2e-7
    )


def test_prev_is_each_columns_last_result_at_any_block_size():
    result, x, _ = computed("max(x, 0.99 * prev)")
    expected, last = np.empty(x.shape, np.float32), np.zeros(22)
    for n, frame in enumerate(x):
        expected[n] = np.maximum(frame, 0.99 * last)
        last = expected[n].astype(float)
    assert np.array_equal(result, expected)
    for block in ("1", "37", "100000"):
        assert np.array_equal(computed("max(x, 0.99 * prev)", "--block", block)[0], result)


@pytest.mark.parametrize("first", ["x", "top"])
def test_an_input_of_one_column_serves_all(first):
    wires = {first: None} | {"x": "e", "top": "top", "mean": "mean"}
    result, x, _ = computed("top - x + 2 * mean", **{"in": wires})
    expected = x.max(1, keepdims=True) - x + 2 * x.mean(1, keepdims=True)
    np.testing.assert_allclose(result, expected, rtol=1e-6)


def test_kind_names_the_result():
    assert "magnitudes" in tonotope("check", write_graph("x", kind="magnitudes")).stdout


def test_results_that_are_not_finite_become_0_and_are_counted():
    result, x, messages = computed("channel == 1 ? 1 / 0 : channel == 2 ? max(sqrt(-1), x) : x")
    assert not result[:, :2].any() and np.array_equal(result[:, 2:], x[:, 2:])
    assert f"gave {2 * len(x)} of {x.size} results that were not finite" in messages
    assert messages.count("\n") == 1


def test_a_constant_that_is_not_used_is_remarked_on():
    messages = computed("a * x", "-s", "f.with.aa=3", **{"with": {"a": 2}})[2]
    assert "'aa' has no effect" in messages


@pytest.mark.parametrize(
    ("value", "keys", "message"),
    [
        ("0.5 * prve", {}, "at character 7, unknown name 'prve'; did you mean 'prev'?"),
        ("sqr(x)", {}, "did you mean 'sqrt'?"),
        ("log(x)", {}, "'ln' or 'log10'"),
        ("2x", {}, "expected an operator"),
        ("(x + 1", {}, "expected ')', but found the end"),
        ("x = 1", {}, "no '='"),
        ("x, 1", {}, "expected an operator or the end"),
        ("0 < x < 1", {}, "'&&'"),
        ("x > 1 ? 2", {}, "expected ':'"),
        ("max(x)", {}, "max-columns"),
        ("2 * $gain", {}, "under 'with'"),
        ("1e999", {}, "range of a double"),
        ("system('ls')", {}, "unknown function 'system'"),
        ("(" * 51 + "x" + ")" * 51, {}, "limit of 50"),
        ("-" * 1500 + "x", {}, "limit of 50"),
        ("x" + " + x" * 500, {}, "limit of 2000"),
        ("w", {"with": {"w": [1, 2]}}, "each of the 22 columns, but found 2"),
        ("t", {"with": {"t": 1}}, "the name 't' is taken"),
        ("a", {"with": {"a": "one"}}, "expected a number for 'a'"),
        ("hz", {"in": "top"}, "not frequency bands"),
        ("x", {"in": "e.spectrum"}, "complex"),
    ],
)
def test_mistakes_are_refused_at_their_line(value, keys, message):
    said = refusal("run", write_graph(value, **keys), SPEECH, "-o", "f.npy")
    assert said.startswith("error: g.yaml:") and message in said
    assert not Path("f.npy").exists()


def test_a_formula_on_sound_can_be_a_recursive_filter():
    sf.write("click.wav", np.eye(1, 50)[0], 16000, "FLOAT")
    Path("g.yaml").write_text(
        "{version: 1, inputs: {a: audio}, outputs: {f: f},"
        " nodes: {f: {type: formula, in: a, value: x + prev / 2}}}"
    )
    tonotope("run", "g.yaml", "click.wav", "-o", "f.npy")
    assert np.array_equal(np.load("f.npy")[:, 0], 0.5 ** np.arange(50))


@pytest.mark.parametrize("value", ["2 .^ 3 .^ 2", "2.^3.^2", "x .^ -2 ^ 2", "x .* 2^(1)^2"])
def test_a_chain_of_powers_in_matlabs_spelling_needs_brackets(value):
    assert "needs brackets" in refusal("check", write_graph(value))


def test_powers_in_brackets_are_no_chain():
    result, _, _ = computed("(2 .^ 3) .^ 2 + 2 .^ (3 .^ 2) + 2 .^ abs(1 .^ 2) + 2**2**3")
    assert (result == 64 + 512 + 2 + 256).all()
