import numpy as np
import tonotope

result = tonotope.run("hsse", "examples/speech.wav", params={"maxima": 6}, level=65)
magnitudes = np.asarray(result["magnitudes"])  # frames x 22
f0 = result["f0"]
print(f0.rate, f0.columns, f0.times[:3], f0["f0_hz"].max())

samples = 0.01 * np.random.default_rng(0).standard_normal(44100)
agc = tonotope.run("ace", samples, 44100, outputs=["front.agc"])["front.agc"]

noisy = tonotope.run("ace", "examples/speech.wav", level=65, noise="speech-shaped", snr=5, seed=1,
                     output_level=-26, save_settings="settings.yaml")
print(noisy["sound"].values.std())  # 0.05, which is -26 dB FS

envelopes = tonotope.run("ace", "examples/speech.wav")["envelopes"]
backwards = tonotope.run("ace", inputs={"envelopes": envelopes.values[::-1]})
print(backwards["pulses"].shape, backwards["sound"].shape)

graph = tonotope.Graph("ace", 16000, params="maps/nucleus-toolbox", outputs=["magnitudes"])
whole = graph.run(samples)["magnitudes"]

parts = [graph.process(block)["magnitudes"] for block in np.array_split(samples, 100)]
parts.append(graph.finish()["magnitudes"])
assert np.array_equal(np.concatenate(parts), whole)

quiet = tonotope.Graph({
    "inputs": {"audio": "audio"},
    "nodes": {"soft": {"type": "gain", "in": "audio", "gain_db": -20}},
    "outputs": {"soft": "soft"},
})
assert np.allclose(quiet.run(samples, 16000)["soft"][:, 0], samples / 10)

squared = tonotope.run("ace", samples, 16000, after={"envelopes": lambda block: block**2})

@tonotope.node("sharpen")
def sharpen(envelopes: np.ndarray, *, power: float = 2.0) -> np.ndarray:
    """Raises each envelope to a power."""
    return envelopes**power

cubed = tonotope.run("ace", samples, 16000, after={"envelopes": {"type": "sharpen", "power": 3}})
same = tonotope.run("ace", samples, 16000, {"after.envelopes.power": 3}, after={"envelopes": sharpen})

def voiced_only(envelopes, f0):
    return envelopes * (f0[:, :1] > 0)

voiced = tonotope.run("f0mod", samples, 16000, after={"envelopes": {"type": voiced_only, "in": {"f0": "f0"}}})

class Smooth:
    def __init__(self, stream):
        self.past = np.zeros((2, stream.width), np.float32)
        self.output = tonotope.Output(delay_frames=1)

    def __call__(self, block):
        frames = np.vstack([self.past, block])
        self.past = frames[-2:]
        return (frames[:-2] + frames[1:-1] + frames[2:]) / 3

smooth = tonotope.run("ace", samples, 16000, after={"envelopes": Smooth})
