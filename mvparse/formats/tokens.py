"""One sentence a line, in tokens parted by white space: `word`, `word/tag`, or `word/tag/head/label`."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator

from mvparse.errors import MvparseError
from mvparse.formats.blocks import format_head, parse_head, unspaced_forms, written_tags
from mvparse.text.decoding import ErrorHandler, Line, report
from mvparse.trees.sentence import Sentence, Word

_TOKEN = re.compile(r"(\S+)(\s*)")
_SHAPES = {2: "word/tag", 4: "word/tag/head/label"}


def parse_words(line: Line, source: str) -> Sentence:
    words = [
        Word(match[1], space_after=match[2], start=match.start(), end=match.end(1))
        for match in _TOKEN.finditer(line.text)
    ]
    return Sentence(words, space_before=line.text[: words[0].start] if words else "", source=source, line=line.number)


def _parse_fields(line: Line, source: str, count: int) -> Sentence:
    """The fields are split off from the right, so a word may hold slashes."""
    sentence = parse_words(line, source)
    for word in sentence.words:
        fields = word.form.rsplit("/", count - 1)
        if len(fields) < count or not all(fields):
            raise sentence.error(f"expected {_SHAPES[count]}, not {word.form[:30]!r}")
        word.form, word.tag, word.end = fields[0], fields[1], (word.start or 0) + len(fields[0])
        if count == 4:
            word.head, word.relation = parse_head(fields[2], source, line.number), fields[3]
    return sentence


def parse_tagged(line: Line, source: str) -> Sentence:
    return _parse_fields(line, source, 2)


def read_inline(lines: Iterable[Line], source: str, on_error: ErrorHandler | None = None) -> Iterator[Sentence]:
    """A blank line is a sentence without words, and so is one that `on_error` took: each keeps its place."""
    for line in lines:
        try:
            sentence = _parse_fields(line, source, 4)
        except MvparseError as error:
            report(error, on_error)
            sentence = Sentence([], source=source, line=line.number)
        yield sentence


def write_words(sentence: Sentence) -> str:
    return " ".join(unspaced_forms(sentence)) + "\n"


def write_inline(sentence: Sentence) -> str:
    columns = list(zip(unspaced_forms(sentence), written_tags(sentence), sentence.words, strict=True))
    for _, tag, word in columns:
        if "/" in tag + word.relation:
            raise sentence.error(f"{tag} or {word.relation} holds a slash, which this format cannot; use CoNLL-U", word)
    return " ".join(f"{form}/{tag}/{format_head(word.head)}/{word.relation}" for form, tag, word in columns) + "\n"
