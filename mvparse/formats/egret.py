"""Egret's packed forests, as Travatar reads them: an edge a line with its log posterior, and the root's last."""

from __future__ import annotations

import math
from collections import defaultdict

from mvparse.formats.blocks import NUMBER
from mvparse.trees.phrase import Phrase, escape
from mvparse.trees.sentence import Sentence


def _name(node: Phrase) -> str:
    return f"{escape(node.category) if '[' in node.category else node.category}[{node.start},{node.end - 1}]"


def write(sentence: Sentence) -> str:
    """Pack the sentence's analyses. A sentence without a tree is Egret's failed parse: two blank lines."""
    heading = f"sentence {NUMBER} :\n{' '.join(escape(word.form) for word in sentence.words)}\n"
    analyses = [(other.tree, other.score or 0.0) for other in (sentence, *sentence.alternatives) if other.tree]
    if not analyses:
        return heading + "\n\n"
    # At least the smallest float, so that a hopeless analysis still has a logarithm.
    weights = [math.exp(max(score - analyses[0][1], -700)) for _, score in analyses]
    shares: dict[str, float] = defaultdict(float)
    order: dict[str, tuple[int, int, int]] = {}
    for (tree, _), weight in zip(analyses, weights, strict=True):
        edges = {}
        for rank, node in enumerate(tree.walk()):
            tails = [_name(child) for child in node.children if child.start < child.end] or [escape(node.form)]
            if node.start < node.end and tails != [_name(node)]:
                # Narrow spans first; over one span, a word, then its phrase, then the root.
                height = 3 if rank == 0 else 2 if len(node.children) == 1 else len(node.children) > 0
                edges[f"{_name(node)} => {' '.join(tails)}"] = (node.end - node.start, node.start, height)
        for edge in edges:
            shares[edge] += weight / sum(weights)
        order |= edges
    lines = [f"{edge} ||| {round(math.log(shares[edge]), 3) + 0.0}\n" for edge in sorted(order, key=order.__getitem__)]
    return heading + "".join(lines) + "\n"
