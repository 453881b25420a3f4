"""Files in which a blank line ends a sentence."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator

from mvparse import limits
from mvparse.errors import MvparseError
from mvparse.text.decoding import ErrorHandler, Line, report
from mvparse.trees.sentence import BLANK, Sentence

_BLOCK_LINES = 2 * limits.SENTENCE_CHARACTERS
#: Stands in written text for the sentence's number, which only the last writer knows. No input holds it.
NUMBER = "\0"


def read_blocks(
    lines: Iterable[Line],
    source: str,
    parse: Callable[[list[Line], str], Sentence],
    on_error: ErrorHandler | None = None,
    most_lines: int | None = None,
) -> Iterator[Sentence]:
    """Parse each block. One also ends after `most_lines`, for formats with a fixed number of them."""
    for block in _blocks(lines, source, most_lines):
        try:
            sentence = parse(block, source)
        except MvparseError as error:
            report(error, on_error)
        else:
            yield sentence


def _blocks(lines: Iterable[Line], source: str, most_lines: int | None) -> Iterator[list[Line]]:
    block: list[Line] = []
    for line in lines:
        blank = not line.text or line.text.isspace()
        if not blank:
            block.append(line)
        if block and (blank or len(block) == most_lines):
            yield block
            block = []
        if len(block) > _BLOCK_LINES:
            raise MvparseError(f"no blank line ends this sentence in {_BLOCK_LINES:,} lines", source, block[0].number)
    if block:
        yield block


def parse_head(text: str, source: str, line: int) -> int | None:
    if text == BLANK:
        return None
    if not (text.isascii() and text.isdigit() and len(text) < 10):
        raise MvparseError(f"the head {text[:20]!r} is not a word number (from 1, or 0 for the root)", source, line)
    return int(text)


def format_head(head: int | None) -> str:
    return BLANK if head is None else str(head)


def unspaced_forms(sentence: Sentence) -> list[str]:
    """The words, for a format that parts them with white space."""
    for word in sentence.words:
        if len(word.form.split()) > 1:
            raise sentence.error(f"the word {word.form!r} holds a space, which this format cannot; use CoNLL-U", word)
    return [word.form for word in sentence.words]


def written_tags(sentence: Sentence) -> list[str]:
    """For a format with one tag a word: XPOS, or else UPOS."""
    return [word.upos if word.tag == BLANK else word.tag for word in sentence.words]
