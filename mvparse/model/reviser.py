"""A second, larger segmenter, which reads only the places where the shared encoder is in doubt."""

from __future__ import annotations

from typing import NamedTuple

import torch
from torch import Tensor, nn

from mvparse.devices import mixed_precision
from mvparse.model.batches import Characters
from mvparse.model.characters import USAGE_SIZES, UsageMatches, gap_votes, usage_rows
from mvparse.model.keys import SpanKeys, find
from mvparse.model.layers import BiLSTM, Dense, FeatureDropout, SharedDropout, embedding
from mvparse.model.lexicon import Lexicon, LexiconSizes
from mvparse.model.usage import GAP, Usage, is_common_pair, summed

#: Words are scored by size: one character, each size that the usage tables cover, and any longer.
WORD_SIZES = len(USAGE_SIZES) + 2
_WORD_VECTOR = 32
_LOGITS = [2, 2, 1, 1]  # a character's: word edges, their shifts in the other style, being a word alone, and the style
_EDGE_WEIGHT = 0.25  # of each of a gap's two votes, beside the words' own scores


class ReviserShape(NamedTuple):
    characters: int
    strings: int
    usages: int
    word_lists: int
    character_size: int
    bigram_size: int
    match_size: int
    hidden: int


class Reading(NamedTuple):
    states: Tensor  # [texts, characters, size]
    edges: Tensor  # [texts, characters, 2]: logits of beginning a word and of ending one
    other_style: Tensor  # [texts]: the logit of not being in the main source's style
    words: Tensor  # [texts, characters, WORD_SIZES], as `search.lattice` takes them


class Reviser(nn.Module):
    """Sources cut some strings differently (这部, 最好), so the model tells the main source's style from the others'.

    Its own usage table counts the main source alone, and holds further word lists.
    """

    codes: Tensor

    def __init__(self, shape: ReviserShape, lexicon: LexiconSizes) -> None:
        super().__init__()
        self.shape, self.size, self.first_own_id = shape, 2 * shape.hidden, lexicon.usages - 1
        ids = self.first_own_id + shape.usages
        self.register_buffer("codes", torch.zeros(shape.characters, dtype=torch.long))
        self.usage = Usage(shape.strings, 1 + shape.word_lists)
        self.characters: nn.Module = embedding(shape.characters + 1, shape.character_size)
        self.bigrams = embedding(lexicon.bigrams + 1, shape.bigram_size)
        self.matches = UsageMatches(ids, shape.match_size, GAP + 2 + shape.word_lists)
        self.layer = BiLSTM(shape.character_size + 2 * shape.bigram_size + shape.match_size, shape.hidden)
        self.character_dropout, self.bigram_dropout, self.string_dropout = (FeatureDropout() for _ in range(3))
        self.dropout = SharedDropout()
        self.word_edges = Dense(self.size, 2 * _WORD_VECTOR)
        self.logits = nn.Linear(self.size, sum(_LOGITS))
        self.word_usages = embedding(ids * len(USAGE_SIZES), _WORD_VECTOR)
        self.word_weights = nn.Parameter(torch.linspace(-0.2, 0.2, _WORD_VECTOR))

    def forward(
        self, batch: Characters, lexicon: Lexicon, other_style: Tensor | None = None, hints: Tensor | None = None
    ) -> Reading:
        """`other_style`, bool [texts], is given in training and guessed otherwise. Only a teacher has hints."""
        keys = SpanKeys(batch.codes)
        rows = self._rows(batch, keys, lexicon)
        pairs = self.bigram_dropout(lexicon.bigram_ids(keys.ngrams(2))) * is_common_pair(rows[:, :-1, 0, -1])
        bigrams = self.bigrams(nn.functional.pad(pairs, (1, 1)))
        characters = self.characters(self.character_dropout(find(self.codes, batch.codes)))
        if hints is not None:
            characters = characters + hints
        inputs = torch.cat([characters, bigrams[:, :-1], bigrams[:, 1:], self.matches(rows)], dim=2)
        states = self.dropout(self.layer(inputs, batch.lengths))
        firsts, lasts = self.word_edges(states).float().chunk(2, dim=2)
        with mixed_precision(states.device, False):
            edges, shifts, alone, style = self.logits(states.float()).split(_LOGITS, dim=2)
        guess = style.squeeze(2).cumsum(1).gather(1, batch.lengths[:, None] - 1).squeeze(1) / batch.lengths
        edges = edges + shifts * (guess > 0 if other_style is None else other_style)[:, None, None]
        inside = torch.arange(1, states.shape[1] + 1, device=states.device) < batch.lengths[:, None]
        cuts = _EDGE_WEIGHT * gap_votes(edges) * inside
        words = torch.cat([alone, self._word_scores(rows, firsts, lasts), torch.zeros_like(alone)], dim=2)
        return Reading(states, edges, guess, words + cuts[:, :, None])

    def _rows(self, batch: Characters, keys: SpanKeys, lexicon: Lexicon) -> Tensor:
        """[texts, characters, sizes, columns], of the strings that start at each character. GAP comes last."""
        assert lexicon.usage is not None
        shared, own = usage_rows(batch, keys, lexicon.usage, self.usage)
        words = torch.cat([shared[..., :GAP], own + self.first_own_id * (own > 0)], dim=3)
        if self.training:  # GAP stays, or the model would learn that a wholly unknown string is often a word
            words = words * self.string_dropout(torch.ones_like(words[..., :1]))
        return torch.cat([words, shared[..., GAP:]], dim=3)

    def _word_scores(self, rows: Tensor, firsts: Tensor, lasts: Tensor) -> Tensor:
        """[texts, characters, sizes]: of each string that ends at a character, from its row and its two ends."""
        sizes = torch.arange(len(USAGE_SIZES), device=rows.device, dtype=rows.dtype)[:, None]
        starting = summed(rows[..., :-1] * len(USAGE_SIZES) + sizes, self.word_usages.weight)
        width = rows.shape[1]
        ending = [
            nn.functional.pad(vectors, (0, 0, size - 1, 0))[:, :width]
            for size, vectors in zip(USAGE_SIZES, (starting + firsts[:, :, None]).unbind(2), strict=True)
        ]
        return ((torch.stack(ending, dim=2) + lasts[:, :, None]).relu() * self.word_weights).sum(3)
