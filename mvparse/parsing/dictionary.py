"""A user dictionary: words that must come out whole, with a tag if one is given."""

from __future__ import annotations

import re

from mvparse.parsing.drafts import Draft
from mvparse.text.folding import CUT, FREE, JOINED, Units, fold_text

_DIGITS = re.compile(r"\d")


def _digits(text: str) -> list[int]:
    """Folding makes all digits alike, and an entry must match its own."""
    return [int(digit) for digit in _DIGITS.findall(text)]


class UserDictionary:
    def __init__(self) -> None:
        self._entries: dict[str, list[tuple[list[int], str]]] = {}
        self._lengths: dict[str, set[int]] = {}

    def add(self, word: str, tag: str = "") -> None:
        folded = fold_text(word).folded
        self._entries.setdefault(folded, []).insert(0, (_digits(word), tag))
        self._lengths.setdefault(folded[0], set()).add(len(folded))

    def _tag(self, folded: str, original: str) -> str | None:
        return next((tag for digits, tag in self._entries.get(folded, ()) if digits == _digits(original)), None)

    def constrain(self, draft: Draft) -> None:
        """Fix the longest entry at each place, from the left. Words that are already cut only get their tags."""
        if draft.text and draft.units:
            gaps, start = draft.units.gaps, 0
            while start < len(gaps):
                end, tag = self._longest(draft.text.text, draft.units, start) or (start + 1, None)
                if tag is not None:
                    gaps[start : end - 1] = bytes([JOINED] * (end - 1 - start))
                    for edge in (start - 1, end - 1):
                        gaps[edge] = max(gaps[edge], CUT)
                if tag:
                    draft.fixed_tags[start, end] = tag
                start = end
        elif draft.word_ends is not None:
            ends = draft.word_ends.tolist()
            for word, start, end in zip(draft.sentence.words, [0, *ends], ends, strict=False):
                if tag := self._tag(draft.folded[start:end], word.form):
                    draft.fixed_tags[start, end] = tag

    def _longest(self, text: str, units: Units, start: int) -> tuple[int, str] | None:
        """An entry's end and tag. It neither holds a space nor takes part of a number or of a Latin word."""
        folded, starts, ends, gaps = units
        for end in sorted((start + length for length in self._lengths.get(folded[start], ())), reverse=True):
            if end > len(folded) or JOINED in (gaps[start - 1], gaps[end - 1]):
                continue
            tag = self._tag(folded[start:end], text[starts[start] : ends[end - 1]])
            if tag is not None and max(gaps[start : end - 1], default=FREE) < CUT:
                return end, tag
        return None
