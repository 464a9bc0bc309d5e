"""Reading what a PyTorch module computes with, without importing PyTorch."""

import sys
from typing import Any

import numpy as np
from numpy.typing import NDArray

KINDS = ("Linear", "GRU", "ReLU", "Tanh", "Sigmoid")
# Their hooks only work out a weight before each call.
WEIGHT_HOOKS = tuple(f"torch.nn.utils.{name}" for name in ("prune", "weight_norm", "spectral_norm"))


def kind_of(module: Any) -> str:
    """The name of PyTorch's own layer that computes the same. Refuses a module that has none."""
    own = [base for base in type(module).__mro__ if base.__module__.startswith("torch.nn.modules.")]
    layer = next((base for base in own if base.__name__ in KINDS), None)
    if layer is None or getattr(module, "bidirectional", False):
        raise ValueError(f"the network node has no layer like {module}")
    for method in ("forward", "__call__"):
        if method in vars(module) or getattr(type(module), method) is not getattr(layer, method):
            raise ValueError(
                f"{module} has a `{method}` of its own, so it may compute something other than"
                f" torch.nn.{layer.__name__}"
            )
    shared = sys.modules["torch.nn.modules.module"]
    hooks = [
        *(hook for hook in module._forward_pre_hooks.values() if not sets_weight(hook)),
        *module._forward_hooks.values(),
        *shared._global_forward_pre_hooks.values(),
        *shared._global_forward_hooks.values(),
    ]
    if hooks:
        raise ValueError(
            f"{module} has the hook {hooks[0]}, which may change its result; remove it"
        )
    return layer.__name__


def sets_weight(hook: Any) -> bool:
    return getattr(type(hook).__call__, "__module__", None) in WEIGHT_HOOKS


def weight_of(module: Any, name: str) -> NDArray[np.float32]:
    """As the next call would use it. The state dict has only its parts, if it is computed."""

    def read() -> NDArray[np.float32]:
        for hook in module._forward_pre_hooks.values():
            hook(module, ())
        tensor = getattr(module, name)
        if tensor.is_complex():
            raise ValueError(f"{module}: its {name} is complex")
        return np.array(tensor.detach().cpu().float().numpy())

    weight = read()
    if not np.array_equal(weight, read(), equal_nan=True):
        raise ValueError(f"{module}: its {name} changes with each call; call eval() first")
    return weight
