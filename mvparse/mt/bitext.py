"""Parsed source, target text and word alignment, read in step."""

from __future__ import annotations

import itertools
import re
from collections.abc import Iterator
from typing import NamedTuple

from mvparse.errors import MvparseError
from mvparse.formats.reading import read_sentences
from mvparse.text.decoding import Line, read_lines, source_name
from mvparse.trees.sentence import Sentence

_LINK = re.compile(r"([0-9]{1,9})-([0-9]{1,9})")


class Pair(NamedTuple):
    source: Sentence
    target: list[str]
    #: (source word, target word), from 0.
    links: list[tuple[int, int]]


def read_pairs(source: str, target: str, alignment: str, encoding: str | None = None) -> Iterator[Pair]:
    """`encoding` is the source's. The other two files' are detected."""
    paths = source, target, alignment
    rows = itertools.zip_longest(read_sentences(source, None, encoding), read_lines(target), read_lines(alignment))
    for number, (sentence, translation, links) in enumerate(rows, 1):
        if sentence is None or translation is None or links is None:
            items = sentence, translation, links
            longer, line = next((path, item) for path, item in zip(paths, items, strict=True) if item is not None)
            shorter = source_name(paths[items.index(None)])
            cause = f"sentence {number} has no counterpart, because {shorter} ends after {number - 1}"
            raise MvparseError(cause, source_name(longer), line.number if isinstance(line, Line) else line.line)
        words = translation.text.split()
        yield Pair(sentence, words, _links(links, len(sentence.words), len(words), source_name(alignment)))


def _links(line: Line, source_words: int, target_words: int, path: str) -> list[tuple[int, int]]:
    links = set()
    for token in line.text.split():
        if not (match := _LINK.fullmatch(token)):
            raise MvparseError(f"expected a link like 0-1, not {token[:20]!r}", path, line.number)
        link = int(match[1]), int(match[2])
        for side, index, size in zip(("source", "target"), link, (source_words, target_words), strict=True):
            if index >= size:
                cause = f"the link {token} is out of range: the {side} has {size} words, counted from 0"
                raise MvparseError(cause, path, line.number)
        links.add(link)
    return sorted(links)
