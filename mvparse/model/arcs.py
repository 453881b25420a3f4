"""Each word's probabilities for its head, within a fixed distance so that the work stays linear."""

from __future__ import annotations

import math

import torch
from torch import Tensor, nn

from mvparse.devices import mixed_precision
from mvparse.model.layers import Dense, SharedDropout

#: Heads further away than this share one class.
REACH = 64
#: The classes before the offsets. Offset 0, a word heading itself, stands for the root.
FAR, OFFSETS = 0, 1


def arc_classes(offsets: Tensor, reach: int) -> Tensor:
    """The class of a head at each offset from its dependent."""
    return torch.where(offsets.abs() > reach, FAR, OFFSETS + reach + offsets)


def reach_of(arcs: Tensor) -> int:
    return (arcs.shape[-1] - OFFSETS) // 2


class ArcScorer(nn.Module):
    """Bilinear head selection, after Dozat and Manning (2017), computed in a band around the diagonal."""

    def __init__(self, inputs: int, size: int) -> None:
        super().__init__()
        self.dropout = SharedDropout()
        self.project = Dense(inputs, 2 * size)
        self.bilinear = Dense(size, size)
        self.far_and_root = Dense(size, 2)
        self.distance = nn.Parameter(torch.zeros(2 * REACH + 1))

    def forward(self, states: Tensor, lengths: Tensor) -> Tensor:
        """Log-probabilities [sentences, words, classes]."""
        sentences, width, _ = states.shape
        reach = min(REACH, width)
        dependents, heads = nn.functional.leaky_relu(self.project(self.dropout(states)), 0.1).chunk(2, dim=2)
        far, root = self.far_and_root(dependents).float().chunk(2, dim=2)
        queries, spare = self.bilinear(dependents).float() / math.sqrt(heads.shape[2]), -width % reach
        queries = nn.functional.pad(queries, (0, 0, 0, spare)).view(sentences, -1, reach, heads.shape[2])
        keys = nn.functional.pad(heads.float(), (0, 0, reach, reach + spare)).unfold(1, 3 * reach, reach)
        with mixed_precision(states.device, False):
            blocks = queries @ keys
        offsets = torch.arange(-reach, reach + 1, device=states.device)
        positions = torch.arange(width, device=states.device)[:, None]
        columns = (positions % reach + reach + offsets).expand(sentences, -1, -1)
        scores = blocks.flatten(1, 2)[:, :width].gather(2, columns) + self.distance[REACH - reach : REACH + reach + 1]
        targets = positions + offsets
        scores = scores.masked_fill((targets < 0) | (targets >= lengths[:, None, None]), -math.inf)
        return torch.cat([far, torch.where(offsets == 0, root, scores)], dim=2).log_softmax(2)
