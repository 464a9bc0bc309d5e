"""Graphs past each limit. Each writes g.yaml; its docstring is a part of the refusal."""

import resource
from collections.abc import Callable, Iterable
from pathlib import Path


def cap_memory() -> None:
    resource.setrlimit(resource.RLIMIT_AS, (2 << 30, 2 << 30))


def write_graph(file: Path, nodes: Iterable[str], output: str = "n0") -> None:
    body = "".join(f"  n{i}: {{{node}}}\n" for i, node in enumerate(nodes))
    file.write_text(f"version: 1\ninputs: {{a: audio}}\nnodes:\n{body}outputs: {{y: {output}}}\n")


def write_chain(file: Path, count: int, node: str = "type: gain") -> None:
    inputs = ["a", *(f"n{i}" for i in range(count - 1))]
    write_graph(file, (f"{node}, in: {wire}" for wire in inputs), f"n{count - 1}")


def file_size(folder: Path) -> None:
    """larger than the limit of 4 MiB"""
    (folder / "g.yaml").symlink_to("/dev/zero")


def nesting(folder: Path) -> None:
    """deeper than the limit of 64"""
    (folder / "g.yaml").write_text("about: " + "[" * 100_000 + "]" * 100_000)


def aliases(folder: Path) -> None:
    """limit of 1000000 values"""
    levels = (f"a{i + 1}: &a{i + 1} [{', '.join([f'*a{i}'] * 9)}]\n" for i in range(12))
    (folder / "g.yaml").write_text("a0: &a0 x\n" + "".join(levels))


def subgraph_depth(folder: Path) -> None:
    """deeper than the limit of 32"""
    for i in range(40):
        write_chain(folder / f"g{i or ''}.yaml", 1, f"graph: g{i + 1}")


def self_inclusion(folder: Path) -> None:
    """includes itself"""
    write_chain(folder / "g.yaml", 1, "graph: h")
    write_chain(folder / "h.yaml", 1, "graph: g")


def node_count(folder: Path) -> None:
    """limit of 50000 nodes"""
    for i in range(12):
        write_chain(folder / f"g{i or ''}.yaml", 10, f"graph: g{i + 1}" if i < 11 else "type: gain")


def rate(folder: Path) -> None:
    """rate_hz: expected a number from"""
    write_chain(folder / "g.yaml", 1, "type: frame-rate, rate_hz: 1e12")


def width(folder: Path) -> None:
    """columns are over the limit"""
    doubling = (f"type: merge, in: [n{i}, n{i}]" for i in range(40))
    write_graph(folder / "g.yaml", ["type: gain, in: a", *doubling], "n40")


def fft_size(folder: Path) -> None:
    """size: expected a whole number from"""
    write_chain(folder / "g.yaml", 1, "type: stft, size: 1e9")


def wire_memory(folder: Path) -> None:
    """limit of 1024 MiB"""
    nodes = ("type: stft, in: a, size: 65536, hop: 1", "type: delay, in: n0, delay_s: 10")
    write_graph(folder / "g.yaml", nodes, "n1")


def node_memory(folder: Path) -> None:
    """the nodes need more than the limit of 1024 MiB"""
    nodes = ("type: noise, in: a, channels: 4096", "type: pitch-cue, in: n0, hz: 100, window_s: 10")
    write_graph(folder / "g.yaml", nodes, "n1")


def all_columns(folder: Path) -> None:
    """limit of 2000000 columns"""
    spectra = ["type: stft, in: a, size: 65536, rate_hz: 1"] * 5000
    total = f"type: add, in: [{', '.join(f'n{i}' for i in range(len(spectra)))}]"
    write_graph(folder / "g.yaml", [*spectra, total], f"n{len(spectra)}")


EXCESSES: tuple[Callable[[Path], None], ...] = (
    file_size,
    nesting,
    aliases,
    subgraph_depth,
    self_inclusion,
    node_count,
    rate,
    width,
    fft_size,
    wire_memory,
    node_memory,
    all_columns,
)
