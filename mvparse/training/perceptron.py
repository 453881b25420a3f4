"""The averaged perceptron for the linear scorer, updating early or at the worst violation."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
import torch
from torch import Tensor

from mvparse.config import TrainingConfig
from mvparse.devices import mixed_precision, uses_bfloat16
from mvparse.model.linear import LinearScorer
from mvparse.model.network import Network
from mvparse.search.beam import beam_search, follow
from mvparse.search.violations import early_steps, gold_slots, rivals_at, worst_steps
from mvparse.training.batches import Batch, make_batch
from mvparse.training.corpus import Example
from mvparse.training.objective import set_dropout, tag_batch


class Perceptron:
    """Between epochs the scorer holds the averaged weights, which is what gets scored and saved."""

    def __init__(self, network: Network, config: TrainingConfig, examples: list[Example]) -> None:
        assert isinstance(network.scorer, LinearScorer)
        self.network, self.scorer, self.config, self.examples = network, network.scorer, config, examples
        self.current = self.scorer.weights.clone()
        #: Each update times the step it was made at, from which the average follows (Daumé 2006).
        self.dated = torch.zeros_like(self.current)
        self.uses = self.current.new_zeros(len(self.current))
        self.steps = 0
        set_dropout(network, config)

    @torch.no_grad()
    def step(self, batch: Batch) -> None:
        network, gold = self.network, batch.moves
        assert gold is not None
        # With dropout on, the tagger errs on its own training text much as it will on new text.
        with mixed_precision(network.device, uses_bfloat16(network.device, self.config.precision)):
            _, words, _, _ = tag_batch(network, batch)
        beam = network.blueprint.config.beam
        score, transitions = self.scorer(words).score, network.transitions
        forest = beam_search(transitions, score, words.tags, batch.lengths, beam)
        on_gold, gold_contexts = gold_slots(forest, gold), follow(transitions, gold, words.tags, batch.lengths)
        if self.config.perceptron_update == "early":
            steps = early_steps(forest, on_gold)
        else:
            flat = gold_contexts.flatten(0, 1)
            gold_scores = score(flat, transitions.legal(flat)).gather(1, gold.view(-1, 1)).view_as(gold)
            steps = worst_steps(forest, on_gold, gold_scores)
        best = rivals_at(forest, on_gold, steps, 1)
        # The moves before the first wrong one would only cancel out.
        parted = (best.moves[:, :, 0] != gold).cumsum(0) > 0
        amounts = (best.within & best.wrong[:, 0] & parted).float().view(-1, 1)
        rows = self.scorer.featurizer(words)(torch.cat([gold_contexts, best.contexts[:, :, 0]]).flatten(0, 1)).long()
        changes = torch.cat([amounts, -amounts]).expand_as(rows).flatten()
        # All of a batch's mistakes push a frequent feature at once. Undamped, that overshoots and costs much accuracy.
        uses = self.uses.index_add_(0, rows.flatten(), changes.abs())[rows.flatten()]
        changes = changes / uses.clamp(min=2).sqrt()
        self.uses.index_fill_(0, rows.flatten(), 0)
        cells = (rows * self.current.shape[1] + torch.cat([gold, best.moves[:, :, 0]]).view(-1, 1)).flatten()
        self.current.view(-1).index_add_(0, cells, changes)
        self.dated.view(-1).index_add_(0, cells, changes * self.steps)
        self.steps += 1

    def run_epoch(self, epoch: int, epochs: int, random: np.random.Generator) -> Iterator[float]:
        size, network = self.config.perceptron_sentences, self.network
        ordered = sorted(random.permutation(len(self.examples)), key=lambda index: len(self.examples[index].tags))
        firsts = random.permutation(range(0, len(ordered), size))
        network.train()
        self.scorer.weights = self.current
        for done, first in enumerate(firsts, 1):
            examples = [self.examples[index] for index in ordered[first : first + size]]
            self.step(make_batch(examples, network.blueprint.spaced, 0.0, random, network.device))
            yield done / len(firsts)
        self.scorer.weights = torch.add(self.current, self.dated, alpha=-1 / self.steps)

    def state(self) -> dict[str, Tensor]:
        """Only the cells that were ever updated."""
        cells = ((self.current != 0) | (self.dated != 0)).view(-1).nonzero()[:, 0]
        values = {"current": self.current.view(-1)[cells], "dated": self.dated.view(-1)[cells]}
        return {"cells": cells, "steps": torch.tensor(self.steps), **values}

    def restore(self, state: dict[str, Tensor]) -> None:
        cells, self.steps = state["cells"].to(self.current.device), int(state["steps"])
        for table, name in ((self.current, "current"), (self.dated, "dated")):
            table.zero_().view(-1)[cells] = state[name].to(table.device)
