"""User dictionaries: `word`, `word tag`, or jieba's `word frequency tag`, one a line."""

from __future__ import annotations

import re
import warnings
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from mvparse.errors import MvparseError
from mvparse.text.decoding import Line

# A comma or semicolon parts the fields too, as a spreadsheet saves them, but not the digits of 1,000.
_ENTRY = re.compile(
    r"(?P<word>.+?)(?:(?:\s+|(?<!\d)[,;]|[,;](?=\d*[,;]))\d+(?:\.\d+)?)?(?:[\s,;]+(?P<tag>[A-Za-z]+\$?))?[\s,;]*"
)
_LONGEST_LINE = 200


class Entry(NamedTuple):
    word: str
    tag: str
    line: int


def read(lines: Iterable[Line], source: str) -> Iterator[Entry]:
    """A frequency is ignored: an entry is a constraint, not a preference."""
    for number, text in lines:
        if len(text := text.strip()) > _LONGEST_LINE:
            raise MvparseError(f"an entry has at most {_LONGEST_LINE} characters; is this a word list?", source, number)
        if match := _ENTRY.fullmatch(text):
            if len(match["word"].split()) > 1:
                cause = f"left out {match['word']!r}, because no word may hold a space"
                warnings.warn(str(MvparseError(cause, source, number)), stacklevel=2)
            else:
                yield Entry(match["word"], match["tag"] or "", number)
