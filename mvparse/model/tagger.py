"""A linear-chain CRF tagger that gives marginals by forward-backward (Curran, Clark and Vadas 2006)."""

from __future__ import annotations

import torch
from torch import Tensor, nn

from mvparse.devices import mixed_precision, widest_float


class Tagger(nn.Module):
    def __init__(self, inputs: int, tags: int) -> None:
        super().__init__()
        self.emission: nn.Module = nn.Linear(inputs, tags)
        self.transition = nn.Parameter(torch.zeros(tags, tags))

    def forward(self, states: Tensor) -> Tensor:
        """Emission scores [sentences, words, tags].

        Outside training they are as wide as the device allows: the parser rounds the marginals, and would
        magnify a last-digit difference between two batch shapes.
        """
        dtype = torch.float32 if self.training else widest_float(states.device)
        if not isinstance(self.emission, nn.Linear):  # in integers, which are exact already
            return self.emission(states).to(dtype)
        with mixed_precision(states.device, False):
            return nn.functional.linear(states.to(dtype), self.emission.weight.to(dtype), self.emission.bias.to(dtype))

    @torch.no_grad()
    def marginals(self, emissions: Tensor, mask: Tensor) -> tuple[Tensor, Tensor]:
        """Each word's tag probabilities [sentences, words, tags], and the expected tag bigram counts [tags, tags]."""
        with mixed_precision(emissions.device, False):
            weights = emissions.softmax(2).transpose(0, 1).contiguous()
            inside = mask.T[:, :, None]
            step = self.transition.to(weights.dtype).exp()
            onward = [weights[0]]
            for weight in weights[1:]:
                onward.append(_normalised(onward[-1] @ step * weight))
            backward = [torch.ones_like(weights[0])]
            for position in range(len(weights) - 1, 0, -1):
                before = _normalised((backward[-1] * weights[position]) @ step.T)
                backward.append(torch.where(inside[position], before, 1.0))
            alpha, beta = torch.stack(onward), torch.stack(backward[::-1])
            ahead = weights[1:] * beta[1:]
            ahead = ahead * inside[1:] / (alpha[:-1] @ step * ahead).sum(2, keepdim=True)
            bigrams = alpha[:-1].flatten(0, 1).T @ ahead.flatten(0, 1) * step
            return _normalised(alpha * beta).transpose(0, 1), bigrams

    def loss(self, emissions: Tensor, marginals: Tensor, bigrams: Tensor, tags: Tensor, mask: Tensor) -> Tensor:
        """Expected score minus gold score: with the expectations held fixed, it has the CRF loss's gradient."""
        gold = emissions.gather(2, tags[:, :, None]).squeeze(2)
        unary = (((marginals * emissions).sum(2) - gold) * mask).sum()
        gold_steps = (self.transition[tags[:, :-1], tags[:, 1:]] * mask[:, 1:]).sum()
        return unary + (bigrams * self.transition).sum() - gold_steps


def _normalised(weights: Tensor) -> Tensor:
    return weights / weights.sum(-1, keepdim=True)
