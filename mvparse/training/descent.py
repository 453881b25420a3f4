"""Gradient descent on the joint loss, in one process or several."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np
from torch import Tensor

from mvparse.config import TrainingConfig
from mvparse.model.batches import by_length
from mvparse.model.network import Network
from mvparse.training.batches import make_batch, make_endings
from mvparse.training.corpus import Example
from mvparse.training.objective import Objective
from mvparse.training.stepper import Stepper
from mvparse.training.world import World

_ENDINGS_EVERY = 3  # batches


class Descent:
    def __init__(
        self, network: Network, config: TrainingConfig, gold: list[Example], extra: list[Example], world: World
    ) -> None:
        self.network, self.config, self.gold, self.extra, self.world = network, config, gold, extra, world
        self.objective = Objective(network, config).to(network.device)
        self.stepper = Stepper(world.shared(self.objective), config, network.device)
        self.optimizers = self.stepper.optimizers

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
            self.stepper.step((epoch + (done + 0.5) / len(order)) / epochs, batch)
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
