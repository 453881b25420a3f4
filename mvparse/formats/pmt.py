"""PMT's format: four lines a sentence (words, tags, labels, heads), then a blank line."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from mvparse.errors import MvparseError
from mvparse.formats.blocks import format_head, parse_head, read_blocks, unspaced_forms, written_tags
from mvparse.text.decoding import ErrorHandler, Line
from mvparse.trees.sentence import Sentence, Word

_ROWS = ("words", "tags", "labels", "heads")


def read(lines: Iterable[Line], source: str, on_error: ErrorHandler | None = None) -> Iterator[Sentence]:
    return read_blocks(lines, source, _parse, on_error, len(_ROWS))


def _parse(block: list[Line], source: str) -> Sentence:
    if len(block) < len(_ROWS):
        cause = f"the sentence has {len(block)} of its four lines ({', '.join(_ROWS)})"
        raise MvparseError(cause, source, block[0].number)
    rows = [line.text.split() for line in block]
    for name, row, line in zip(_ROWS, rows, block, strict=True):
        if len(row) != len(rows[0]):
            cause = f"{len(rows[0])} words but {len(row)} {name}; "
            raise MvparseError(cause + "each of a sentence's four lines needs one item per word", source, line.number)
    words = [
        Word(form, tag, parse_head(head, source, block[-1].number), relation)
        for form, tag, relation, head in zip(*rows, strict=True)
    ]
    return Sentence(words, source=source, line=block[0].number)


def write(sentence: Sentence) -> str:
    rows = [unspaced_forms(sentence), written_tags(sentence)]
    rows += [[word.relation for word in sentence.words], [format_head(word.head) for word in sentence.words]]
    return "".join("\t".join(row) + "\n" for row in rows) + "\n" if sentence.words else ""
