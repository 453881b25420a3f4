"""Gradient descent on the joint loss, in one process or several."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np
import torch
from torch import Tensor, nn

from mvparse.config import TrainingConfig
from mvparse.devices import mixed_precision, uses_bfloat16
from mvparse.model.batches import by_length
from mvparse.model.layers import Dense
from mvparse.model.network import Network
from mvparse.model.pretrained import PretrainedEncoder
from mvparse.training.batches import Batch, make_batch, make_endings
from mvparse.training.corpus import Example
from mvparse.training.objective import Objective
from mvparse.training.world import World

_WARM_UP = 0.02  # shares of the whole run
_COOL_DOWN = 0.7
_LONGEST_GRADIENT = 5.0
_ENDINGS_EVERY = 3  # batches


def rate_at(progress: float) -> float:
    """The learning rate's factor: a short rise, a plateau, then a straight fall."""
    return max(min(progress / _WARM_UP, 1.0, (1 - progress) / _COOL_DOWN), 0.01)


def _optimizers(objective: Objective, config: TrainingConfig) -> list[torch.optim.Optimizer]:
    """Muon for the hidden layers' matrices, unless `matrix_rate` is 0, and AdamW for the rest."""
    network = objective.network
    pretrained = list(network.encoder.parameters()) if isinstance(network.encoder, PretrainedEncoder) else []
    hidden = [layer for layer in network.modules() if isinstance(layer, nn.LSTM | Dense) and config.matrix_rate]
    matrices = [
        weight for layer in hidden for weight in layer.parameters() if weight.dim() == 2 and min(weight.shape) > 2
    ]
    apart = {*pretrained, *matrices}
    groups = [
        {"params": [weight for weight in objective.parameters() if weight not in apart], "lr": config.learning_rate},
        {"params": pretrained, "lr": config.pretrained_rate},
    ]
    fused = network.device.type in ("cpu", "cuda")
    adam = torch.optim.AdamW(groups, betas=(0.9, 0.98), weight_decay=config.weight_decay, fused=fused)
    if not matrices:
        return [adam]
    return [adam, torch.optim.Muon(matrices, config.matrix_rate, config.weight_decay, adjust_lr_fn="match_rms_adamw")]


class Descent:
    def __init__(
        self, network: Network, config: TrainingConfig, gold: list[Example], extra: list[Example], world: World
    ) -> None:
        self.network, self.config, self.gold, self.extra, self.world = network, config, gold, extra, world
        self.objective = Objective(network, config).to(network.device)
        self.loss = world.shared(self.objective)
        self.optimizers = _optimizers(self.objective, config)
        self.peak_rates = [(group, group["lr"]) for optimizer in self.optimizers for group in optimizer.param_groups]
        self.bfloat16 = uses_bfloat16(network.device, config.precision)

    def step(self, batch: Batch, rate: float) -> Tensor:
        for group, peak in self.peak_rates:
            group["lr"] = peak * rate
        with mixed_precision(self.network.device, self.bfloat16):
            loss: Tensor = self.loss(batch)
        loss.backward()
        nn.utils.clip_grad_norm_(self.objective.parameters(), _LONGEST_GRADIENT)
        for optimizer in self.optimizers:
            optimizer.step()
            optimizer.zero_grad()
        return loss.detach()

    def run_epoch(self, epoch: int, epochs: int, random: np.random.Generator) -> Iterator[float]:
        """Train on one epoch, yielding the share that is done. All processes draw the same batches and take turns."""
        examples = [*self.gold, *self._extra_for(epoch)]
        batches = [
            batch
            for has_tree in (True, False)
            for batch in self._batches([e for e in examples if bool(len(e.moves)) == has_tree], random)
        ]
        order = self.world.share(random.permutation(len(batches)).tolist())
        spaced, device = self.network.blueprint.spaced, self.network.device
        self.objective.train()
        for done, index in enumerate(order):
            batch = make_batch(batches[index], spaced, self.config.cloze, random, device)
            if done % _ENDINGS_EVERY == 0:
                batch = batch._replace(endings=make_endings(self.gold, spaced, random, device))
            self.step(batch, rate_at((epoch + (done + 0.5) / len(order)) / epochs))
            yield (done + 1) / len(order)

    def _extra_for(self, epoch: int) -> list[Example]:
        """The epoch's stretch of an endless cycle through the shuffled extra sentences."""
        words = sum(len(example.tags) for example in self.extra)
        count = min(len(self.extra), self.config.extra_words * len(self.extra) // max(words, 1))
        order = np.random.default_rng(self.config.seed).permutation(len(self.extra))
        return [self.extra[order[(epoch * count + index) % len(order)]] for index in range(count)]

    def _batches(self, examples: Sequence[Example], random: np.random.Generator) -> Iterator[list[Example]]:
        """By a blend of the lengths in words and in characters, since both are padded."""
        words, characters = (
            np.array([len(part) for part in parts])
            for parts in ([e.tags for e in examples], [e.folded for e in examples])
        )
        lengths = np.ceil((words + characters * words.sum() / max(characters.sum(), 1)) / 2).astype(int).tolist()
        for batch in by_length(lengths, self.config.batch_words, random.permutation(len(examples)).tolist()):
            yield [examples[index] for index in batch]

    def state(self) -> dict[str, Tensor]:
        """What a checkpoint needs beside the network."""
        state = {
            f"head.{name}": t for name, t in self.objective.state_dict().items() if not name.startswith("network.")
        }
        for name, weight in self.objective.named_parameters():
            for optimizer in self.optimizers:
                state |= {f"optimizer.{name}/{key}": value for key, value in optimizer.state.get(weight, {}).items()}
        return state

    def restore(self, state: dict[str, Tensor]) -> None:
        heads = {name.removeprefix("head."): tensor for name, tensor in state.items() if name.startswith("head.")}
        self.objective.load_state_dict(self.objective.state_dict() | heads)
        weights = dict(self.objective.named_parameters())
        owners = {weight: o for o in self.optimizers for group in o.param_groups for weight in group["params"]}
        for entry, tensor in state.items():
            if entry.startswith("optimizer."):
                name, _, key = entry.removeprefix("optimizer.").partition("/")
                on_host = key == "step" and not self.optimizers[0].defaults["fused"]
                owners[weights[name]].state[weights[name]][key] = tensor if on_host else tensor.to(self.network.device)
