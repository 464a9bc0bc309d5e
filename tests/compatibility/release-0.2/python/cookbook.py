# python/inhibit.py
import numpy as np
import tonotope


@tonotope.node("inhibit")
def inhibit(envelopes: np.ndarray, *, share: float = 0.3) -> np.ndarray:
    """Takes from each channel a share of its two neighbours."""
    padded = np.pad(envelopes, [(0, 0), (1, 1)])
    neighbours = padded[:, :-2] + padded[:, 2:]
    return np.maximum(envelopes - share * neighbours, 0)


result = tonotope.run("ace", "examples/speech.wav", after={"envelopes": inhibit})
np.save("inhibited.npy", result["pulses"])
