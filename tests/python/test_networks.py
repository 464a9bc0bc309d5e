"""Networks saved from Python and run by the `network` node, against NumPy."""

from pathlib import Path

import numpy as np
import pytest
import tonotope
from program import SPEECH
from tonotope import networks

RANDOM = np.random.default_rng(1)


def weights(outputs, inputs):
    return RANDOM.normal(0, inputs**-0.5, (outputs, inputs)), RANDOM.normal(0, 0.3, outputs)


def sigmoid(x):
    return 1 / (1 + np.exp(-x))


def run(node="{type: network, in: magnitudes, weights: net.network}"):
    Path("g.yaml").write_text(
        "{version: 1, inputs: {audio: audio}, outputs: {out: out, x: ace.magnitudes}, nodes: "
        f"{{ace: {{graph: ace, in: audio}}, out: {node.replace('magnitudes', 'ace.magnitudes')}}}}}"
    )
    result = tonotope.run("g.yaml", SPEECH, outputs=["out", "x"])
    return np.asarray(result["out"]), np.asarray(result["x"], float)


def test_every_kind_of_layer():
    front, into, back, head = weights(37, 22), weights(33, 37), weights(33, 11), weights(22, 48)
    layers = {
        "front": networks.dense(*front, "relu"),
        "memory": networks.gru(*into, *back),
        "head": networks.dense(*head, "tanh", ["front", "memory"]),
        "scaled": networks.product(["head", "x"]),
        "out": networks.total(["scaled", "head"], "sigmoid"),
    }
    networks.save("net.network", {"x": 22}, layers, about="two\nlines")
    found, frames = run()
    state, expected = np.zeros(11), []
    for x in frames:
        first = np.maximum(front[0] @ x + front[1], 0)
        fresh, old = (
            (into[0] @ first + into[1]).reshape(3, -1),
            (back[0] @ state + back[1]).reshape(3, -1),
        )
        reset, update = sigmoid(fresh[:2] + old[:2])
        state = (1 - update) * np.tanh(fresh[2] + reset * old[2]) + update * state
        last = np.tanh(head[0] @ np.r_[first, state] + head[1])
        expected.append(sigmoid(last * x + last))
    np.testing.assert_allclose(found, expected, atol=2e-6)


def test_layers_with_places():
    starts, spread, seen = [0, 3, 6], RANDOM.dirichlet(np.ones(5), 7), weights(7, 6)
    layers = {
        "rows": networks.taps("x", starts, places=16),
        "ends": networks.taps("x", [0, 21]),
        "place": networks.places(16),
        "seen": networks.dense(*seen, "sigmoid", ["rows", "ends", "place"]),
        "before": networks.earlier("seen"),
        "trace": networks.drift(spread, keep="before", proposed="seen"),
        "best": networks.largest("trace"),
        "out": networks.join(["trace", "best"]),
    }
    networks.save("net.network", {"x": 22}, layers)
    found, frames = run()
    before, trace, expected = np.zeros((7, 16)), np.zeros((7, 16)), []
    for x in frames:
        rows = [*(x[start : start + 16] for start in starts), *np.outer(x[[0, 21]], np.ones(16))]
        now = sigmoid(seen[0] @ np.array([*rows, np.linspace(-1, 1, 16)]) + seen[1][:, None])
        moved = [np.correlate(*pair, "same") for pair in zip(trace, spread, strict=True)]
        before, trace = now, before * moved + (1 - before) * now
        expected.append(np.r_[trace.ravel(), trace.max(axis=1)])
    np.testing.assert_allclose(found, expected, atol=2e-6)


@pytest.mark.parametrize(
    "after", [{}, {"out": networks.earlier("rows")}], ids=["as the output", "as a source"]
)
def test_taps_give_their_rows_to_more_than_dense_layers(after):
    networks.save("net.network", {"x": 22}, {"rows": networks.taps("x", [0, 6], places=16)} | after)
    found, frames = run()
    expected = np.c_[frames[:, :16], frames[:, 6:]]
    assert np.array_equal(found[len(after) :], expected[: len(frames) - len(after)])


@pytest.mark.parametrize(
    ("lines", "start", "cause"),
    [
        ("a taps 1x16 linear x", 7, "cannot cut a row of 'x' from 7"),
        ("a taps 1x16 linear x", -1, "cannot cut"),
        ("a taps 1x15 linear x", 0, "a multiple of 16 places"),
        ("a taps 1x16 linear x\nb dense 2 linear a", 0, "'a' has 16 places, not 1"),
        ("a taps 1x16 linear x\nb gru 2 linear a", 0, "'a' has 16 places, not 1"),
        ("a taps 1x16 linear x\nb drift 1x16 linear a", 0, "two sources"),
        ("a taps 1x16 linear x\nb join 16 linear a a", 0, "a size of 32"),
        ("a taps 1x16 linear x\nb largest 2 linear a", 0, "a size of 1"),
        ("a taps 1x16 linear x\nb earlier 1x32 linear a", 0, "16 places, not 32"),
        ("a taps 1x16 linear x\nb memory 1x16 linear a", 0, "a relu before it"),
        ("a taps 1x16 relu x\nb memory 63x16 linear a", 0, "at most 63 rows"),
        ("a taps 1x16 relu x\nb memory 1x32 linear a", 0, "16 places, not 32"),
    ],
)
def test_places_that_do_not_fit_are_refused(lines, start, cause):
    header = f"tonotope network 1\nx input 22\n{lines}\nweights\n"
    Path("net.network").write_bytes(header.encode() + np.float32(start).tobytes())
    with pytest.raises(tonotope.Error, match=cause):
        run()


def test_a_network_that_looks_ahead_answers_for_earlier_frames():
    networks.save("net.network", {"x": 22}, {"same": networks.dense(np.eye(22), np.zeros(22))})
    found, frames = run("{type: network, in: magnitudes, weights: net.network, look_ahead: 3}")
    assert found.shape == frames.shape and np.array_equal(found[:-3], frames[3:])


@pytest.mark.parametrize(
    ("spoil", "cause"),
    [
        (lambda good: good[:-4], "cut short"),
        (lambda good: good + b"1234", "more weights"),
        (lambda good: good[:-4] + np.float32("nan").tobytes(), "a weight is nan"),
        (lambda good: b"PK" + good, "no network of version 1"),
        (lambda good: good.replace(b"dense", b"lstm"), "line 3: expected one of"),
        (lambda good: good.replace(b"linear x", b"linear y"), "found 'y'"),
        (lambda good: good.replace(b"dense 2", b"dense -2"), "a size from 1"),
        (
            lambda good: good.replace(b"input 22", b"input 65536").replace(
                b"dense 2", b"dense 65536"
            ),
            "limit",
        ),
    ],
)
def test_a_bad_file_is_refused_by_name(spoil, cause):
    networks.save("net.network", {"x": 22}, {"out": networks.dense(*weights(2, 22))})
    Path("net.network").write_bytes(spoil(Path("net.network").read_bytes()))
    with pytest.raises(tonotope.Error, match=cause):
        run()


def test_wrong_shapes_are_refused():
    with pytest.raises(ValueError, match=r"out: expected arrays of the shapes \[\(2, 22\)"):
        networks.save(
            "net.network", {"x": 22}, {"out": networks.dense(np.ones((22, 2)), np.ones(2))}
        )
    networks.save("net.network", {"x": 5}, {"out": networks.dense(*weights(2, 5))})
    with pytest.raises(tonotope.Error, match="takes 5 columns, but its wire has 22"):
        run()
