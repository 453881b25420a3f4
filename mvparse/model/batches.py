"""Padded batches, built on the host and moved to the device in one piece."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
import torch
from numpy.typing import NDArray
from torch import Tensor

#: Pads a row. It is no code point, and not 0, so a span that runs into padding hashes to no word.
PADDING = 0x110000
#: Stands for a character that the model is asked to guess.
HIDDEN = 0x110001

Integers = NDArray[np.int64]


class Characters(NamedTuple):
    codes: Tensor  # long [sentences, characters]
    spaces: Tensor  # long [sentences, characters]: 1 before a space, in languages written with spaces
    lengths: Tensor  # long [sentences]
    parts: Tensor | None = None  # long [sentences]: in training, the part of the corpus that each is from


class WordSpans(NamedTuple):
    """All the words of a batch of characters, in order: each long [words]."""

    rows: Tensor
    starts: Tensor
    ends: Tensor


def padded(flat: NDArray[np.generic], lengths: Sequence[int] | Integers, fill: int = 0) -> Integers:
    """Cut a flat array into rows of the given lengths."""
    sizes = np.asarray(lengths)
    rows = np.full((len(sizes), sizes.max()), fill, dtype=np.int64)
    rows[np.arange(rows.shape[1]) < sizes[:, None]] = flat
    return rows


def on_device(array: NDArray[np.generic], device: torch.device) -> Tensor:
    return torch.from_numpy(array).to(device)


def character_batch(texts: Sequence[str], spaces: Sequence[bytes] | None, device: torch.device) -> Characters:
    """From folded texts, and for each a byte a character that is 1 before a space."""
    lengths = np.array([len(text) for text in texts], dtype=np.int64)
    flat = np.frombuffer("".join(texts).encode("utf-32-le", "surrogatepass"), dtype="<u4")
    codes = padded(flat, lengths, PADDING)
    flags = padded(np.frombuffer(b"".join(spaces), dtype=np.uint8), lengths) if spaces else np.zeros_like(codes)
    return Characters(on_device(codes, device), on_device(flags, device), on_device(lengths, device))


def word_spans(word_ends: Sequence[Integers], device: torch.device) -> WordSpans:
    """From the offsets at which each sentence's words end."""
    counts = np.array([len(ends) for ends in word_ends])
    ends = np.concatenate(word_ends).astype(np.int64)
    starts = np.roll(ends, 1)
    starts[np.cumsum(counts) - counts] = 0
    rows = np.repeat(np.arange(len(counts)), counts)
    return WordSpans(on_device(rows, device), on_device(starts, device), on_device(ends, device))


def spaces_after(word_ends: Integers) -> bytes:
    """The space flags of a sentence written with a space after every word."""
    flags = np.zeros(word_ends[-1], dtype=np.uint8)
    flags[word_ends - 1] = 1
    return flags.tobytes()


def by_length(lengths: Sequence[int], budget: int, order: Sequence[int] | None = None) -> Iterator[list[int]]:
    """Indices in batches of at most `budget` padded items, longest first; `order` breaks ties."""
    batch: list[int] = []
    for index in sorted(range(len(lengths)) if order is None else order, key=lambda index: -lengths[index]):
        if batch and (len(batch) + 1) * lengths[batch[0]] > budget:
            yield batch
            batch = []
        batch.append(index)
    if batch:
        yield batch
