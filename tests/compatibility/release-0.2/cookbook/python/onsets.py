# python/onsets.py
import numpy as np
import tonotope


@tonotope.node("onsets")
class Onsets:
    """Adds to each envelope what it has gained in the last few milliseconds."""

    def __init__(self, stream: tonotope.Stream, *, span_ms: float = 10):
        frames = round(span_ms / 1000 * stream.rate)
        self.past = np.zeros((frames, stream.width), np.float32)

    def __call__(self, envelopes: np.ndarray) -> np.ndarray:
        earlier, self.past = np.split(np.vstack([self.past, envelopes]), [len(envelopes)])
        return envelopes + np.maximum(envelopes - earlier, 0)
