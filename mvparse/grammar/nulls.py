"""Removing crossing arcs with co-indexed null elements (Luu, Malamud and Xue 2016, section 3.2)."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from mvparse.grammar.derivation import oracle, phrases_of
from mvparse.grammar.grammar import Grammar
from mvparse.grammar.lifting import lifted_heads
from mvparse.trees.checks import checked_heads, dependents_of
from mvparse.trees.phrase import NULL_TAG, Phrase, marked_heads, number_spans
from mvparse.trees.sentence import Sentence

CROSSING_TRACE = "*NP2P*"


class Token(NamedTuple):
    """A word of the projective tree, or the null element that it left under its true head."""

    word: int  # from 0
    head: int  # among the tokens, from 1
    is_null: bool
    is_lifted: bool


def with_null_elements(heads: Sequence[int]) -> list[Token]:
    """A null element stands at the edge of its head's phrase that faces the lifted word, so its arc crosses none."""
    lifted = lifted_heads(heads)
    dependents, true_dependents = dependents_of(lifted), dependents_of(heads)
    order: list[tuple[int, bool]] = []
    pending = [(dependents[0][0], False, False)]
    while pending:
        word, is_null, is_ready = pending.pop()
        if is_ready:
            order.append((word, is_null))
            continue
        gone = [(other, True, True) for other in true_dependents[word] if lifted[other - 1] != word]
        inside = sorted([(word, False, True), *((other, False, False) for other in dependents[word])])
        pending += reversed([*(n for n in gone if n[0] < word), *inside, *(n for n in gone if n[0] > word)])
    places = {0: 0} | {word: place for place, (word, is_null) in enumerate(order, 1) if not is_null}
    return [
        Token(word - 1, places[(heads if is_null else lifted)[word - 1]], is_null, lifted[word - 1] != heads[word - 1])
        for word, is_null in order
    ]


def traced_phrases(sentence: Sentence, grammar: Grammar) -> Phrase:
    """The derived phrase tree, with `(NP-1 …)` for a lifted phrase and `(NP (-NONE- *NP2P*-1))` in its place."""
    tokens = with_null_elements(checked_heads(sentence))
    words = [sentence.words[token.word] for token in tokens]
    moves = oracle([token.head for token in tokens], [word.relation for word in words], grammar)
    tree = phrases_of(moves, [word.form for word in words], [grammar.tag_of(word) for word in words], grammar)
    tops = {word: node for node, word in marked_heads(tree)}
    moved = [place for place, token in enumerate(tokens) if token.is_lifted and not token.is_null]
    nulls = {token.word: tops[place] for place, token in enumerate(tokens) if token.is_null}
    for index, place in enumerate(moved, 1):
        node, null = tops[place], nulls[tokens[place].word]
        if not node.children:
            node.children, node.category = (replace(node),), grammar.projection(node.category)
        null.category, null.children = node.category, (Phrase(NULL_TAG, form=f"{CROSSING_TRACE}-{index}"),)
        node.category += f"-{index}"
    return number_spans(tree)
