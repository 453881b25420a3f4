"""Punctuation in treebanks that leave it out of their trees: it belongs to whatever spans both its neighbours."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace

from mvparse.trees.phrase import Phrase, number_spans
from mvparse.trees.sentence import Sentence


def attach_marks(sentence: Sentence) -> None:
    """Give each word that has no head the lowest common ancestor of its neighbours, or at an edge, the root."""
    words = sentence.words
    attached = [at for at, word in enumerate(words, 1) if word.head is not None]

    def ancestors(at: int) -> dict[int, None]:
        found: dict[int, None] = {}
        while at and at not in found:  # a cycle is for `checked_heads` to report
            found[at], at = None, words[at - 1].head or 0
        return found

    root = next(reversed(ancestors(attached[0])))
    for before, after in zip([0, *attached], [*attached, len(words) + 1], strict=True):
        if after - before > 1:
            above = ancestors(after) if after <= len(words) else {}
            head = next((at for at in ancestors(before) if at in above), root)
            for word in words[before : after - 1]:
                word.head = head


def with_marks(tree: Phrase, marks: Mapping[int, Sequence[Phrase]]) -> Phrase:
    """Put leaves into a tree whose spans are numbered. `marks` has them by the number of words before them."""

    def visit(node: Phrase, parts: list[Phrase]) -> Phrase:
        children: list[Phrase] = []
        head = 0
        for index, child in enumerate(parts):
            is_first = not index or parts[index - 1].start < child.start
            if is_first and (node.start < child.start < node.end or (node is tree and not index)):
                children += marks.get(child.start, ())
            head = len(children) if index == node.head else head
            children.append(child)
        return replace(node, children=(*children, *(marks.get(node.end, ()) if node is tree else ())), head=head)

    return number_spans(tree.fold(visit))
