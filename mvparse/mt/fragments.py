"""The source side of head-dependents rules: a head with all its dependents, at each degree of generality."""

from __future__ import annotations

import itertools
from collections.abc import Iterator
from typing import NamedTuple

from mvparse.formats.blocks import written_tags
from mvparse.grammar.grammar import Grammar
from mvparse.trees.checks import checked_heads, dependents_of, head_words, top_down
from mvparse.trees.phrase import ROOT, bare_category, escape
from mvparse.trees.sentence import Sentence

_HEAD, _INTERNAL, _OPEN_LEAF, _CLOSED_LEAF = range(4)
_OPEN_UPOS = frozenset({"NOUN", "PROPN", "NUM", "ADJ", "X"})


class Pattern(NamedTuple):
    text: str
    #: The head and its dependents, in order, as words counted from 0.
    words: list[int]
    #: The number of the variable that stands for each of those that has one.
    variables: dict[int, int]


class Fragments:
    """With `categories`, a generalised dependent is constrained by its phrase; with `phrases`, runs are bracketed."""

    def __init__(self, sentence: Sentence, grammar: Grammar, categories: bool = False, phrases: bool = False) -> None:
        dependents = dependents_of(checked_heads(sentence))
        self.dependents = [[word - 1 for word in below] for below in dependents[1:]]
        self.bottom_up = [word - 1 for word in reversed(top_down(dependents))]
        self.forms = [escape(word.form) for word in sentence.words]
        self._tags = [escape(tag) for tag in written_tags(sentence)]
        self._open = [grammar.upos_of(word) in _OPEN_UPOS for word in sentence.words]
        #: The phrases that each word heads, from the inside out: category, start and end.
        self._projections: list[list[tuple[str, int, int]]] = [[] for _ in sentence.words]
        self._categories, self._phrases = categories, phrases
        for node, top in head_words(sentence) if categories or phrases else ():
            if node.children and node.category != ROOT:
                self._projections[top].append((escape(bare_category(node.category)), node.start, node.end))

    def patterns(self, head: int, fixed: frozenset[int] = frozenset()) -> Iterator[Pattern]:
        """Lexicalised, then with the head, internal dependents and open-class leaves generalised in every combination.

        The words in `fixed` are never generalised.
        """
        words = sorted([head, *self.dependents[head]])
        kinds = [self._kind(word, head) for word in words]
        free = sorted({kind for word, kind in zip(words, kinds, strict=True) if word not in fixed} - {_CLOSED_LEAF})
        opening, closing = self._runs(head, words)
        for chosen in itertools.chain.from_iterable(itertools.combinations(free, n) for n in range(len(free) + 1)):
            items = []
            variables: dict[int, int] = {}
            for word, kind in zip(words, kinds, strict=True):
                item, general = self.forms[word], kind in chosen and word not in fixed
                if general or kind == _INTERNAL:
                    variables[word] = len(variables) + 1
                    item = (
                        f"[x{len(variables)}:{self._label(word, head)}]" if general else f"[x{len(variables)}={item}]"
                    )
                items.append(opening.get(word, "") + (item if word == head else f"({item})") + closing.get(word, ""))
            yield Pattern(" ".join(items), words, variables)

    def _kind(self, word: int, head: int) -> int:
        if word == head:
            return _HEAD
        return _INTERNAL if self.dependents[word] else _OPEN_LEAF if self._open[word] else _CLOSED_LEAF

    def _label(self, word: int, head: int) -> str:
        by_phrase = self._categories and word != head and self._projections[word]
        return self._projections[word][-1][0] if by_phrase else self._tags[word]

    def _runs(self, head: int, words: list[int]) -> tuple[dict[int, str], dict[int, str]]:
        """The brackets before and after each word, around the runs that are a phrase but not the whole fragment."""
        opening: dict[int, str] = {}
        closing: dict[int, str] = {}
        for category, start, end in self._projections[head] if self._phrases else ():
            inside = [word for word in words if start <= word < end]
            if 1 < len(inside) < len(words):
                opening[inside[0]] = f"[{category} {opening.get(inside[0], '')}"
                closing[inside[-1]] = f"{closing.get(inside[-1], '')} ]"
        return opening, closing
