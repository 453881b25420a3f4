"""Derivations: the arc-standard moves that build a dependency tree build its phrase tree too."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from mvparse.grammar.grammar import LEFT, RIGHT, Grammar
from mvparse.trees.checks import dependents_of
from mvparse.trees.phrase import ROOT, Phrase

SHIFT = "shift"


class Move(NamedTuple):
    """A shift, or a reduce named for its dependent's side. `category` is set only where it is learned."""

    kind: str
    relation: str = ""
    category: str = ""


def attachment_order(head: int, dependents: list[int], relations: Sequence[str], grammar: Grammar) -> list[int]:
    """A head's dependents in the order it takes them. Positions count from 1."""
    ranked = []
    for side, outward in (
        (LEFT, [word for word in reversed(dependents) if word < head]),
        (RIGHT, [word for word in dependents if word > head]),
    ):
        ranks = [0]
        for word in outward:
            ranks.append(grammar.reached(ranks[-1], grammar.rank(relations[word - 1], side)))
        for index in range(len(outward) - 1, 0, -1):
            ranks[index] = min(ranks[index], ranks[index + 1])
        ranked += [(rank, abs(word - head), word) for rank, word in zip(ranks[1:], outward, strict=True)]
    return [word for *_, word in sorted(ranked)]


def oracle(heads: Sequence[int], relations: Sequence[str], grammar: Grammar) -> list[Move]:
    """The one derivation of a projective tree that follows the grammar's order."""
    waiting = [
        attachment_order(head, dependents, relations, grammar)[::-1]
        for head, dependents in enumerate(dependents_of(heads))
    ]
    moves = []
    stack: list[int] = []
    for word in range(1, len(heads) + 1):
        stack.append(word)
        moves.append(Move(SHIFT))
        while len(stack) > 1:
            below, top = stack[-2:]
            if waiting[top][-1:] == [below] and not waiting[below]:
                moves.append(Move(LEFT, relations[waiting[top].pop() - 1]))
                del stack[-2]
            elif waiting[below][-1:] == [top] and not waiting[top]:
                moves.append(Move(RIGHT, relations[waiting[below].pop() - 1]))
                stack.pop()
            else:
                break
    return moves


def arcs_of(moves: Sequence[Move], grammar: Grammar) -> tuple[list[int], list[str]]:
    """The heads and relations that a derivation builds."""
    size = (len(moves) + 1) // 2
    heads, relations = [0] * size, [grammar.root_relation] * size
    stack: list[int] = []
    shifted = 0
    for kind, relation, _ in moves:
        if kind == SHIFT:
            stack.append(shifted)
            shifted += 1
        else:
            dependent = stack.pop(-2 if kind == LEFT else -1)
            heads[dependent], relations[dependent] = stack[-1] + 1, relation
    return heads, relations


def phrases_of(moves: Iterable[Move], forms: Sequence[str], tags: Sequence[str], grammar: Grammar) -> Phrase:
    """The binary phrase tree that a derivation builds, with categories by the grammar's rules.

    他/r 来/v with shift, shift, left SBV gives `(ROOT (IP (NP (r 他)) (v 来)))`.
    """
    stack: list[Phrase] = []
    shifted = 0
    for kind, relation, _ in moves:
        if kind == SHIFT:
            stack.append(Phrase(tags[shifted], (), shifted, shifted + 1, 0, forms[shifted]))
            shifted += 1
            continue
        right, left = stack.pop(), stack.pop()
        head, dependent = (right, left) if kind == LEFT else (left, right)
        category = grammar.category(head.category, dependent.category, relation)
        if not dependent.children and (unary := grammar.unary(dependent.category, relation)):
            dependent = Phrase(unary, (dependent,), dependent.start, dependent.end)
        if kind == LEFT:
            stack.append(Phrase(category, (dependent, head), left.start, right.end, 1))
        else:
            stack.append(Phrase(category, (head, dependent), left.start, right.end))
    top = stack[0]
    if not top.children:
        top = Phrase(grammar.projection(top.category), (top,), 0, 1)
    return Phrase(ROOT, (top,), 0, shifted)
