"""Pseudo-projective trees (Nivre and Nilsson 2005): lift the arcs that cross, and lower them again."""

from __future__ import annotations

import heapq
from collections.abc import Sequence

from mvparse.grammar.grammar import LIFT_MARK
from mvparse.trees.checks import crossing_faults, dependents_of


def _subtree_ranges(heads: Sequence[int]) -> tuple[list[int], list[int]]:
    """Depth-first numbers: b is under a if first[a] <= first[b] < last[a]."""
    dependents = dependents_of(heads)
    first, last = [0] * len(dependents), [0] * len(dependents)
    pending, count = [(0, False)], 0
    while pending:
        word, done = pending.pop()
        if done:
            last[word] = count
        else:
            first[word], count = count, count + 1
            pending += [(word, True), *((dependent, False) for dependent in dependents[word])]
    return first, last


def lifted_heads(heads: Sequence[int]) -> list[int]:
    """A projective tree: the shortest non-projective arc moves to its head's head, until none is left."""
    lifted = list(heads)
    if not any(crossing_faults(heads)):
        return lifted
    pending = [(abs(head - word), word) for word, head in enumerate(heads, 1)]
    heapq.heapify(pending)
    first, last = _subtree_ranges(lifted)
    while pending:
        _, word = heapq.heappop(pending)
        head = lifted[word - 1]
        between = first[min(head, word) + 1 : max(head, word)]
        if between and not first[head] <= min(between) <= max(between) < last[head]:
            lifted[word - 1] = lifted[head - 1]
            first, last = _subtree_ranges(lifted)
            # The old head lost a subtree, so its other arcs may cross now.
            for other in (word, *(other for other, its_head in enumerate(lifted, 1) if its_head == head)):
                heapq.heappush(pending, (abs(lifted[other - 1] - other), other))
    return lifted


def lift(heads: Sequence[int], relations: Sequence[str]) -> tuple[list[int], list[str]]:
    """Lift, and mark each lifted arc with its true head's relation: `nmod↑obj`."""
    lifted = lifted_heads(heads)
    return lifted, [
        relation if new == old else relation + LIFT_MARK + relations[old - 1].partition(":")[0]
        for relation, new, old in zip(relations, lifted, heads, strict=True)
    ]


def lower(heads: Sequence[int], relations: Sequence[str]) -> tuple[list[int], list[str]]:
    """Move each marked arc down to the shallowest, then nearest, word that has the marked relation."""
    lowered = list(heads)
    plain = [relation.partition(LIFT_MARK)[0] for relation in relations]
    marked = [word for word, relation in enumerate(relations, 1) if LIFT_MARK in relation]
    dependents = dependents_of(heads) if marked else []
    for word in marked:
        wanted, head = relations[word - 1].partition(LIFT_MARK)[2], lowered[word - 1]
        level = [head]
        while level := [below for above in level for below in dependents[above] if below != word]:
            if found := [(abs(other - word), other) for other in level if plain[other - 1].partition(":")[0] == wanted]:
                lowered[word - 1] = min(found)[1]
                dependents[head].remove(word)
                dependents[lowered[word - 1]].append(word)
                break
    return lowered, plain
