"""Layers whose result for a sentence does not depend on the batch around it."""

from __future__ import annotations

import torch
from torch import Tensor, nn

_LEAST_ROWS = 64
_EMBEDDING_SPREAD = 0.1


def embedding(rows: int, size: int) -> nn.Embedding:
    """Unset, until `initialise` or saved weights fill it."""
    return nn.Embedding(rows, size, _weight=torch.empty(rows, size))


class Dense(nn.Linear):
    """A linear layer that pads a small input: few rows take another kernel, which rounds differently."""

    def reset_parameters(self) -> None:
        """Left to `initialise`."""

    def forward(self, inputs: Tensor) -> Tensor:
        rows = inputs.numel() // self.in_features
        if self.training or rows >= _LEAST_ROWS:
            return super().forward(inputs.contiguous())
        padded = nn.functional.pad(inputs.reshape(rows, -1), (0, 0, 0, _LEAST_ROWS - rows))
        return super().forward(padded)[:rows].view(*inputs.shape[:-1], -1)


class _LSTM(nn.LSTM):
    def reset_parameters(self) -> None:
        """Left to `initialise`."""


@torch.no_grad()
def initialise(network: nn.Module) -> None:
    """Draw the weights that training starts from. Building a layer does not, which keeps loading fast."""
    for layer in network.modules():
        if isinstance(layer, nn.Embedding):
            layer.weight.normal_(std=_EMBEDDING_SPREAD)
        elif isinstance(layer, Dense):
            nn.Linear.reset_parameters(layer)
        elif isinstance(layer, _LSTM):
            nn.LSTM.reset_parameters(layer)


class SharedDropout(nn.Module):
    """One mask for all of a sentence's positions (Gal and Ghahramani 2016)."""

    rate = 0.0

    def forward(self, states: Tensor) -> Tensor:
        if not (self.training and self.rate):
            return states
        return states * nn.functional.dropout(states.new_ones(len(states), 1, states.shape[2]), self.rate)


class FeatureDropout(nn.Module):
    """Turns some ids into 0, the unknown, so that the model learns to do without them."""

    rate = 0.0

    def __init__(self, strength: float = 1.0) -> None:
        super().__init__()
        self.strength = strength

    def forward(self, ids: Tensor) -> Tensor:
        if not (self.training and self.rate):
            return ids
        return ids * (torch.rand(ids.shape, device=ids.device) >= self.rate * self.strength)


def length_mask(lengths: Tensor, width: int) -> Tensor:
    return torch.arange(width, device=lengths.device) < lengths[:, None]


def mirrored_steps(lengths: Tensor, width: int) -> Tensor:
    """[positions, sentences]: each sentence's positions backwards, with its padding left in place."""
    steps = torch.arange(width, device=lengths.device)[:, None]
    return torch.where(steps < lengths, lengths - 1 - steps, steps)


class BiLSTM(nn.Module):
    """Runs backwards by mirroring each sentence within its own length, which is faster than packing."""

    def __init__(self, inputs: int, hidden: int) -> None:
        super().__init__()
        self.onward = _LSTM(inputs, hidden)
        self.backward = _LSTM(inputs, hidden)
        self.dropout = SharedDropout()

    def forward(self, inputs: Tensor, lengths: Tensor) -> Tensor:
        """[sentences, positions, inputs] to [sentences, positions, 2 * hidden]."""
        sentences, width, _ = inputs.shape
        steps = torch.arange(width, device=inputs.device)[:, None]
        rows = torch.arange(sentences, device=inputs.device)
        flat = self.dropout(inputs).flatten(0, 1)
        halves = []
        for lstm, order in ((self.onward, steps), (self.backward, mirrored_steps(lengths, width))):
            states, _ = lstm(flat.index_select(0, (rows * width + order).flatten()).view(width, sentences, -1))
            halves.append(states.flatten(0, 1).index_select(0, (order * sentences + rows).T.flatten()))
        return torch.cat(halves, dim=1).view(sentences, width, -1)
