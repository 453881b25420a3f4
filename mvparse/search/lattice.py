"""Every way to cut a text into words, scored a whole word at a time (Sarawagi and Cohen 2004).

Scores are [texts, characters, sizes]: that of the word which ends at a character and has so many. The last size
stands for every longer word too, so no word is too long and the search stays linear.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence

import torch
from torch import Tensor, nn

_IMPOSSIBLE = -1e9  # finite, so that its gradient is a number


def _prefix_scores(scores: Tensor, combine: Callable[[Tensor, int, bool], Tensor]) -> Tensor:
    """[texts, characters + 1]: the scores of all ways to cut the first so many characters, combined."""
    totals = [scores.new_zeros(len(scores), 1)]
    before = nn.functional.pad(totals[0], (0, scores.shape[2] - 1), value=_IMPOSSIBLE)
    for words in scores.unbind(1):
        totals.append(combine(before + words, 1, True))
        before = torch.cat([totals[-1], before[:, :-2], combine(before[:, -2:], 1, True)], dim=1)
    return torch.cat(totals, dim=1)


def log_partition(scores: Tensor, lengths: Tensor) -> Tensor:
    """The logarithm of the summed weights of all ways to cut a text, added up over the texts."""
    return _prefix_scores(scores, torch.logsumexp).gather(1, lengths[:, None]).sum()


@torch.enable_grad()
def word_probabilities(scores: Tensor, lengths: Tensor) -> Tensor:
    """Each word's marginal probability, in the shape of the scores."""
    scores = scores.detach().requires_grad_()
    return torch.autograd.grad(log_partition(scores, lengths), scores)[0]


def best_word_ends(scores: Tensor, lengths: Sequence[int]) -> list[list[int]]:
    """For each text, the offsets at which its best words end."""
    _, width, sizes = scores.shape
    prefixes = nn.functional.pad(_prefix_scores(scores, torch.amax)[:, :-1], (sizes - 1, 0), value=_IMPOSSIBLE)
    farthest, long_starts = prefixes[:, :width].cummax(1)
    before = prefixes.unfold(1, sizes, 1).flip(2)
    before[:, :, -1] = farthest
    chosen = (before + scores).argmax(2)
    starts = torch.where(
        chosen < sizes - 1, torch.arange(width, device=scores.device) - chosen, long_starts - sizes + 1
    )
    found = []
    for row, length in zip(starts.tolist(), lengths, strict=True):
        ends = [length]
        while start := row[ends[-1] - 1]:
            ends.append(start)
        found.append(ends[::-1])
    return found
