"""One step of gradient descent: the optimizers, their schedule, and mixed precision."""

from __future__ import annotations

import torch
from torch import Tensor, nn

from mvparse.config import TrainingConfig
from mvparse.devices import mixed_precision, uses_bfloat16
from mvparse.model.layers import Dense
from mvparse.model.pretrained import PretrainedEncoder

_WARM_UP = 0.02  # shares of the whole run
_COOL_DOWN = 0.7
_LONGEST_GRADIENT = 5.0


def rate_at(progress: float) -> float:
    """The learning rate's factor: a short rise, a plateau, then a straight fall."""
    return max(min(progress / _WARM_UP, 1.0, (1 - progress) / _COOL_DOWN), 0.01)


def _optimizers(objective: nn.Module, config: TrainingConfig, device: torch.device) -> list[torch.optim.Optimizer]:
    """Muon for the hidden layers' matrices, unless `matrix_rate` is 0, and AdamW for the rest."""
    encoders = [layer for layer in objective.modules() if isinstance(layer, PretrainedEncoder)]
    pretrained = [weight for encoder in encoders for weight in encoder.parameters()]
    hidden = [layer for layer in objective.modules() if isinstance(layer, nn.LSTM | Dense) and config.matrix_rate]
    matrices = [
        weight for layer in hidden for weight in layer.parameters() if weight.dim() == 2 and min(weight.shape) > 2
    ]
    apart = {*pretrained, *matrices}
    groups = [
        {"params": [weight for weight in objective.parameters() if weight not in apart], "lr": config.learning_rate},
        {"params": pretrained, "lr": config.pretrained_rate},
    ]
    fused = device.type in ("cpu", "cuda")
    adam = torch.optim.AdamW(groups, betas=(0.9, 0.98), weight_decay=config.weight_decay, fused=fused)
    if not matrices:
        return [adam]
    return [adam, torch.optim.Muon(matrices, config.matrix_rate, config.weight_decay, adjust_lr_fn="match_rms_adamw")]


class Stepper:
    def __init__(self, objective: nn.Module, config: TrainingConfig, device: torch.device) -> None:
        self.objective, self.device = objective, device
        self.optimizers = _optimizers(objective, config, device)
        self.peak_rates = [(group, group["lr"]) for optimizer in self.optimizers for group in optimizer.param_groups]
        self.bfloat16 = uses_bfloat16(device, config.precision)

    def step(self, progress: float, *inputs: object) -> Tensor:
        """Learn from the objective's loss on the inputs, at the rate for this share of the whole run."""
        for group, peak in self.peak_rates:
            group["lr"] = peak * rate_at(progress)
        with mixed_precision(self.device, self.bfloat16):
            loss: Tensor = self.objective(*inputs)
        loss.backward()
        nn.utils.clip_grad_norm_(self.objective.parameters(), _LONGEST_GRADIENT)
        for optimizer in self.optimizers:
            optimizer.step()
            optimizer.zero_grad()
        return loss.detach()
