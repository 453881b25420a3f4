"""64-bit hashes of strings, made on the host or for a whole batch on the device, and finding them in a table."""

from __future__ import annotations

import torch
from torch import Tensor, nn

_BASE = 0x2545F4914F6CDD1D  # odd, so it has an inverse modulo 2**64


def _signed(value: int) -> int:
    return (value + 2**63) % 2**64 - 2**63


_INVERSE = _signed(pow(_BASE, -1, 2**64))


def key_of(text: str) -> int:
    """The hash that `SpanKeys` gives these characters."""
    key = 0
    for character in reversed(text):
        key = (key + ord(character)) * _BASE
    return _signed(key)


class SpanKeys:
    """The hash of any stretch of a batch's characters, in constant time, from prefix sums."""

    def __init__(self, codes: Tensor) -> None:
        powers = codes.new_full((codes.shape[1],), _BASE).cumprod(0)
        inverses = codes.new_full((codes.shape[1],), _INVERSE).cumprod(0)
        self._sums = nn.functional.pad((codes * powers).cumsum(1), (1, 0))
        self._inverses = nn.functional.pad(inverses, (1, 0), value=1)

    def between(self, rows: Tensor, starts: Tensor, ends: Tensor) -> Tensor:
        return (self._sums[rows, ends] - self._sums[rows, starts]) * self._inverses[starts]

    def ngrams(self, size: int) -> Tensor:
        """[sentences, characters - size + 1]"""
        return (self._sums[:, size:] - self._sums[:, :-size]) * self._inverses[:-size]

    def from_each(self, shortest: int, longest: int) -> Tensor:
        """[sentences, characters, sizes]: the stretches that start at each. One that runs off the end is no word's."""
        windows = nn.functional.pad(self._sums, (0, longest - 1)).unfold(1, longest + 1, 1)
        return (windows[:, :, shortest:] - windows[:, :, :1]) * self._inverses[:-1, None]


def find(keys: Tensor, wanted: Tensor) -> Tensor:
    """Each wanted key's place among the sorted keys, from 1, or 0 if it is absent."""
    places = torch.searchsorted(keys, wanted.contiguous()).clamp_(max=len(keys) - 1)
    return (places + 1) * (keys.take(places) == wanted)
