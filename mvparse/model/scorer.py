"""What a scorer is given and what it gives the search, whichever kind it is."""

from __future__ import annotations

from typing import NamedTuple

from torch import Tensor

from mvparse.search.beam import ScoreMoves


class TaggedWords(NamedTuple):
    states: Tensor  # [sentences, words, size]
    probabilities: Tensor  # [sentences, words, tags]
    tags: Tensor  # long [sentences, words]: the most probable
    keys: Tensor  # long [sentences, words]: each word's hash
    lengths: Tensor  # long [sentences]


class Prepared(NamedTuple):
    """A scorer's work on a batch before the search, after which a step only gathers and adds."""

    score: ScoreMoves
    #: The moves' scores alone, as logits: what the local loss trains.
    logits: ScoreMoves
    #: Head log-probabilities [sentences, words, classes], if the scorer has them.
    arcs: Tensor | None = None


def is_phrase_feature(feature: str) -> bool:
    return "category" in feature
