"""The character encoder that the splitter, the segmenter, the tagger and the parser share."""

from __future__ import annotations

import torch
from torch import Tensor, nn

from mvparse.config import ModelConfig
from mvparse.model.batches import Characters
from mvparse.model.keys import SpanKeys
from mvparse.model.layers import BiLSTM, FeatureDropout, embedding
from mvparse.model.lexicon import Lexicon, LexiconSizes
from mvparse.model.usage import GAP, Usage, summed

#: What the boundary head says of a character.
BEGINS_WORD, ENDS_WORD, ENDS_SENTENCE = range(3)
_MATCH_SIZES = (2, 3, 4, 5)
USAGE_SIZES = range(2, 7)
_MATCH_ROLES = 3  # a matched word's first, middle or last character
_MATCH_VECTOR = 32
_USAGE_DROPOUT = 0.15  # of the feature dropout: a missing word must stay good evidence against one


def usage_rows(batch: Characters, keys: SpanKeys, *tables: Usage) -> list[Tensor]:
    """From each table, the rows [sentences, characters, sizes, columns] of the strings that start at each character."""
    strings = keys.from_each(USAGE_SIZES[0], USAGE_SIZES[-1])
    parts = None if batch.parts is None else batch.parts[:, None, None]
    return [table.look_up(strings, parts) for table in tables]


def gap_votes(edges: Tensor) -> Tensor:
    """[sentences, characters]: for a cut after each, its logit of ending a word plus the next one's of beginning."""
    return edges[:, :, ENDS_WORD] + edges[:, :, BEGINS_WORD].roll(-1, 1)


class UsageMatches(nn.Module):
    """Each character's sum over what `Usage` says of the strings that cover it, and of the gap after it."""

    #: For each string that covers a character: its place among the strings that start nearby, and its kind of row.
    places: Tensor
    kinds: Tensor

    def __init__(self, ids: int, size: int = _MATCH_VECTOR, columns: int = GAP + 1) -> None:
        """A row's last column is about the gap, and the others about the word."""
        super().__init__()
        self.spread = len(USAGE_SIZES) * _MATCH_ROLES
        self.vectors = embedding((ids - 1) * self.spread, size)
        self.feature_dropout = FeatureDropout(_USAGE_DROPOUT)
        self.longest, gap = USAGE_SIZES[-1], columns - 1

        def place(index: int, offset: int, column: int) -> int:
            return ((self.longest - 1 - offset) * len(USAGE_SIZES) + index) * columns + column

        covers = [(place(0, 0, gap), 0)] + [
            (place(index, offset, column), index * _MATCH_ROLES + (offset > 0) + (offset == length - 1))
            for index, length in enumerate(USAGE_SIZES)
            for offset in range(length)
            for column in range(gap)
        ]
        self.register_buffer("places", torch.tensor([place for place, _ in covers]), persistent=False)
        self.register_buffer("kinds", torch.tensor([kind for _, kind in covers], dtype=torch.int32), persistent=False)

    def forward(self, rows: Tensor) -> Tensor:
        """From the rows [sentences, characters, sizes, columns] of the strings that start at each character."""
        if self.training:
            rows = rows * self.feature_dropout(torch.ones_like(rows[..., :1]))
        stride = rows.shape[2] * rows.shape[3]
        nearby = nn.functional.pad(rows.flatten(1), ((self.longest - 1) * stride, 0))
        ids = nearby.unfold(1, self.longest * stride, stride).gather(2, self.places.expand(*rows.shape[:2], -1))
        table = nn.functional.pad(self.vectors.weight, (0, 0, self.spread, 0))  # id 0 adds nothing
        return summed(torch.add(self.kinds, ids, alpha=self.spread), table)


class CharacterEncoder(nn.Module):
    """BiLSTMs over characters, their bigrams, and what is known of the words that may cover them."""

    def __init__(self, config: ModelConfig, sizes: LexiconSizes) -> None:
        super().__init__()
        self.size = 2 * config.character_hidden
        self.characters = embedding(sizes.characters + 1, config.character_size)
        self.spaces = embedding(2, config.character_size)
        self.bigrams = embedding(sizes.bigrams + 1, config.bigram_size)
        if config.usage_counts:
            self.usage = UsageMatches(sizes.usages)
        else:
            self.matches = embedding(len(_MATCH_SIZES) * (sizes.classes + 1), _MATCH_ROLES * _MATCH_VECTOR)
        self.feature_dropout = FeatureDropout()
        first = config.character_size + 2 * config.bigram_size + _MATCH_VECTOR
        inputs = [first] + [self.size] * (config.character_layers - 1)
        self.layers = nn.ModuleList(BiLSTM(size, config.character_hidden) for size in inputs)

    def forward(self, batch: Characters, keys: SpanKeys, lexicon: Lexicon) -> Tensor:
        """[sentences, characters, size]"""
        characters = self.characters(lexicon.character_ids(batch.codes)) + self.spaces(batch.spaces)
        pairs = self.feature_dropout(lexicon.bigram_ids(keys.ngrams(2)))
        if lexicon.usage is None:
            matches = self._matches(batch, keys, lexicon)
        else:
            (rows,) = usage_rows(batch, keys, lexicon.usage)
            matches, pairs = self.usage(rows), pairs * (rows[:, :-1, 0, GAP] > 0)
        bigrams = self.bigrams(nn.functional.pad(pairs, (1, 1)))
        states = torch.cat([characters, bigrams[:, :-1], bigrams[:, 1:], matches], dim=2)
        for depth, layer in enumerate(self.layers):
            states = layer(states, batch.lengths) + states if depth else layer(states, batch.lengths)
        return states

    def _matches(self, batch: Characters, keys: SpanKeys, lexicon: Lexicon) -> Tensor:
        width = batch.codes.shape[1]
        total = self.matches.weight.new_zeros(*batch.codes.shape, _MATCH_VECTOR)
        for index, size in enumerate(size for size in _MATCH_SIZES if size <= width):
            classes = self.feature_dropout(lexicon.look_up(keys.ngrams(size))[1])
            vectors = self.matches(classes * len(_MATCH_SIZES) + index) * (classes > 0)[:, :, None]
            first, middle, last = vectors.chunk(_MATCH_ROLES, dim=2)
            for offset, role in enumerate([first, *[middle] * (size - 2), last]):
                total = total + nn.functional.pad(role, (0, 0, offset, size - 1 - offset))
        return total
