"""What every kind of picture needs to know: how wide text is, and how high each arc and phrase stands."""

from __future__ import annotations

import unicodedata
from typing import NamedTuple

from mvparse import limits
from mvparse.formats.blocks import written_tags
from mvparse.trees.checks import checked_heads, head_words
from mvparse.trees.phrase import ROOT
from mvparse.trees.sentence import Sentence

_JOINER, _EMOJI_STYLE = "\u200d", "\ufe0f"
_DIRECTION_MARKS = {*range(0x202A, 0x202F), *range(0x2066, 0x206A)}


def printable(text: str) -> str:
    """With U+FFFD for what would steer a terminal, or may not stand in XML."""

    def is_unsafe(character: str) -> bool:
        code = ord(character)
        return unicodedata.category(character) in ("Cc", "Cs") or code in _DIRECTION_MARKS or code in (0xFFFE, 0xFFFF)

    return "".join("\ufffd" if is_unsafe(character) else character for character in text)


def width_of(text: str) -> int:
    """In terminal columns. A joined emoji takes two, as one Chinese character does."""
    widths: list[int] = []
    for before, character in zip(" " + text, text, strict=False):
        if character == _EMOJI_STYLE and widths:
            widths[-1] = 2
        elif unicodedata.category(character) in ("Mn", "Me", "Cf") or (widths and "🏻" <= character <= "🏿"):
            continue
        elif not (before == _JOINER and unicodedata.category(character) == "So"):
            widths.append(2 if unicodedata.east_asian_width(character) in "WF" else 1)
    return sum(widths)


class Node(NamedTuple):
    """A phrase or a leaf. Words count from 0."""

    label: str
    start: int
    end: int
    height: int
    head_word: int
    #: Indices into the list of nodes, where children come first.
    children: list[int]


class Layout(NamedTuple):
    forms: list[str]
    tags: list[str]
    relations: list[str]
    #: From 0; -1 for the root.
    heads: list[int]
    #: Of each word's arc, from 1. The root's is the highest.
    levels: list[int]
    nodes: list[Node]


def lay_out(sentence: Sentence) -> Layout:
    if len(sentence.words) > limits.PICTURE_WORDS:
        raise sentence.error(f"a picture holds at most {limits.PICTURE_WORDS:,} words, not {len(sentence.words):,}")
    if sentence.tree is None:
        raise sentence.error("the sentence has no trees to draw")
    heads = [head - 1 for head in checked_heads(sentence)]
    forms, relations = [word.form for word in sentence.words], [word.relation for word in sentence.words]
    texts = ([printable(text) for text in column] for column in (forms, written_tags(sentence), relations))
    return Layout(next(texts), next(texts), next(texts), heads, _levels(heads), _nodes(sentence))


def _levels(heads: list[int]) -> list[int]:
    """Short arcs first, each just above all that it spans."""
    levels, skyline = [0] * len(heads), [0] * len(heads)
    for word in sorted((w for w, head in enumerate(heads) if head >= 0), key=lambda w: abs(heads[w] - w)):
        first, last = sorted((word, heads[word]))
        levels[word] = max(skyline[first:last]) + 1
        skyline[first:last] = [levels[word]] * (last - first)
    levels[heads.index(-1)] = max(levels) + 1
    return levels


def _nodes(sentence: Sentence) -> list[Node]:
    """Null elements are not drawn, nor is a root that has one child."""
    nodes: list[Node] = []
    places: dict[int, int] = {}
    for phrase, head in head_words(sentence):
        children = [places[id(child)] for child in phrase.children if id(child) in places]
        if phrase.category != ROOT or len(children) > 1:
            height = max((nodes[index].height + 1 for index in children), default=0)
            places[id(phrase)] = len(nodes)
            nodes.append(Node(printable(phrase.category), phrase.start, phrase.end, height, head, children))
    return nodes
