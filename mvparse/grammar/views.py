"""A sentence's derivation, and the two views of a derivation, under any grammar."""

from __future__ import annotations

from collections.abc import Sequence

from mvparse.grammar.derivation import Move, arcs_of, oracle, phrases_of
from mvparse.grammar.grammar import Grammar
from mvparse.grammar.labels import binarised, closed, labelled, phrases_from_labels
from mvparse.grammar.lifting import lift, lower
from mvparse.grammar.projection.building import project
from mvparse.trees.checks import checked_heads
from mvparse.trees.phrase import Phrase
from mvparse.trees.sentence import Sentence


def derivation_of(sentence: Sentence, grammar: Grammar) -> list[Move]:
    """Where categories are learned, the sentence must have been through `complete_views`."""
    heads = checked_heads(sentence, projective=not grammar.allows_crossing)
    relations = [word.relation for word in sentence.words]
    if grammar.learns_categories and sentence.tree:
        return labelled(binarised(sentence.tree, relations), sentence.tree)
    if grammar.allows_crossing:
        heads, relations = lift(heads, relations)
    return oracle(heads, relations, grammar)


def phrase_view(sentence: Sentence, moves: Sequence[Move], grammar: Grammar) -> Phrase:
    if grammar.converter == "projection":
        return project(sentence, grammar)
    forms, tags = [word.form for word in sentence.words], [grammar.tag_of(word) for word in sentence.words]
    if grammar.learns_categories:
        return phrases_from_labels(closed(moves), forms, tags)
    return phrases_of(moves, forms, tags, grammar)


def set_views(sentence: Sentence, moves: Sequence[Move], grammar: Grammar) -> None:
    """Give a tagged sentence both views of one derivation."""
    heads, relations = arcs_of(moves, grammar)
    if grammar.allows_crossing:
        heads, relations = lower(heads, relations)
    for word, head, relation in zip(sentence.words, heads, relations, strict=True):
        word.head, word.relation = head, relation
    sentence.tree = phrase_view(sentence, moves, grammar)
