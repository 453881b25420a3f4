"""A sentence on its way through the parser, and what the caller has asked of it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from mvparse import limits
from mvparse.model.batches import Integers, spaces_after
from mvparse.parsing.requests import Span, Text
from mvparse.text.folding import CUT, Units, fold_text, fold_words, space_flags
from mvparse.trees.sentence import Sentence, Word


@dataclass(slots=True)
class Draft:
    sentence: Sentence
    folded: str = ""
    spaces: bytes = b""
    #: Where each word ends in `folded`; None until the text is segmented.
    word_ends: Integers | None = None
    text: Text | None = None
    units: Units | None = None
    #: The tags that the user dictionary fixes, by span of `folded`.
    fixed_tags: dict[Span, str] = field(default_factory=dict)
    spans: Sequence[Span] = ()

    def cut(self, word_ends: Integers) -> None:
        """Make the sentence's words from the text."""
        assert self.text and self.units
        self.word_ends = word_ends
        text, offset, unit_starts, unit_ends = self.text.text, self.text.offset, self.units.starts, self.units.ends
        cuts = word_ends.tolist()
        starts = [unit_starts[0], *[unit_starts[cut] for cut in cuts[:-1]], len(text)]
        ends = [unit_ends[cut - 1] for cut in cuts]
        self.sentence.space_before = text[: starts[0]]
        self.sentence.words = [
            Word(text[start:end], space_after=text[end:following], start=offset + start, end=offset + end)
            for start, end, following in zip(starts, ends, starts[1:], strict=False)
        ]


def _check_length(characters: int, sentence: Sentence) -> None:
    if characters > limits.SENTENCE_CHARACTERS:
        cause = f"a sentence of {characters:,} characters is over the limit of {limits.SENTENCE_CHARACTERS:,}"
        raise sentence.error(f"{cause}; break it up")


def draft_text(text: Text, spaced: bool) -> Draft:
    sentence = Sentence([], source=text.source, line=text.line)
    _check_length(len(text.text.strip()), sentence)
    units = fold_text(text.text, spaced)
    spans = [(start, end) for start, end in text.spans if 0 <= start - text.offset < len(text.text)]
    for edge in {edge - text.offset for span in spans for edge in span}:
        before = int(np.searchsorted(units.starts, edge))
        if before and units.ends[before - 1] > edge:
            raise sentence.error(f"a span's edge at {edge + text.offset} falls inside a character or an address")
        if before:
            units.gaps[before - 1] = max(units.gaps[before - 1], CUT)
    return Draft(sentence, units.folded, space_flags(units.gaps), None, text, units, spans=spans)


def draft_words(sentence: Sentence, spans: Sequence[Span] = ()) -> Draft:
    if not sentence.words:
        return Draft(sentence)
    forms = [word.form for word in sentence.words]
    _check_length(sum(map(len, forms)), sentence)
    folded, lengths = fold_words(forms)
    word_ends = np.cumsum(lengths, dtype=np.int64)
    return Draft(sentence, folded, spaces_after(word_ends), word_ends, spans=spans)
