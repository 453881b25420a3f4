"""Whether heads form a projective tree. Every check takes linear time."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from mvparse.trees.phrase import Phrase
from mvparse.trees.sentence import Sentence


class Fault(NamedTuple):
    word: int  # from 0
    cause: str


def dependents_of(heads: Sequence[int]) -> list[list[int]]:
    """Each word's dependents in order, all counted from 1; entry 0 lists the roots."""
    dependents: list[list[int]] = [[] for _ in range(len(heads) + 1)]
    for position, head in enumerate(heads, 1):
        dependents[head].append(position)
    return dependents


def top_down(dependents: list[list[int]]) -> list[int]:
    """The words that hang from a root, each after its head."""
    order = list(dependents[0])
    for word in order:
        order.extend(dependents[word])
    return order


def tree_faults(sentence: Sentence) -> Iterator[Fault]:
    """Missing or impossible heads, several roots, and cycles."""
    size = len(sentence.words)
    heads = []
    for index, word in enumerate(sentence.words):
        if word.head is None:
            yield Fault(index, f"word {index + 1} ({word.form}) has no head")
        elif not 0 <= word.head <= size:
            yield Fault(index, f"word {index + 1} has head {word.head}, but the sentence has {size} words")
        else:
            heads.append(word.head)
    if len(heads) < size:
        return
    roots = [position for position, head in enumerate(heads, 1) if head == 0]
    if len(roots) > 1:
        yield Fault(roots[1] - 1, f"several roots: words {_listed(roots)} all have head 0")
    reached_from = [0] * (size + 1)
    for first in range(1, size + 1):
        path, position = [], first
        while position and not reached_from[position]:
            reached_from[position] = first
            path.append(position)
            position = heads[position - 1]
        if position and reached_from[position] == first:
            yield Fault(position - 1, f"a cycle of heads through word {_listed(path[path.index(position) :])}")


def crossing_faults(heads: Sequence[int]) -> Iterator[Fault]:
    """Arcs that cross another. The root's arc comes from position 0, so no arc may span the root."""
    arcs = sorted((min(head, word), -max(head, word), word) for word, head in enumerate(heads, 1))
    around: list[tuple[int, int]] = []
    for left, negated_right, word in arcs:
        while around and around[-1][0] <= left:
            around.pop()
        if around and around[-1][0] < -negated_right:
            other = around[-1][1]
            yield Fault(
                word - 1,
                f"crossing arcs: word {word} (head {heads[word - 1]}) and word {other} (head {heads[other - 1]})",
            )
        else:
            around.append((-negated_right, word))


def checked_heads(sentence: Sentence, projective: bool = False) -> list[int]:
    """The sentence's heads, or an error at its first fault."""
    fault = next(tree_faults(sentence), None)
    heads = [word.head or 0 for word in sentence.words]
    if fault is None and projective:
        fault = next(crossing_faults(heads), None)
    if fault:
        raise sentence.error(fault.cause, sentence.words[fault.word])
    return heads


def head_words(sentence: Sentence) -> list[tuple[Phrase, int]]:
    """Each node that covers a word, children first, with its head word (from 0): the one attached outside it."""
    found: list[tuple[Phrase, int]] = []

    def visit(node: Phrase, below: list[int | None]) -> int | None:
        if node.start == node.end:
            return None
        outside = (w for w in below if w is not None and not node.start < (sentence.words[w].head or 0) <= node.end)
        found.append((node, next(outside, node.start)))
        return found[-1][1]

    if sentence.tree:
        sentence.tree.fold(visit)
    return found


def _listed(positions: list[int]) -> str:
    return ", ".join(map(str, positions[:8])) + (", …" if len(positions) > 8 else "")
