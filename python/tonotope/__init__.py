"""Signal-flow graphs for cochlear-implant sound coding. A research tool, not a medical device."""

from ._graph import Graph, Result, run
from ._native import Error
from ._native import version as __version__
from ._signal import Signal
from ._sweep import sweep

__all__ = ["Error", "Graph", "Result", "Signal", "__version__", "run", "sweep"]
