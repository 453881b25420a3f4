"""The way back: the dependency tree, from nothing but the phrase tree's brackets, traces and function tags."""

from __future__ import annotations

from typing import NamedTuple

from mvparse.grammar.grammar import LEFT, RIGHT, Grammar
from mvparse.grammar.projection.tables import tables_of
from mvparse.trees.marks import attach_marks
from mvparse.trees.phrase import NULL_TAGS, TRACE, Phrase, bare_category
from mvparse.trees.sentence import Sentence


class _Part(NamedTuple):
    node: Phrase
    #: The head word, from 1. For a trace, its index, negated.
    word: int
    #: What the node's function tag says.
    link: str | None
    is_moved: bool


def recover(sentence: Sentence, grammar: Grammar) -> None:
    assert sentence.tree
    tables, words = tables_of(grammar), sentence.words
    arcs: list[tuple[int, int, str]] = []
    moved: dict[int, int] = {}
    # A mark that heads a phrase is a word like any other.
    projecting = {
        id(next((child for child in node.children if child.category == tag), None))
        for node in sentence.tree.walk()
        for tag in grammar.punctuation_tags
        if bare_category(node.category) == grammar.projection(tag)
    }

    def visit(node: Phrase, results: list[_Part | None]) -> _Part | None:
        category, *tags = node.category.split("-")
        parts = [part for part in results if part]
        if node.category in NULL_TAGS:
            match = TRACE.fullmatch(node.form)
            return match and _Part(node, -int(match[1]), None, False)
        if not node.children:
            words[node.start].tag = category
            if grammar.is_punctuation(words[node.start]) and not tags and id(node) not in projecting:
                return None
        elif not parts:
            return None
        word = attach(node, tags, parts) if node.children else node.end
        if indices := [int(tag) for tag in tags if tag.isascii() and tag.isdigit()]:
            moved[-indices[0]] = word
        return _Part(node, word, next((tables.links[tag] for tag in tags if tag in tables.links), None), bool(indices))

    def attach(node: Phrase, tags: list[str], parts: list[_Part]) -> int:
        staying = [part for part in parts if not part.is_moved]
        untagged = [part for part in staying if part.link is None]
        if not untagged:
            raise sentence.error(f"the phrase {node.category} has no head: all its children have function tags")
        chain = next((tables.coordinations[tag] for tag in tags if tag in tables.coordinations), None)
        head = untagged[0] if chain else next((part for part in untagged if not part.node.children), untagged[0])
        before, side = head, LEFT
        for part in staying:
            if part is head:
                side = RIGHT
            elif part.link or not chain:
                category, tag = bare_category(part.node.category), words[head.word - 1].tag if head.word > 0 else ""
                arcs.append((part.word, head.word, part.link or tables.unspoken_link(tag, category, side)))
            else:
                arcs.append((part.word, before.word, chain if before.node.children else tables.conjunct_link))
                before = part
        return head.word

    top = sentence.tree.fold(visit)
    if top is None:
        raise sentence.error("the tree has only punctuation")
    for word, head, link in [*arcs, (top.word, 0, grammar.root_relation)]:
        if head < 0 or moved.get(word, word) < 0:
            raise sentence.error(f"the trace {-min(word, head)} has no phrase with its index, or stands as a head")
        words[moved.get(word, word) - 1].head, words[moved.get(word, word) - 1].relation = head, link
    for unattached in (word for word in words if word.head is None):
        if not grammar.is_punctuation(unattached):
            raise sentence.error(f"the phrase of {unattached.form} has an index but no trace")
        unattached.relation = tables.mark_relation
    attach_marks(sentence)
