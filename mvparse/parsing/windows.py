"""Cutting a stream of inputs into the windows that are sorted by length and parsed together."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from mvparse.parsing.requests import Text
from mvparse.trees.sentence import Sentence

_WINDOW_CHARACTERS = 100_000
_SENTENCE_OVERHEAD = 4  # so that a run of empty lines fills a window too


def windows(inputs: Iterable[Text | Sentence | None], analyses: int = 1) -> Iterator[list[Text | Sentence]]:
    """A window's size bounds the memory in use, so it shrinks when each sentence has several analyses.

    None among the inputs means that the next is not there yet, so what has come should not wait for it.
    """
    window: list[Text | Sentence] = []
    size = 0
    for item in inputs:
        if item is not None:
            window.append(item)
            size += _SENTENCE_OVERHEAD + (len(item.text) if isinstance(item, Text) else 2 * len(item.words))
        if window and (item is None or size * analyses >= _WINDOW_CHARACTERS):
            yield window
            window, size = [], 0
    if window:
        yield window
