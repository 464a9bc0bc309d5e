# onnx_stage.py
from pathlib import Path

import numpy as np
import onnx.reference
import tonotope

# One layer stands in for your trained model. It favours the channels above their frame's mean.
model = onnx.parser.parse_model("""
    <ir_version: 8, opset_import: ["" : 13]>
    layer (float[frames, 22] envelopes) => (float[frames, 22] mask) {
        sums = MatMul(envelopes, weights)
        mask = Sigmoid(sums)
    }""")
weights = 500 * (np.eye(22, dtype=np.float32) - 1 / 22)
model.graph.initializer.append(onnx.numpy_helper.from_array(weights, "weights"))
onnx.save(model, "mask.onnx")


class Mask:
    """Multiplies the envelopes by the mask that a model gives for them."""

    def __init__(self, *, file: Path):
        self.session = onnx.reference.ReferenceEvaluator(str(file))

    def __call__(self, envelopes: np.ndarray) -> np.ndarray:
        (mask,) = self.session.run(["mask"], {"envelopes": envelopes})
        return mask * envelopes


stage = {"type": Mask, "file": Path("mask.onnx")}
result = tonotope.run("ace", "examples/speech.wav", after={"envelopes": stage})
np.save("masked.npy", result["envelopes"])
