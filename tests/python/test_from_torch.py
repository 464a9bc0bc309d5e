"""networks.from_torch, against PyTorch itself."""

import numpy as np
import pytest
import tonotope
from tonotope import networks

torch = pytest.importorskip("torch")
prune = pytest.importorskip("torch.nn.utils.prune")
nn = torch.nn


class Doubled(nn.Module):
    def forward(self, weight):
        return 2 * weight


class Renamed(nn.Linear):
    pass


class Linear(nn.Linear):
    def forward(self, x):
        return 2 * super().forward(x)


EXACT = [
    lambda: prune.l1_unstructured(nn.Linear(3, 3), "bias", 1),
    lambda: prune.l1_unstructured(nn.GRU(3, 3), "weight_hh_l0", 0.5),
    lambda: nn.utils.weight_norm(nn.Linear(3, 3)),
    lambda: nn.utils.spectral_norm(nn.Linear(3, 3)).eval(),
    lambda: nn.utils.parametrizations.weight_norm(nn.Linear(3, 3)),
    lambda: nn.utils.parametrize.register_parametrization(nn.Linear(3, 3), "bias", Doubled()),
    lambda: Renamed(3, 3, bias=False),
    lambda: nn.GRU(3, 3, 2, bias=False),
]


@pytest.mark.filterwarnings("ignore::FutureWarning")
@pytest.mark.parametrize("make", EXACT)
def test_computed_weights_are_exact(make):
    module = make()
    with torch.no_grad():  # as a step of training does, which leaves computed weights stale
        for parameter in module.parameters():
            parameter += 0.1
    networks.save("n.network", {"x": 3}, networks.from_torch(module))
    x = np.random.default_rng(0).uniform(-1, 1, (50, 3)).astype(np.float32)
    graph = {
        "inputs": {"audio": {"kind": "audio", "channels": 3}},
        "nodes": {"y": {"type": "network", "weights": "n.network", "in": {"x": "audio"}}},
        "outputs": {"y": "y"},
    }
    expected = module(torch.from_numpy(x))
    expected = expected[0] if isinstance(expected, tuple) else expected
    np.testing.assert_allclose(tonotope.run(graph, x, 16000)["y"], expected.detach(), atol=1e-5)


def test_what_may_compute_something_else_is_refused():
    before, after = nn.Linear(3, 3), nn.ReLU()
    before.register_forward_pre_hook(lambda module, x: 2 * x[0])
    after.register_forward_hook(lambda module, x, y: 2 * y)
    random = nn.utils.parametrize.register_parametrization(nn.Linear(9, 9), "weight", nn.Dropout())
    reasons = {before: "hook", after: "hook", Linear(3, 3): "`forward`", random: "eval"}
    for module, reason in reasons.items():
        with pytest.raises(ValueError, match=reason):
            networks.from_torch(module)
