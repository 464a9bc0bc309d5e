"""Signal-flow graphs for cochlear-implant sound coding. A research tool, not a medical device."""

from ._graph import Graph
from ._native import Error
from ._native import version as __version__
from ._nodes import node
from ._result import Result
from ._run import run
from ._signal import Signal, Spikes
from ._stream import Output, Stream
from ._sweep import sweep
from ._whole import whole

__all__ = [
    "Error",
    "Graph",
    "Output",
    "Result",
    "Signal",
    "Spikes",
    "Stream",
    "__version__",
    "node",
    "run",
    "sweep",
    "whole",
]
