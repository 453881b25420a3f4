"""Beam search for a whole batch at once. The loops here never read a tensor back to the host."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import torch
from torch import Tensor

from mvparse.devices import mixed_precision
from mvparse.search.items import FIELDS, Field, by_position, contexts_of, empty_stacks
from mvparse.search.moves import Spans, Transitions

#: From contexts [hypotheses, columns] and legal moves [hypotheses, moves] to scores, -inf where illegal.
ScoreMoves = Callable[[Tensor, Tensor], Tensor]


@dataclass
class Forest:
    """Every item that a search made. Item (step, sentence, slot) has that row-major index in `table`."""

    items: Tensor  # long [steps + 1, sentences, beam, fields]
    scores: Tensor  # [steps + 1, sentences, beam], best first; -inf in a slot that holds no hypothesis
    last_steps: Tensor  # long [sentences]

    @property
    def table(self) -> Tensor:
        return self.items.view(-1, FIELDS)

    def at(self, values: Tensor, steps: Tensor) -> Tensor:
        """Pick each sentence's own step from [steps + 1, sentences, ...]."""
        return values[steps, torch.arange(len(steps), device=steps.device)]

    def paths(self, steps: Tensor, count: int) -> Tensor:
        """The items that lead to each sentence's best hypotheses at a step: long [steps + 1, sentences, count].

        Past a sentence's own step, its last item is repeated.
        """
        total, sentences, beam = self.scores.shape
        slots = torch.arange(sentences * beam, device=steps.device).view(sentences, beam)[:, :count]
        path = [steps[:, None] * sentences * beam + slots]
        previous, begun = self.table[:, Field.PREVIOUS], torch.arange(total, device=steps.device)[:, None] <= steps
        for within in begun[:, :, None].unbind()[:0:-1]:
            path.append(torch.where(within, previous.take(path[-1]), path[-1]))
        return torch.stack(path[::-1])


def _start(lengths: Sequence[int], tags: Tensor, beam: int) -> Forest:
    sentences, width = tags.shape
    steps = 2 * max(lengths) - 1
    sizes = torch.tensor(lengths, device=tags.device)
    items = tags.new_zeros(steps + 1, sentences, beam, FIELDS)
    items[0] = empty_stacks(sizes, width, beam).view(sentences, beam, FIELDS)
    scores = torch.full((steps + 1, sentences, beam), -math.inf, device=tags.device)
    scores[0, :, 0] = 0
    return Forest(items, scores, 2 * sizes - 1)


@torch.no_grad()
def beam_search(
    transitions: Transitions,
    score: ScoreMoves,
    tags: Tensor,
    lengths: Sequence[int],
    beam: int,
    spans: Spans | None = None,
) -> Forest:
    """Search sentences given longest first, so that the finished ones drop off the batch's end.

    `tags` is long [sentences, words]. A sentence of n words takes 2n - 1 steps.
    """
    forest = _start(lengths, tags, beam)
    table, categories = forest.table, by_position(tags + 1)
    moves, active = len(transitions.moves), len(lengths)
    slots = torch.arange(active * beam, device=tags.device)
    firsts, size = slots[::beam, None], len(slots)
    scores = forest.scores[0]
    with mixed_precision(tags.device, False):  # sums of many small scores need all their digits
        for step in range(2 * lengths[0] - 1):
            if 2 * lengths[active - 1] - 1 <= step:
                active = lengths.index(lengths[active - 1])
                slots, firsts, scores = slots[: active * beam], firsts[:active], scores[:active]
            contexts = contexts_of(table, slots + step * size)
            totals = score(contexts, transitions.legal(contexts, spans)).view(active, beam, moves)
            scores, choices = (totals + scores.unsqueeze(2)).view(active, -1).topk(beam)
            parents, chosen = (choices // moves).add_(firsts).view(-1), (choices % moves).view(-1)
            made = transitions.advance(contexts.index_select(0, parents), parents + step * size, chosen, categories)
            table.narrow(0, (step + 1) * size, active * beam).copy_(made)
            forest.scores[step + 1, :active] = scores
    return forest


@torch.no_grad()
def follow(transitions: Transitions, moves: Tensor, tags: Tensor, lengths: Sequence[int]) -> Tensor:
    """The context before each of the given moves: long [steps, sentences, columns].

    `moves` is long [steps, sentences]. Contexts past a sentence's last step are safe to score, and mean nothing.
    """
    forest = _start(lengths, tags, 1)
    categories = by_position(tags + 1)
    slots = torch.arange(len(lengths), device=tags.device)
    contexts = []
    for step, chosen in enumerate(moves):
        hypotheses = slots + step * len(lengths)
        contexts.append(contexts_of(forest.table, hypotheses))
        forest.items[step + 1, :, 0] = transitions.advance(contexts[-1], hypotheses, chosen, categories)
    return torch.stack(contexts)
