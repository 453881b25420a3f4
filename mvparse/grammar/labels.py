"""Learned categories: a binary derivation's nodes labelled so that they spell an ordinary n-ary tree.

A node's label is its chain of phrases from the top down, such as `S VP`; or a
dummy, which is spliced out. A word's label is the chain of unary phrases over it, if any. `labelled` and
`phrases_from_labels` look only at the derivation's shape, so it may come from any grammar.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence

from mvparse.grammar.derivation import SHIFT, Move
from mvparse.grammar.grammar import LEFT, RIGHT
from mvparse.trees.phrase import ROOT, Phrase, marked_heads


def dummy(category: str) -> str:
    """A dummy remembers the phrase that it is part of, which makes it a better feature. No real label has brackets."""
    return f"({category})"


def is_dummy(label: str) -> bool:
    return label.startswith("(")


def binarised(tree: Phrase, relations: Sequence[str]) -> list[Move]:
    """The derivation in which each phrase's head child takes its right sisters, then its left ones."""
    tops = {id(node): word for node, word in marked_heads(tree)}
    moves = []
    pending: list[Phrase | Move] = [tree]
    while pending:
        node = pending.pop()
        if isinstance(node, Move) or not node.children:
            moves.append(node if isinstance(node, Move) else Move(SHIFT))
            continue
        steps: list[Phrase | Move] = [*node.children[: node.head + 1]]
        for sister in node.children[node.head + 1 :]:
            steps += [sister, Move(RIGHT, relations[tops[id(sister)]])]
        steps += [Move(LEFT, relations[tops[id(sister)]]) for sister in reversed(node.children[: node.head])]
        pending += reversed(steps)
    return moves


def labelled(moves: Sequence[Move], tree: Phrase) -> list[Move]:
    """Label each move with the tree's phrases over the same words. A phrase that crosses the derivation is lost."""
    chains: dict[tuple[int, int], list[str]] = defaultdict(list)
    for node in tree.walk():
        if node.children and not (node is tree and node.category == ROOT):
            chains[node.start, node.end].append(node.category)
    spans, starts, shifted = [], [], 0
    for move in moves:
        if move.kind == SHIFT:
            starts.append(shifted)
            shifted += 1
        else:
            starts.pop()
        spans.append((starts[-1], shifted))
    result, enclosing = [], [ROOT]
    for move, span in zip(reversed(moves), reversed(spans), strict=True):
        chain, around = chains.get(span, []), enclosing.pop()
        result.append(move._replace(category=" ".join(chain) or ("" if move.kind == SHIFT else dummy(around))))
        enclosing += [chain[-1] if chain else around] * (0 if move.kind == SHIFT else 2)
    return result[::-1]


def closed(moves: Sequence[Move]) -> list[Move]:
    """Make a phrase of each dummy that ends up as a dependent or on top, so every word's subtree is a phrase."""
    result = list(moves)
    stack: list[int] = []
    finished = [len(moves) - 1]
    for index, move in enumerate(moves):
        if move.kind != SHIFT:
            finished.append(stack[-2 if move.kind == LEFT else -1])
            del stack[-2:]
        stack.append(index)
    for index in finished:
        if is_dummy(label := moves[index].category) and (label != dummy(ROOT) or index < len(moves) - 1):
            result[index] = moves[index]._replace(category=label[1:-1] if label != dummy(ROOT) else "X")
    return result


def phrases_from_labels(moves: Sequence[Move], forms: Sequence[str], tags: Sequence[str]) -> Phrase:
    #: For each item, its finished nodes and which of them is the head.
    stack: list[tuple[list[Phrase], int]] = []
    shifted = 0
    for kind, _, label in moves:
        if kind == SHIFT:
            nodes, head = [Phrase(tags[shifted], (), shifted, shifted + 1, 0, forms[shifted])], 0
            shifted += 1
        else:
            (right, right_head), (nodes, head) = stack.pop(), stack.pop()
            head = len(nodes) + right_head if kind == LEFT else head
            nodes += right
        for category in () if is_dummy(label) else reversed(label.split()):
            nodes, head = [Phrase(category, tuple(nodes), nodes[0].start, nodes[-1].end, head)], 0
        stack.append((nodes, head))
    return Phrase(ROOT, tuple(stack[0][0]), 0, shifted, stack[0][1])
