"""The joint loss: segmenting, splitting, guessing hidden characters, tagging, choosing heads, and parsing."""

from __future__ import annotations

import math

import torch
from torch import Tensor, nn
from torch.nn.functional import binary_cross_entropy_with_logits, cross_entropy

from mvparse.config import TrainingConfig
from mvparse.devices import mixed_precision
from mvparse.model.arcs import arc_classes, reach_of
from mvparse.model.characters import BEGINS_WORD, ENDS_SENTENCE, ENDS_WORD
from mvparse.model.layers import FeatureDropout, SharedDropout, length_mask
from mvparse.model.network import Network
from mvparse.model.neural import NeuralScorer
from mvparse.model.scorer import Prepared, TaggedWords
from mvparse.search.beam import beam_search, follow
from mvparse.search.violations import gold_slots, rivals_at, worst_steps
from mvparse.training.batches import Batch

_CHARACTER_TAG_WEIGHT = 0.3
_CLOZE_WEIGHT = 0.5
_CLOZE_SIZE = 64
_LOCAL_WEIGHT_BESIDE_BEAM = 0.5


def set_dropout(network: Network, config: TrainingConfig) -> None:
    for module in network.modules():
        if isinstance(module, SharedDropout | FeatureDropout):
            module.rate = config.dropout if isinstance(module, SharedDropout) else config.feature_dropout
    if isinstance(network.scorer, NeuralScorer):
        network.scorer.hidden_dropout.p = config.dropout / 2


def tag_batch(network: Network, batch: Batch) -> tuple[Tensor, TaggedWords, Tensor, Tensor]:
    """The character states, then what `Network.tag` returns."""
    states, keys = network.read(batch.characters)
    vectors, hashes = network.word_vectors(states, keys, batch.spans, batch.characters.parts)
    rows = batch.word_rows
    return states, *network.tag(nn.functional.embedding(rows, vectors), hashes[rows], batch.word_counts)


class Objective(nn.Module):
    """The network, and the heads that only training uses."""

    def __init__(self, network: Network, config: TrainingConfig) -> None:
        super().__init__()
        self.network = network
        self.config = config
        size = network.encoder.size
        self.character_tags = nn.Linear(size, 4 * len(network.blueprint.tags))
        self.cloze = nn.Sequential(
            nn.Linear(size, _CLOZE_SIZE), nn.Linear(_CLOZE_SIZE, len(network.lexicon.characters) + 1)
        )
        set_dropout(network, config)

    def forward(self, batch: Batch) -> Tensor:
        """The loss per word of a full batch."""
        network = self.network
        states, words, emissions, bigrams = tag_batch(network, batch)
        mask = length_mask(batch.word_counts, batch.lengths[0])
        loss = self._character_loss(states, batch)
        loss = loss + network.tagger.loss(emissions, words.probabilities, bigrams, batch.tags, mask)
        if batch.endings is not None:
            characters, centres, truth = batch.endings
            around = network.read(characters)[0][torch.arange(len(centres), device=centres.device), centres]
            ending = network.boundaries(around)[:, ENDS_SENTENCE]
            loss = loss + binary_cross_entropy_with_logits(ending, truth, reduction="sum")
        if batch.moves is not None and batch.head_offsets is not None and isinstance(network.scorer, NeuralScorer):
            prepared = network.scorer(words)
            classes = arc_classes(batch.head_offsets, reach_of(prepared.arcs))
            loss = loss - torch.where(mask, prepared.arcs.gather(2, classes[:, :, None]).squeeze(2), 0).sum()
            with mixed_precision(states.device, False):
                loss = loss + self._move_loss(prepared, words, batch.moves, batch.lengths)
        return loss / self.config.batch_words

    def _character_loss(self, states: Tensor, batch: Batch) -> Tensor:
        labels = batch.character_labels
        edges = self.network.boundaries(states)[:, :, BEGINS_WORD : ENDS_WORD + 1]
        truth = torch.stack([labels // 2 % 2, labels % 2], dim=2).float()
        loss = binary_cross_entropy_with_logits(edges, truth, (labels >= 0)[:, :, None].float(), reduction="sum")
        flat = states.flatten(0, 1)
        tags = cross_entropy(self.character_tags(flat).float(), labels.flatten(), ignore_index=-1, reduction="sum")
        hidden = self.network.lexicon.character_ids(batch.hidden_codes)
        guesses = cross_entropy(self.cloze(flat.index_select(0, batch.hidden_places)).float(), hidden, reduction="sum")
        return loss + _CHARACTER_TAG_WEIGHT * tags + _CLOZE_WEIGHT * guesses

    def _move_loss(self, prepared: Prepared, words: TaggedWords, gold: Tensor, lengths: list[int]) -> Tensor:
        """Categories are derived from the predicted tags, as they will be when parsing."""
        transitions = self.network.transitions
        contexts = follow(transitions, gold, words.tags, lengths).flatten(0, 1)
        legal = transitions.legal(contexts)
        within = length_mask(2 * words.lengths - 1, len(gold)).T
        targets = torch.where(within, gold, -1).flatten()
        local = cross_entropy(prepared.logits(contexts, legal), targets, ignore_index=-1, reduction="sum")
        if self.config.loss == "local":
            return local
        gold_scores = torch.where(within, prepared.score(contexts, legal).gather(1, gold.view(-1, 1)).view_as(gold), 0)
        return _LOCAL_WEIGHT_BESIDE_BEAM * local + self._beam_loss(prepared, words, gold, gold_scores, lengths)

    def _beam_loss(
        self, prepared: Prepared, words: TaggedWords, gold: Tensor, gold_scores: Tensor, lengths: list[int]
    ) -> Tensor:
        """A softmax over the gold prefix and the beam (Andor et al. 2016), at the step of the worst violation."""
        transitions, beam = self.network.transitions, self.network.blueprint.config.beam
        forest = beam_search(transitions, prepared.score, words.tags, lengths, beam)
        on_gold = gold_slots(forest, gold)
        rivals = rivals_at(forest, on_gold, worst_steps(forest, on_gold, gold_scores.detach()), beam)
        contexts = rivals.contexts.flatten(0, 2)
        steps = prepared.score(contexts, transitions.legal(contexts)).gather(1, rivals.moves.reshape(-1, 1))
        counted = rivals.within[:, :, None] & rivals.wrong
        totals = torch.where(counted, steps.view_as(counted), 0).sum(0).masked_fill(~rivals.wrong, -math.inf)
        gold_total = torch.where(rivals.within, gold_scores, 0).sum(0)
        return (torch.cat([totals, gold_total[:, None]], dim=1).logsumexp(1) - gold_total).sum()
