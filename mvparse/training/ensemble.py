"""Several models parsing as one, to label tagged text for a student."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import torch
from torch import Tensor
from tqdm import tqdm

from mvparse.errors import MvparseError
from mvparse.model.network import Network
from mvparse.parsing.analysis import search, tagged_batches
from mvparse.parsing.engine import Engine
from mvparse.parsing.requests import Options
from mvparse.parsing.windows import windows
from mvparse.search.beam import ScoreMoves
from mvparse.trees.sentence import Sentence


def _mean(scorers: Sequence[ScoreMoves]) -> ScoreMoves:
    def score(contexts: Tensor, legal: Tensor) -> Tensor:
        return torch.stack([scorer(contexts, legal) for scorer in scorers]).mean(0)

    return score


def label_together(networks: Sequence[Network], tagged: Sequence[Sentence], beam: int) -> Iterator[Sentence]:
    """Parse tagged sentences in place, with one beam over the mean of the networks' scores."""
    first, engine = networks[0], Engine(networks[0])
    if any((n.blueprint.moves, n.blueprint.tags) != (first.blueprint.moves, first.blueprint.tags) for n in networks):
        raise MvparseError("the models of an ensemble must be trained on the same data")
    for window in windows(tqdm(tagged, desc="labelling", disable=None)):
        drafts = [engine.draft(sentence) for sentence in window]
        with engine.running():
            for readings in zip(*(tagged_batches(network, drafts, beam) for network in networks), strict=True):
                scorers = [network.scorer(words).score for network, (_, words) in zip(networks, readings, strict=True)]
                indices, words = readings[0]
                search(first, [drafts[index] for index in indices], words, _mean(scorers), Options(beam), beam)
        yield from (draft.sentence for draft in drafts)
