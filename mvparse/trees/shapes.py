"""Other ways to draw the same phrase tree."""

from __future__ import annotations

from collections.abc import Callable, Collection
from dataclasses import replace

from mvparse.trees.phrase import HEAD_MARK, ROOT, Phrase, bare_category, number_spans


def flattened(tree: Phrase) -> Phrase:
    """Merge each phrase with a head child of its own category, as CTB's flatter trees have it.

    `(NP (ADJP a) (NP (NP n) n))` becomes `(NP (ADJP a) (NP n) n)`.
    """
    top = replace(tree)
    pending = [top]
    while pending:
        node = inner = pending.pop()
        left: list[Phrase] = []
        right: list[Phrase] = []
        while inner.children and (inner is node or inner.category == node.category):
            left += inner.children[: inner.head]
            right += inner.children[: inner.head : -1]
            inner = inner.children[inner.head]
        if node.children:
            node.children, node.head = tuple(replace(child) for child in (*left, inner, *right[::-1])), len(left)
            pending += node.children
    return top


def spliced(tree: Phrase, categories: Collection[str]) -> Phrase:
    """Without the phrases of these categories: their children take their place."""

    def visit(node: Phrase, parts: list[Phrase]) -> Phrase:
        children: list[Phrase] = []
        head = 0
        for index, child in enumerate(parts):
            gone = child.children and bare_category(child.category) in categories
            head = len(children) + (child.head if gone else 0) if index == node.head else head
            children += child.children if gone else [child]
        return replace(node, children=tuple(children), head=head)

    return tree.fold(visit)


def pruned(tree: Phrase, drops: Callable[[Phrase], bool]) -> Phrase | None:
    """Without the leaves that `drops` picks, and the phrases that they leave empty."""

    def visit(node: Phrase, parts: list[Phrase | None]) -> Phrase | None:
        children = tuple(part for part in parts if part)
        if not children:
            return None if parts or drops(node) else replace(node)
        return replace(node, children=children, head=min(sum(map(bool, parts[: node.head])), len(children) - 1))

    kept = tree.fold(visit)
    return kept and number_spans(kept)


def head_marked(tree: Phrase) -> Phrase:
    """Put `!` before the category of each head child that has sisters, as the paper's figures do."""

    def mark(node: Phrase, children: list[Phrase]) -> Phrase:
        if len(children) > 1 and node.category != ROOT:
            children[node.head].category = HEAD_MARK + children[node.head].category
        return replace(node, children=tuple(children))

    return tree.fold(mark)
