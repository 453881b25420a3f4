"""What a caller gives the parser. This does not import torch, so a process that only hands out work starts at once."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from mvparse import limits
from mvparse.errors import MvparseError

Span = tuple[int, int]


@dataclass(frozen=True)
class Options:
    beam: int | None = None
    nbest: int = 1
    confidence: bool = False
    tag_beta: float | None = None

    def __post_init__(self) -> None:
        for name, value in (("beam", self.beam), ("nbest", self.nbest)):
            if value is not None and not (isinstance(value, int) and 1 <= value <= limits.BEAM_WIDTH):
                raise MvparseError(f"{name} must be a whole number from 1 to {limits.BEAM_WIDTH}, not {value}")
        if self.tag_beta is not None and not 0 < self.tag_beta <= 1:
            raise MvparseError(f"tag_beta must be above 0 and at most 1, not {self.tag_beta}")


@dataclass(slots=True)
class Text:
    """Running text whose words are not yet known. `offset` is where it starts in the caller's text."""

    text: str
    source: str = ""
    line: int = 0
    offset: int = 0
    #: Stretches of the caller's text that must each be one phrase.
    spans: Sequence[Span] = ()


def checked_spans(text: str, spans: Sequence[Span]) -> list[Span]:
    """The spans without white space at their edges. They must lie in the text, and nest or stand apart."""
    trimmed = []
    for start, end in spans:
        inside = text[start:end]
        if not (0 <= start < end <= len(text) and inside.strip()):
            raise MvparseError(f"the span ({start}, {end}) covers no word of this {len(text)}-character text")
        trimmed.append((end - len(inside.lstrip()), start + len(inside.rstrip())))
    around: list[Span] = []
    for span in sorted(trimmed, key=lambda span: (span[0], -span[1])):
        while around and around[-1][1] <= span[0]:
            around.pop()
        if around and around[-1][1] < span[1]:
            raise MvparseError(f"the spans {around[-1]} and {span} cross, so they cannot both be phrases")
        around.append(span)
    return trimmed
