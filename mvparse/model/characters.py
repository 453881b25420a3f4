"""The character encoder that the splitter, the segmenter, the tagger and the parser share."""

from __future__ import annotations

import torch
from torch import Tensor, nn

from mvparse.config import ModelConfig
from mvparse.model.batches import Characters
from mvparse.model.layers import BiLSTM, FeatureDropout, embedding
from mvparse.model.lexicon import Lexicon, LexiconSizes, SpanKeys

_MATCH_SIZES = (2, 3, 4, 5)
_MATCH_ROLES = 3  # a matched word's first, middle or last character
_MATCH_VECTOR = 32


class CharacterEncoder(nn.Module):
    """BiLSTMs over characters, their bigrams, and the classes of the lexicon's words that cover them."""

    def __init__(self, config: ModelConfig, sizes: LexiconSizes) -> None:
        super().__init__()
        self.size = 2 * config.character_hidden
        self.characters = embedding(sizes.characters + 1, config.character_size)
        self.spaces = embedding(2, config.character_size)
        self.bigrams = embedding(sizes.bigrams + 1, config.bigram_size)
        self.matches = embedding(len(_MATCH_SIZES) * (sizes.classes + 1), _MATCH_ROLES * _MATCH_VECTOR)
        self.feature_dropout = FeatureDropout()
        first = config.character_size + 2 * config.bigram_size + _MATCH_VECTOR
        inputs = [first] + [self.size] * (config.character_layers - 1)
        self.layers = nn.ModuleList(BiLSTM(size, config.character_hidden) for size in inputs)

    def forward(self, batch: Characters, keys: SpanKeys, lexicon: Lexicon) -> Tensor:
        """[sentences, characters, size]"""
        characters = self.characters(lexicon.character_ids(batch.codes)) + self.spaces(batch.spaces)
        bigrams = self.bigrams(nn.functional.pad(self.feature_dropout(lexicon.bigram_ids(keys.ngrams(2))), (1, 1)))
        states = torch.cat([characters, bigrams[:, :-1], bigrams[:, 1:], self._matches(batch, keys, lexicon)], dim=2)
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
