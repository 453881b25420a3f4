"""Counting how a corpus uses each string, in all and without each of its parts."""

from __future__ import annotations

import bisect
import itertools
from collections import Counter, defaultdict
from collections.abc import Container, Iterable, Mapping, Sequence

import torch

from mvparse.model.keys import key_of
from mvparse.model.usage import FIRST_COUNTS, FIRST_GAP, FIRST_TAG, LEVEL_BOUNDS, LEVELS, PARTS, Usage
from mvparse.text.folding import fold
from mvparse.training.corpus import Corpus, folded_words

_LONGEST_SPLIT = 8  # characters
#: A sentence's folded words, and their tags' ids.
Tagged = tuple[list[str], list[int]]


class _Tally:
    def __init__(self, sentences: Iterable[Tagged], words: Container[str]) -> None:
        self.tags: dict[str, Counter[int]] = defaultdict(Counter)
        self.split: Counter[str] = Counter()
        self.joined: Counter[str] = Counter()
        self.cut: Counter[str] = Counter()
        for forms, tags in sentences:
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


def _levels(first: int, second: int) -> int:
    return bisect.bisect(LEVEL_BOUNDS, first) * LEVELS + bisect.bisect(LEVEL_BOUNDS, second)


def _row(string: str, whole: _Tally, left_out: _Tally, listed: Mapping[str, int]) -> tuple[int, int, int, int]:
    own: Mapping[int, int] = left_out.tags.get(string, {})
    tags = [(count - own.get(tag, 0), tag) for tag, count in whole.tags.get(string, {}).items()]
    as_word, split = sum(count for count, _ in tags), whole.split[string] - left_out.split[string]
    joined, cut = whole.joined[string] - left_out.joined[string], whole.cut[string] - left_out.cut[string]
    return (
        FIRST_COUNTS + _levels(as_word, split) if as_word or string in listed else 0,
        listed.get(string, 0),
        max(tags)[1] if as_word else 0,
        FIRST_GAP + _levels(joined, cut) if joined or cut else 0,
    )


def count_usage(corpus: Corpus, tags: Sequence[str]) -> tuple[Usage, int]:
    """The corpus's table, ready for training, and how many ids it may hold."""
    tag_ids = {tag: index for index, tag in enumerate(tags, FIRST_TAG)}
    class_ids = {kind: index for index, kind in enumerate(sorted({*corpus.listed.values()}), FIRST_TAG + len(tags))}
    listed = {fold(word): class_ids[kind] for word, kind in corpus.listed.items()}
    parts: list[list[Tagged]] = [
        [(folded_words(s), [tag_ids.get(corpus.grammar.tag_of(word), 0) for word in s.words]) for s in part]
        for part in corpus.parts()
    ]
    words = {*listed, *(form for part in parts for forms, _ in part for form in forms)}
    whole, nothing = _Tally(itertools.chain(*parts), words), _Tally((), words)
    entries = sorted((key_of(string), string) for string in whole.strings() | words)
    usage = Usage(len(entries))
    usage.keys[:] = torch.tensor([key for key, _ in entries])
    rows = {string: _row(string, whole, nothing, listed) for _, string in entries}
    usage.rows[1:] = torch.tensor(list(rows.values()))
    places = {string: place for place, string in enumerate(rows, 1)}
    changed = {-1: (0, 0, 0, 0)}  # never looked up, but a table may not be empty
    for index, part in enumerate(parts):
        own = _Tally(part, words)
        for string in own.strings():
            if (row := _row(string, whole, own, listed)) != rows[string]:
                changed[places[string] * PARTS + index] = row
    keys = sorted(changed)
    usage.held_out_keys = torch.tensor(keys)
    usage.held_out_rows = torch.tensor([(0, 0, 0, 0), *map(changed.get, keys)], dtype=torch.int16)
    return usage, FIRST_TAG + len(tags) + len(class_ids)


def hold_out_parts(usage: Usage, corpus: Corpus, tags: Sequence[str]) -> None:
    """Ready a saved table for training, if it was counted over this corpus. Other text is taken to be new to it."""
    if usage.held_out_keys is None:
        counted, _ = count_usage(corpus, tags)
        if torch.equal(counted.keys, usage.keys) and torch.equal(counted.rows, usage.rows):
            usage.held_out_keys, usage.held_out_rows = counted.held_out_keys, counted.held_out_rows
