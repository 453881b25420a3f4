"""Training batches: everything a step needs, made on the host, so that the step reads nothing back."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import torch
from torch import Tensor

from mvparse.model.batches import (
    HIDDEN,
    Characters,
    WordSpans,
    character_batch,
    on_device,
    padded,
    spaces_after,
    word_spans,
)
from mvparse.text.folding import SPACE
from mvparse.text.splitting import candidate_ends, window
from mvparse.training.corpus import Example

_PRE_SPLIT = 0.3  # in a spaced language, the share of sentences shown as `--input words` would show them
_JOINED_PAIRS = 12  # sentence pairs that each batch joins, to teach the splitter


class Endings(NamedTuple):
    """Windows around places where a sentence might end."""

    characters: Characters
    centres: Tensor
    truth: Tensor


class Batch(NamedTuple):
    characters: Characters
    spans: WordSpans
    lengths: list[int]  # in words, longest first
    word_counts: Tensor  # the same, on the device
    word_rows: Tensor  # long [sentences, words]: each word's index in `spans`
    tags: Tensor  # long [sentences, words]
    #: For each character, 4 * its word's tag + 2 * begins the word + ends the word; -1 in the padding.
    character_labels: Tensor
    hidden_places: Tensor  # flat indices of the characters to guess
    hidden_codes: Tensor
    moves: Tensor | None  # long [steps, sentences]
    head_offsets: Tensor | None  # long [sentences, words]
    endings: Endings | None


def make_batch(
    examples: Sequence[Example], spaced: bool, cloze: float, random: np.random.Generator, device: torch.device
) -> Batch:
    examples = sorted(examples, key=lambda example: -len(example.tags))
    lengths, sizes = [len(example.tags) for example in examples], [len(example.folded) for example in examples]
    spaces = [spaces_after(e.word_ends) if random.random() < _PRE_SPLIT else e.spaces for e in examples if spaced]
    characters = character_batch([example.folded for example in examples], spaces, torch.device("cpu"))
    tags = np.concatenate([example.tags for example in examples])
    word_sizes = np.concatenate([np.diff(example.word_ends, prepend=0) for example in examples])
    labels = np.repeat(4 * tags, word_sizes)
    labels[np.cumsum(word_sizes) - word_sizes] += 2
    labels[np.cumsum(word_sizes) - 1] += 1
    labels = padded(labels, sizes, -1)
    places = torch.from_numpy(np.flatnonzero((random.random(labels.shape) < cloze) & (labels >= 0)))
    hidden_codes = characters.codes.view(-1)[places]
    characters.codes.view(-1)[places] = HIDDEN
    moves = offsets = None
    if len(examples[0].moves):
        flat = np.concatenate([example.moves for example in examples])
        moves = on_device(padded(flat, [2 * length - 1 for length in lengths]).T.copy(), device)
        offsets = on_device(padded(np.concatenate([example.head_offsets for example in examples]), lengths), device)
    return Batch(
        Characters(
            characters.codes.to(device),
            characters.spaces.to(device),
            characters.lengths.to(device),
            torch.tensor([example.part for example in examples], device=device),
        ),
        word_spans([example.word_ends for example in examples], device),
        lengths,
        torch.tensor(lengths, device=device),
        on_device(padded(np.arange(len(tags)), lengths), device),
        on_device(padded(tags, lengths), device),
        on_device(labels, device),
        places.to(device),
        hidden_codes.to(device),
        moves,
        offsets,
        None,
    )


def make_endings(
    examples: Sequence[Example], spaced: bool, random: np.random.Generator, device: torch.device
) -> Endings | None:
    """Join some sentences in pairs: the seam is a sentence's end, and any other final mark is not."""
    windows, flags, centres, truth = [], [], [], []
    for pair in random.integers(len(examples), size=(_JOINED_PAIRS, 2)):
        first, second = (examples[index] for index in pair)
        text, spaces = first.folded + second.folded, first.spaces + second.spaces
        for end in candidate_ends(text, spaces.replace(b"\1", bytes([SPACE]))):
            around = window(end)
            windows.append(text[around])
            flags.append(spaces[around])
            centres.append(end - 1 - around.start)
            truth.append(float(end == len(first.folded)))
    if not windows:
        return None
    characters = character_batch(windows, flags if spaced else None, device)
    return Endings(characters, torch.tensor(centres, device=device), torch.tensor(truth, device=device))
