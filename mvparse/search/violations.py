"""Where a beam went wrong, for training against it (Collins and Roark 2004; Huang, Fayong and Guo 2012)."""

from __future__ import annotations

import math
from typing import NamedTuple

import torch
from torch import Tensor

from mvparse.search.beam import Forest
from mvparse.search.items import Field, contexts_of


class Rivals(NamedTuple):
    """The beam's hypotheses at the step chosen for each sentence's update."""

    contexts: Tensor  # long [steps, sentences, count, columns]
    moves: Tensor  # long [steps, sentences, count]
    within: Tensor  # bool [steps, sentences]: the moves up to the chosen step
    wrong: Tensor  # bool [sentences, count]: alive, and not the gold prefix


def gold_slots(forest: Forest, gold: Tensor) -> Tensor:
    """Which slots hold the gold prefix: bool [steps + 1, sentences, beam]. `gold` is [steps, sentences]."""
    alive = forest.scores > -math.inf
    parents = forest.items[..., Field.PREVIOUS] % alive.shape[2]
    same_move = alive[1:] & (forest.items[1:, :, :, Field.MOVE] == gold[:, :, None])
    on_gold = [alive[0]]
    for step, same in enumerate(same_move, 1):
        on_gold.append(same & on_gold[-1].gather(1, parents[step]))
    return torch.stack(on_gold)


def early_steps(forest: Forest, on_gold: Tensor) -> Tensor:
    """The step at which the gold prefix fell off the beam, or else the last."""
    return torch.minimum(on_gold.any(2).sum(0), forest.last_steps)


def worst_steps(forest: Forest, on_gold: Tensor, gold_scores: Tensor) -> Tensor:
    """The step at which a wrong prefix led the gold one by most, or else the last."""
    lead = (forest.scores[1:, :, 0] - gold_scores.cumsum(0)).masked_fill(on_gold[1:, :, 0], -math.inf)
    most, steps = lead.nan_to_num(-math.inf, -math.inf, -math.inf).max(0)
    return torch.where(most > 0, steps + 1, forest.last_steps)


def rivals_at(forest: Forest, on_gold: Tensor, steps: Tensor, count: int) -> Rivals:
    paths = forest.paths(steps, count)
    contexts = contexts_of(forest.table, paths[:-1].flatten()).view(*paths[:-1].shape, -1)
    within = torch.arange(len(paths) - 1, device=steps.device)[:, None] < steps
    wrong = (forest.at(forest.scores, steps) > -math.inf) & ~forest.at(on_gold, steps)
    return Rivals(contexts, forest.table[:, Field.MOVE][paths[1:]], within, wrong[:, :count])
