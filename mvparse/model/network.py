"""The whole network: characters, then words, then tags, then a scorer for the search."""

from __future__ import annotations

import math
from dataclasses import dataclass, field
from typing import Any

import torch
from torch import Tensor, nn

from mvparse.config import ModelConfig
from mvparse.devices import mixed_precision
from mvparse.grammar.derivation import Move
from mvparse.grammar.grammar import Grammar
from mvparse.model.batches import Characters, WordSpans
from mvparse.model.characters import CharacterEncoder
from mvparse.model.keys import SpanKeys
from mvparse.model.layers import BiLSTM, Dense, FeatureDropout, SharedDropout, embedding, length_mask
from mvparse.model.lexicon import Lexicon
from mvparse.model.linear import LinearScorer
from mvparse.model.neural import NeuralScorer
from mvparse.model.pretrained import PretrainedEncoder
from mvparse.model.reviser import Reviser
from mvparse.model.scorer import TaggedWords
from mvparse.model.tagger import Tagger
from mvparse.model.usage import GAP, is_repeated, summed
from mvparse.search.moves import Transitions

_LONGEST_LENGTH = 8
_WORD_INPUT = 256


@dataclass
class Blueprint:
    """All that is needed to build a network of the right shape."""

    config: ModelConfig
    grammar: Grammar
    tags: list[str]
    moves: list[Move]
    #: Whether the language puts spaces between words.
    spaced: bool = False
    #: A pretrained encoder's own configuration and vocabulary.
    encoder: dict[str, Any] = field(default_factory=dict)
    #: The weights that turn the search's evidence into confidences, fitted on dev.
    calibration: dict[str, list[float]] = field(default_factory=dict)


class Network(nn.Module):
    def __init__(self, blueprint: Blueprint, lexicon: Lexicon) -> None:
        super().__init__()
        config = blueprint.config
        self.blueprint = blueprint
        self.lexicon = lexicon
        self.transitions = Transitions(blueprint.grammar, blueprint.tags, blueprint.moves)
        self.encoder: CharacterEncoder | PretrainedEncoder = (
            PretrainedEncoder(blueprint.encoder) if config.pretrained else CharacterEncoder(config, lexicon.sizes)
        )
        self.dropout = SharedDropout()
        self.feature_dropout = FeatureDropout()
        self.boundary = nn.Linear(self.encoder.size, 3)
        self.word_edges = Dense(2 * self.encoder.size, _WORD_INPUT - config.word_size)
        self.words = embedding(lexicon.sizes.words + 1, config.word_size)
        self.word_classes = embedding(lexicon.sizes.usages or lexicon.sizes.classes + 1, config.word_size)
        self.word_lengths = embedding(_LONGEST_LENGTH + 1, config.word_size)
        self.word_layer = BiLSTM(_WORD_INPUT, config.word_hidden)
        self.tagger = Tagger(2 * config.word_hidden, len(blueprint.tags))
        self.scorer: NeuralScorer | LinearScorer = (
            NeuralScorer(config, len(blueprint.tags), self.transitions)
            if config.scorer == "neural"
            else LinearScorer(config, len(blueprint.moves))
        )
        self.reviser: Reviser | None = None

    @property
    def device(self) -> torch.device:
        return self.boundary.weight.device

    def read(self, batch: Characters) -> tuple[Tensor, SpanKeys]:
        """Character states [sentences, characters, size], and the hashes of the batch's spans."""
        keys = SpanKeys(batch.codes)
        return self.dropout(self.encoder(batch, keys, self.lexicon)), keys

    def boundaries(self, states: Tensor) -> Tensor:
        """Logits [sentences, characters, 3] of beginning a word, ending one, and ending a sentence."""
        with mixed_precision(states.device, False):
            return self.boundary(states.float())

    def word_vectors(
        self, states: Tensor, keys: SpanKeys, spans: WordSpans, parts: Tensor | None = None
    ) -> tuple[Tensor, Tensor]:
        """Each word's vector [words, size] and hash [words]. `parts` is that of the batch of characters."""
        first = spans.rows * states.shape[1]
        edges = torch.stack([first + spans.starts, first + spans.ends - 1], dim=1)
        spelling = self.word_edges(states.flatten(0, 1).index_select(0, edges.flatten()).view(len(edges), -1))
        hashes = keys.between(*spans)
        words, classes = self.lexicon.look_up(hashes)
        if self.lexicon.usage is None:
            known = self.words(self.feature_dropout(words)) + self.word_classes(self.feature_dropout(classes))
        else:
            rows = self.lexicon.usage.look_up(hashes, None if parts is None else parts[spans.rows])
            known = self.words(self.feature_dropout(words) * is_repeated(rows))
            known = known + summed(rows[:, :GAP], self.word_classes.weight)
        known = known + self.word_lengths((spans.ends - spans.starts).clamp(max=_LONGEST_LENGTH))
        return torch.cat([spelling, known.to(spelling.dtype)], dim=1), hashes

    def tag(
        self, vectors: Tensor, hashes: Tensor, lengths: Tensor, given: Tensor | None = None
    ) -> tuple[TaggedWords, Tensor, Tensor]:
        """Tag padded words. `given` [sentences, words] fixes a word's tag, or is -1.

        Also returns the emission scores and expected tag bigrams, which the tagger's loss needs.
        """
        states = self.word_layer(vectors, lengths)
        emissions = self.tagger(self.dropout(states))
        if given is not None:
            others = torch.arange(emissions.shape[2], device=given.device) != given[:, :, None]
            emissions = emissions.masked_fill(others & (given >= 0)[:, :, None], -math.inf)
        marginals, bigrams = self.tagger.marginals(emissions, length_mask(lengths, vectors.shape[1]))
        return TaggedWords(states, marginals, marginals.argmax(2), hashes, lengths), emissions, bigrams
