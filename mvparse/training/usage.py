"""Counting how a corpus uses each string, in all and without each of its parts."""

from __future__ import annotations

import bisect
import itertools
from collections import Counter, defaultdict
from collections.abc import Callable, Container, Iterable, Mapping, Sequence

import torch

from mvparse.model.characters import USAGE_SIZES
from mvparse.model.keys import key_of
from mvparse.model.usage import FIRST_COUNTS, FIRST_GAP, FIRST_TAG, LEVEL_BOUNDS, LEVELS, PARTS, Usage
from mvparse.text.folding import fold
from mvparse.training.corpus import Corpus, folded_words

_LONGEST_SPLIT = 8  # characters
#: A sentence's folded words, and their tags' ids.
Tagged = tuple[list[str], list[int]]


class _Tally:
    def __init__(self, sentences: Iterable[Tagged], words: Container[str], gaps: bool) -> None:
        self.tags: dict[str, Counter[int]] = defaultdict(Counter)
        self.split: Counter[str] = Counter()
        self.joined: Counter[str] = Counter()
        self.cut: Counter[str] = Counter()
        for forms, tags in sentences:
            if gaps:
                self.cut.update(before[-1] + after[0] for before, after in itertools.pairwise(forms))
                self.joined.update(form[at : at + 2] for form in forms for at in range(len(form) - 1))
            for index, (string, tag) in enumerate(zip(forms, tags, strict=True)):
                self.tags[string][tag] += 1
                for form in forms[index + 1 : index + _LONGEST_SPLIT]:
                    string += form
                    if len(string) > _LONGEST_SPLIT:
                        break
                    if string in words:
                        self.split[string] += 1

    def strings(self) -> set[str]:
        return {*self.tags, *self.split, *self.joined, *self.cut}


#: A string's row, from the whole tally and that of the part which is left out.
_Row = Callable[[str, _Tally, _Tally], tuple[int, ...]]


def _levels(first: int, second: int) -> int:
    return bisect.bisect(LEVEL_BOUNDS, first) * LEVELS + bisect.bisect(LEVEL_BOUNDS, second)


def _tag_counts(string: str, whole: _Tally, left_out: _Tally) -> list[tuple[int, int]]:
    own: Mapping[int, int] = left_out.tags.get(string, {})
    return [(count - own.get(tag, 0), tag) for tag, count in whole.tags.get(string, {}).items()]


def _counts_id(string: str, whole: _Tally, left_out: _Tally, listed: bool) -> int:
    as_word = sum(count for count, _ in _tag_counts(string, whole, left_out))
    return FIRST_COUNTS + _levels(as_word, whole.split[string] - left_out.split[string]) if as_word or listed else 0


def _numbered(word_list: Mapping[str, str], first_id: int) -> tuple[dict[str, int], int]:
    """Each folded word's class as an id, and the next free id."""
    ids = {kind: index for index, kind in enumerate(sorted({*word_list.values()}), first_id)}
    return {fold(word): ids[kind] for word, kind in word_list.items()}, first_id + len(ids)


def count_usage(corpus: Corpus, tags: Sequence[str]) -> tuple[Usage, int]:
    """The corpus's table, ready for training, and how many ids it may hold."""
    tag_ids = {tag: index for index, tag in enumerate(tags, FIRST_TAG)}
    listed, ids = _numbered(corpus.listed, FIRST_TAG + len(tags))

    def row(string: str, whole: _Tally, left_out: _Tally) -> tuple[int, ...]:
        count, tag = max(_tag_counts(string, whole, left_out), default=(0, 0))
        joined, cut = whole.joined[string] - left_out.joined[string], whole.cut[string] - left_out.cut[string]
        gap = FIRST_GAP + _levels(joined, cut) if joined or cut else 0
        return _counts_id(string, whole, left_out, string in listed), listed.get(string, 0), tag if count else 0, gap

    parts = [
        [(folded_words(s), [tag_ids.get(corpus.grammar.tag_of(word), 0) for word in s.words]) for s in part]
        for part in corpus.parts()
    ]
    return _table(parts, listed, row, gaps=True), ids


def count_source(corpus: Corpus, source: str, word_lists: Sequence[Mapping[str, str]]) -> tuple[Usage, int]:
    """The same for the sentences from one file. A row is COUNTS, then the string's class in each word list."""
    columns, ids = [], FIRST_GAP
    for word_list in word_lists:
        column, ids = _numbered({word: kind for word, kind in word_list.items() if len(word) in USAGE_SIZES}, ids)
        columns.append(column)

    def row(string: str, whole: _Tally, left_out: _Tally) -> tuple[int, ...]:
        classes = [column.get(string, 0) for column in columns]
        return _counts_id(string, whole, left_out, any(classes)), *classes

    parts = [[(folded_words(s), [0] * len(s.words)) for s in part if s.source == source] for part in corpus.parts()]
    return _table(parts, itertools.chain(*columns), row, gaps=False), ids


def _table(parts: list[list[Tagged]], listed: Iterable[str], row: _Row, gaps: bool) -> Usage:
    words = {*listed, *(form for part in parts for forms, _ in part for form in forms)}
    whole, nothing = _Tally(itertools.chain(*parts), words, gaps), _Tally((), words, gaps)
    entries = sorted((key_of(string), string) for string in whole.strings() | words)
    rows, blank = {string: row(string, whole, nothing) for _, string in entries}, row("", nothing, nothing)
    usage = Usage(len(entries), len(blank))
    usage.keys[:] = torch.tensor([key for key, _ in entries])
    usage.rows[1:] = torch.tensor(list(rows.values()))
    places = {string: place for place, string in enumerate(rows, 1)}
    changed = {-1: blank}  # never looked up, but a table may not be empty
    for index, part in enumerate(parts):
        own = _Tally(part, words, gaps)
        for string in own.strings():
            if (without := row(string, whole, own)) != rows[string]:
                changed[places[string] * PARTS + index] = without
    keys = sorted(changed)
    usage.held_out_keys = torch.tensor(keys)
    usage.held_out_rows = torch.tensor([blank, *map(changed.get, keys)], dtype=torch.int16)
    return usage


def hold_out_parts(usage: Usage, corpus: Corpus, tags: Sequence[str]) -> None:
    """Ready a saved table for training, if it was counted over this corpus. Other text is taken to be new to it."""
    if usage.held_out_keys is None:
        counted, _ = count_usage(corpus, tags)
        if torch.equal(counted.keys, usage.keys) and torch.equal(counted.rows, usage.rows):
            usage.held_out_keys, usage.held_out_rows = counted.held_out_keys, counted.held_out_rows
