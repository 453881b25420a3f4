"""Reading a treebank file of any format, which its first lines give away."""

from __future__ import annotations

import itertools
import re
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path

from mvparse.errors import MvparseError
from mvparse.formats import brackets, conllu, conllx, pmt, tgt, tokens
from mvparse.text.decoding import ErrorHandler, Line, read_lines, report, source_name
from mvparse.trees.sentence import Sentence

Reader = Callable[[Iterable[Line], str, ErrorHandler | None], Iterator[Sentence]]
READERS: dict[str, Reader] = {
    "pmt": pmt.read,
    "conllu": conllu.read,
    "conllx": conllx.read,
    "brackets": brackets.read,
    "inline": tokens.read_inline,
    "tgt": tgt.read,
}
UPOS = frozenset(
    [
        "ADJ",
        "ADP",
        "ADV",
        "AUX",
        "CCONJ",
        "CONJ",
        "DET",
        "INTJ",
        "NOUN",
        "NUM",
        "PART",
        "PRON",
        "PROPN",
        "PUNCT",
        "SCONJ",
        "SYM",
        "VERB",
        "X",
        "_",
    ]
)
_LINES_TO_JUDGE = 200


def detect_format(texts: list[str]) -> str:
    """From the first lines that are not blank."""
    rows = [text.split() for text in texts]
    if texts and re.match(r"\s*<(\?xml|!DOCTYPE|text\b.*>|body>|S .*>)", texts[0][:200]):
        return "tgt"
    if not rows or (
        len(rows) >= 4 and all(re.fullmatch(r"\d+|_", item) for item in rows[3]) and len(rows[3]) == len(rows[0])
    ):
        return "pmt"
    if re.fullmatch(r".+/[^/]+/(\d+|_)/[^/]+", rows[0][0][-200:]):
        return "inline"
    if re.match(r"\s*(\(\s*([()]|$)|\(\S+\s*(\(|$)|\(\S+ \S+\)|\*x\*)", texts[0][:200]):
        return "brackets"
    if texts[0].startswith("#"):
        return "conllu"
    if re.fullmatch(r"\d+([-.]\d+)?", rows[0][0]) and (len(rows[0]) >= 8 or "_" in rows[0]):
        words = [row for row in rows if len(row) in (8, 10)]
        other = any(len(row) == 8 or row[3] not in UPOS or row[8].isdigit() for row in words)
        marked = any(not row[0].isdigit() or "=" in row[-1] for row in rows)
        return "conllx" if other and not marked else "conllu"
    return "pmt"


def read_sentences(
    path: str | Path,
    format_name: str | None = None,
    encoding: str | None = None,
    on_error: ErrorHandler | None = None,
    keep_places: bool = False,
) -> Iterator[Sentence]:
    """With `keep_places`, a sentence without words stands for each one that `on_error` took."""
    lines: Iterator[Line] = read_lines(path, encoding, on_error)
    if format_name is None:
        lines, ahead = itertools.tee(lines)
        format_name = detect_format(
            list(itertools.islice((text for _, text in ahead if text.strip()), _LINES_TO_JUDGE))
        )
        del ahead  # or it would keep every line that `lines` goes on to read
    skipped: list[Sentence] = []

    def skip(error: MvparseError) -> None:
        report(error, on_error)
        if keep_places and format_name != "inline":  # whose reader keeps them itself
            skipped.append(Sentence([], source=error.source or "", line=error.line or 0))

    for sentence in READERS[format_name](lines, source_name(path), skip):
        yield from skipped
        skipped.clear()
        yield sentence
    yield from skipped
