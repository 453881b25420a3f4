"""A reviser in training: its settings, the layers that only training uses, and its loss."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field

import torch
from torch import Tensor, nn
from torch.nn.functional import binary_cross_entropy_with_logits, cross_entropy

from mvparse.config import TrainingConfig
from mvparse.model.keys import find
from mvparse.model.layers import Dense, SharedDropout, embedding, initialise
from mvparse.model.network import Network
from mvparse.model.reviser import WORD_SIZES, Reading, Reviser, ReviserShape
from mvparse.model.usage import Usage
from mvparse.search.lattice import log_partition
from mvparse.training.reviser.hints import BYTES_A_UNIT
from mvparse.training.reviser.lessons import LessonBatch

_TAG_WEIGHT = 0.4
_LATTICE_WEIGHT = 2.0
_STYLE_WEIGHT = 0.5
_PRETRAINED_SCALE = 0.2
_FRESH_SCALE = 0.1


@dataclass(frozen=True)
class ReviserConfig:
    character_size: int = 128
    bigram_size: int = 32
    match_size: int = 64
    hidden: int = 128
    character_dropout: float = 0.15
    bigram_dropout: float = 0.6
    string_dropout: float = 0.06
    training: TrainingConfig = field(default_factory=TrainingConfig)


class _PretrainedCharacters(nn.Module):
    """A learned map of fixed vectors, which reaches characters that the corpus lacks, plus vectors for those it has."""

    fixed: Tensor
    own_ids: Tensor

    def __init__(self, codes: Tensor, known: Tensor, pretrained: Mapping[str, Tensor], size: int) -> None:
        super().__init__()
        vectors = torch.stack(list(pretrained.values()))
        vectors = vectors - vectors.mean(0)
        self.register_buffer("fixed", torch.zeros(len(codes) + 1, vectors.shape[1]))
        self.register_buffer("own_ids", nn.functional.pad(find(known, codes), (1, 0)))
        self.fixed[find(codes, torch.tensor([*map(ord, pretrained)]))] = vectors / vectors.std()
        self.own, self.map = embedding(len(known) + 1, size), Dense(vectors.shape[1], size, bias=False)
        initialise(self)
        directions = torch.linalg.svd(vectors, full_matrices=False).Vh[:size]
        self.own.weight.data *= _FRESH_SCALE
        self.map.weight.data[: len(directions)] = _FRESH_SCALE * directions

    def forward(self, ids: Tensor) -> Tensor:
        distinct, places = ids.unique(return_inverse=True)
        vectors = self.own(self.own_ids[distinct]) + _PRETRAINED_SCALE * self.map(self.fixed[distinct])
        return nn.functional.embedding(places, vectors)


class Learner(nn.Module):
    """`counted` is what `count_source` gives, and `characters` are a pretrained encoder's embeddings."""

    def __init__(
        self, network: Network, counted: tuple[Usage, int], characters: Mapping[str, Tensor], config: ReviserConfig
    ) -> None:
        super().__init__()
        self.lexicon, self.config = network.lexicon, config
        (usage, ids), known = counted, network.lexicon.characters.cpu()
        codes = torch.tensor(sorted({*known.tolist(), *map(ord, characters)}))
        sizes = (config.character_size, config.bigram_size, config.match_size, config.hidden)
        shape = ReviserShape(len(codes), len(usage.keys), ids, usage.rows.shape[1] - 1, *sizes)
        self.reviser = reviser = Reviser(shape, network.lexicon.sizes)
        self.character_tags = nn.Linear(reviser.size, 4 * len(network.blueprint.tags))
        self.hints = nn.Sequential(SharedDropout(), Dense(len(next(iter(characters.values()))), config.character_size))
        for module in (reviser, self.hints):
            initialise(module)
        reviser.codes, reviser.usage = codes, usage
        reviser.characters = _PretrainedCharacters(codes, known, characters, config.character_size)
        for layer in self.modules():
            if isinstance(layer, SharedDropout):
                layer.rate = config.training.dropout
        reviser.character_dropout.rate = config.character_dropout
        reviser.bigram_dropout.rate = config.bigram_dropout
        reviser.string_dropout.rate = config.string_dropout

    def read(self, batch: LessonBatch) -> Reading:
        hints = None if batch.hints is None else self.hints(batch.hints / BYTES_A_UNIT)
        return self.reviser(batch.characters, self.lexicon, batch.other_style > 0, hints)

    def forward(self, batch: LessonBatch) -> Tensor:
        """The loss per word of a full batch."""
        reading, styles = self.read(batch), batch.other_style.float()
        words, edges = batch.targets.split([WORD_SIZES, 2], dim=2)
        inside = (batch.labels >= 0)[:, :, None].float()
        logits = self.character_tags(reading.states.flatten(0, 1)).float()
        known = (styles >= 0).float()
        loss = (
            binary_cross_entropy_with_logits(reading.edges, edges, inside, reduction="sum")
            + _TAG_WEIGHT * cross_entropy(logits, batch.labels.flatten(), ignore_index=-1, reduction="sum")
            + _LATTICE_WEIGHT * (log_partition(reading.words, batch.characters.lengths) - (reading.words * words).sum())
            + _STYLE_WEIGHT * binary_cross_entropy_with_logits(reading.other_style, styles, known, reduction="sum")
        )
        return loss / self.config.training.batch_words

    @torch.no_grad()
    def finished(self) -> Reviser:
        """The reviser, with its characters' vectors as one table."""
        reviser = self.eval().reviser
        table = reviser.characters(torch.arange(len(reviser.codes) + 1, device=reviser.codes.device))
        reviser.characters = nn.Embedding.from_pretrained(table)
        return reviser
