from pathlib import Path

import numpy as np
import tonotope

def peaks(envelopes):
    padded = np.pad(envelopes, [(0, 0), (1, 1)])
    return envelopes * (envelopes > np.maximum(padded[:, :-2], padded[:, 2:]))

result = tonotope.run("ace", "examples/speech.wav", after={"envelopes": peaks})
Path("peaks.png").write_bytes(result["pulses"].picture())
