"""Fitting confidences to how often arcs and phrases are right on dev."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from mvparse.parsing.analysis import analyse
from mvparse.parsing.confidence import Floats, phrases, probabilities
from mvparse.parsing.engine import Engine
from mvparse.parsing.requests import Options
from mvparse.training.assessment import bare_words
from mvparse.trees.sentence import Sentence

_NEWTON_STEPS = 25
_SHRINKAGE = 1.0
_BINS = 10


def outcomes(engine: Engine, gold: Sequence[Sentence]) -> dict[str, tuple[Floats, Floats]]:
    """For the arcs and for the phrases parsed from gold words: their evidence, and whether each was right."""
    drafts = [engine.draft(bare_words(sentence, engine.network.blueprint.grammar)) for sentence in gold]
    with engine.running():
        evidence = analyse(engine.network, drafts, Options(confidence=True))
    arcs, nodes = [], []
    for truth, draft in zip(gold, drafts, strict=True):
        pairs = zip(truth.words, draft.sentence.words, strict=True)
        arcs += [(a.head, a.relation) == (b.head, b.relation) for a, b in pairs]
        wanted = {(node.category, node.start, node.end) for node in phrases(truth)}
        nodes += [(node.category, node.start, node.end) in wanted for node in phrases(draft.sentence)]
    return {
        "arcs": (np.concatenate([found.arcs for found in evidence]), np.array(arcs, dtype=float)),
        "phrases": (np.concatenate([found.phrases for found in evidence]), np.array(nodes, dtype=float)),
    }


def fit(features: Floats, right: Floats) -> list[float]:
    """Logistic regression by Newton's method. The bias comes last."""
    inputs = np.pad(features, ((0, 0), (0, 1)), constant_values=1)
    weights = np.zeros(inputs.shape[1])
    for _ in range(_NEWTON_STEPS):
        predicted = probabilities(features, weights.tolist())
        curvature = (inputs.T * predicted * (1 - predicted)) @ inputs + _SHRINKAGE * np.eye(len(weights))
        weights -= np.linalg.solve(curvature, inputs.T @ (predicted - right) + _SHRINKAGE * weights)
    return [float(weight) for weight in weights]


def calibrate(engine: Engine, dev: Sequence[Sentence]) -> dict[str, list[float]]:
    return {kind: fit(*outcome) for kind, outcome in outcomes(engine, dev).items()}


def calibration_error(confidences: Floats, right: Floats) -> float:
    """The mean gap between confidence and accuracy, over ten bins of equal width."""
    bins = np.minimum((confidences * _BINS).astype(int), _BINS - 1)
    return float(np.abs(np.bincount(bins, confidences - right)).sum() / len(right))
