"""The two decisions made on characters: where sentences end, and where words do."""

from __future__ import annotations

import itertools
import re
from collections.abc import Sequence

import numpy as np
import torch
from torch import Tensor

from mvparse.model.batches import by_length, character_batch, word_spans
from mvparse.model.characters import ENDS_SENTENCE, gap_votes
from mvparse.model.keys import SpanKeys
from mvparse.model.network import Network
from mvparse.parsing.drafts import Draft
from mvparse.parsing.requests import Text
from mvparse.parsing.revising import revised_cuts
from mvparse.text.folding import CUT, JOINED, fold_text, space_flags, with_latin_cuts
from mvparse.text.splitting import candidate_ends, window

_BATCH_CHARACTERS = 4096
_REVISED_TOGETHER = 8  # batches, so that their doubtful stretches fill batches of like length
_LINE = re.compile(r"\S[^\r\n]*")
_Reading = tuple[Sequence[Draft], Tensor, SpanKeys]


def split_sentences(network: Network, texts: Sequence[Text]) -> list[list[Text]]:
    """Each text's sentences, which together hold all of it. A line end always ends one, except inside a span."""
    spaced = network.blueprint.spaced
    starts: list[list[int]] = [[] for _ in texts]
    windows, flags, centres, places = [], [], [], []
    for index, text in enumerate(texts):
        for line in _LINE.finditer(text.text):
            starts[index].append(line.start())
            units = fold_text(line[0], spaced)
            for end in candidate_ends(units.folded, units.gaps):
                around = window(end)
                windows.append(units.folded[around])
                flags.append(space_flags(units.gaps[around]))
                centres.append(end - 1 - around.start)
                places.append((index, line.start() + units.starts[end]))
    for batch in by_length([len(text) for text in windows], _BATCH_CHARACTERS):
        spaces = [flags[i] for i in batch] if spaced else None
        states, _ = network.read(character_batch([windows[i] for i in batch], spaces, network.device))
        logits = network.boundaries(states[range(len(batch)), [centres[i] for i in batch]])
        for i, ends_here in zip(batch, (logits[:, ENDS_SENTENCE] > 0).tolist(), strict=True):
            if ends_here:
                starts[places[i][0]].append(places[i][1])
    return [_pieces(text, sorted(found)) for text, found in zip(texts, starts, strict=True)]


def _pieces(text: Text, starts: list[int]) -> list[Text]:
    if not starts:
        return []
    cuts = [0, *(cut for cut in starts[1:] if not any(a < cut < b for a, b in text.spans)), len(text.text)]
    return [
        Text(text.text[start:end], text.source, text.line, text.offset + start, text.spans)
        for start, end in itertools.pairwise(cuts)
    ]


def encode_words(network: Network, drafts: Sequence[Draft]) -> tuple[Tensor, Tensor, list[int]]:
    """Segment the drafts that need it. Returns all words' vectors and hashes, and each draft's first row in them."""
    vectors, hashes, first_rows, rows = [], [], [0] * len(drafts), 0
    batches = list(by_length([len(draft.folded) for draft in drafts], _BATCH_CHARACTERS))
    together = _REVISED_TOGETHER if network.reviser and any(draft.units for draft in drafts) else 1
    for first in range(0, len(batches), together):
        group = batches[first : first + together]
        readings = [_read(network, [drafts[index] for index in indices]) for indices in group]
        _segment(network, readings)
        for indices, (batch, states, keys) in zip(group, readings, strict=True):
            word_ends = [draft.word_ends for draft in batch if draft.word_ends is not None]
            batch_vectors, batch_hashes = network.word_vectors(states, keys, word_spans(word_ends, network.device))
            vectors.append(batch_vectors)
            hashes.append(batch_hashes)
            for index, ends in zip(indices, word_ends, strict=True):
                first_rows[index], rows = rows, rows + len(ends)
    return torch.cat(vectors), torch.cat(hashes), first_rows


def _read(network: Network, batch: Sequence[Draft]) -> _Reading:
    spaces = [draft.spaces for draft in batch] if network.blueprint.spaced else None
    return batch, *network.read(character_batch([draft.folded for draft in batch], spaces, network.device))


def _segment(network: Network, readings: Sequence[_Reading]) -> None:
    """Cut the drafts of raw text into words."""
    drafts, rows, known = [], [], bytearray()
    for batch, states, _ in readings:
        if any(draft.units for draft in batch):
            for draft, row in zip(batch, gap_votes(network.boundaries(states)).cpu().numpy(), strict=True):
                if draft.units:
                    drafts.append(draft)
                    rows.append(row[: len(draft.folded)])
                    known += with_latin_cuts(draft.units)
    if drafts:
        votes, gaps, ends = np.concatenate(rows), np.frombuffer(known, np.uint8), np.cumsum([len(row) for row in rows])
        votes[gaps == JOINED], votes[gaps >= CUT] = -np.inf, np.inf
        cuts = revised_cuts(network, "".join(draft.folded for draft in drafts), votes, ends)
        for draft, own in zip(drafts, np.split(cuts, ends[:-1]), strict=True):
            draft.cut(np.flatnonzero(own) + 1)
