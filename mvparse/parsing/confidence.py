"""A confidence for each arc and phrase: a logistic model over what the beam and the head scorer say."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Hashable, Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np
import torch
from numpy.typing import NDArray
from torch import Tensor

from mvparse.model.arcs import arc_classes, reach_of
from mvparse.model.batches import on_device, padded
from mvparse.model.network import Network
from mvparse.trees.checks import head_words
from mvparse.trees.phrase import Phrase
from mvparse.trees.sentence import Sentence

Floats = NDArray[np.float64]
_SUREST = 1e-4
_LINEAR_TEMPERATURE = 10.0  # perceptron scores are counts of updates, not log-probabilities


class Evidence(NamedTuple):
    """A row of features for each word's arc, and for each of `phrases`. The first is the beam's log-odds."""

    arcs: Floats
    phrases: Floats


def phrases(sentence: Sentence) -> Iterator[Phrase]:
    """The phrases under the root, which is always there."""
    assert sentence.tree
    return (node for node in sentence.tree.walk() if node.children and node is not sentence.tree)


def _log_odds(probabilities: Sequence[float] | Floats) -> Floats:
    clipped = np.clip(probabilities, _SUREST, 1 - _SUREST)
    return np.log(clipped) - np.log1p(-clipped)


def gather_evidence(network: Network, batch: Sequence[Sentence], arcs: Tensor | None, tags: Tensor) -> list[Evidence]:
    """From parsed sentences that hold the whole beam as their alternatives, and their tags' probabilities."""
    sure_tags = tags.amax(2).cpu().double().numpy()
    sure_heads = np.ones_like(sure_tags)
    if arcs is not None:
        offsets = [word.head - at if word.head else 0 for s in batch for at, word in enumerate(s.words, 1)]
        chosen = on_device(padded(np.array(offsets), [len(s.words) for s in batch]), arcs.device)
        sure_heads[:] = torch.gather(arcs, 2, arc_classes(chosen, reach_of(arcs))[:, :, None])[:, :, 0].exp().cpu()
    temperature = _LINEAR_TEMPERATURE if network.blueprint.config.scorer == "linear" else 1.0
    return [
        _evidence(sentence, heads[: len(sentence.words)], row[: len(sentence.words)], temperature)
        for sentence, heads, row in zip(batch, sure_heads, sure_tags, strict=True)
    ]


def _evidence(sentence: Sentence, sure_heads: Floats, sure_tags: Floats, temperature: float) -> Evidence:
    analyses = [sentence, *sentence.alternatives]
    weights = [math.exp(((other.score or 0) - (sentence.score or 0)) / temperature) for other in analyses]
    shares: dict[Hashable, float] = defaultdict(float)
    for other, weight in zip(analyses, weights, strict=True):
        parts: set[Hashable] = {(at, word.head, word.relation) for at, word in enumerate(other.words)}
        for part in parts | {(node.category, node.start, node.end) for node in phrases(other)}:
            shares[part] += weight / sum(weights)
    arcs = _log_odds([shares[at, word.head, word.relation] for at, word in enumerate(sentence.words)])
    heads, tags = _log_odds(sure_heads), _log_odds(sure_tags)
    head_tags = tags[[word.head - 1 if word.head else at for at, word in enumerate(sentence.words)]]
    size = np.full_like(arcs, math.log(len(arcs)))
    nodes = list(phrases(sentence))
    starts, ends = np.array([node.start for node in nodes]), np.array([node.end for node in nodes])
    tops = {id(node): word for node, word in head_words(sentence)}
    top = np.array([tops[id(node)] for node in nodes])
    doubts = np.concatenate([[0], np.cumsum(1 - sure_heads)])
    in_beam = _log_odds([shares[node.category, node.start, node.end] for node in nodes])
    edges = [heads[starts], heads[ends - 1], heads[np.maximum(starts - 1, 0)], heads[np.minimum(ends, len(heads) - 1)]]
    whole = (ends - starts == len(arcs)).astype(float)
    of_phrases = [
        in_beam,
        heads[top],
        tags[top],
        *edges,
        np.log1p(doubts[ends] - doubts[starts]),
        np.log(ends - starts),
    ]
    return Evidence(np.stack([arcs, heads, tags, head_tags, size], 1), np.stack([*of_phrases, whole], 1))


def probabilities(features: Floats, weights: Sequence[float] | None) -> Floats:
    """`weights` ends with the bias. Without any, the beam's own share is the answer."""
    odds = features[:, 0] if weights is None else features @ np.array(weights[:-1]) + weights[-1]
    return 1 / (1 + np.exp(-odds))


def set_confidences(sentence: Sentence, evidence: Evidence, calibration: Mapping[str, list[float]]) -> None:
    for word, value in zip(sentence.words, probabilities(evidence.arcs, calibration.get("arcs")), strict=True):
        word.confidence = float(value)
    for node, value in zip(phrases(sentence), probabilities(evidence.phrases, calibration.get("phrases")), strict=True):
        node.confidence = float(value)
