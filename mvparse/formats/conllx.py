"""CoNLL-X. Its columns that CoNLL-U lacks travel in MISC, so that nothing is lost between the two."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from mvparse.errors import MvparseError
from mvparse.formats.blocks import format_head, parse_head, read_blocks, unspaced_forms, written_tags
from mvparse.formats.conllu import split_row
from mvparse.text.decoding import ErrorHandler, Line
from mvparse.trees.sentence import BLANK, Sentence, Word


def read(lines: Iterable[Line], source: str, on_error: ErrorHandler | None = None) -> Iterator[Sentence]:
    return read_blocks(lines, source, _parse, on_error)


def _parse(block: list[Line], source: str) -> Sentence:
    words = []
    for position, line in enumerate(block, 1):
        name, form, lemma, coarse, tag, feats, head, relation, *projective = split_row(line, source, (10, 8))
        if name != str(position):
            raise MvparseError(f"the ID {name[:20]!r} is out of place: word {position} is next", source, line.number)
        tag = coarse if tag == BLANK else tag
        kept = dict(
            zip(("CPosTag", "PHead", "PDepRel"), [BLANK if coarse == tag else coarse, *projective], strict=False)
        )
        misc = "|".join(f"{key}={value}" for key, value in kept.items() if value != BLANK) or BLANK
        word = Word(form, tag, parse_head(head, source, line.number), relation, lemma=lemma, feats=feats, misc=misc)
        word.line = line.number
        words.append(word)
    return Sentence(words, source=source, line=block[0].number)


def write(sentence: Sentence) -> str:
    rows = []
    columns = zip(sentence.words, unspaced_forms(sentence), written_tags(sentence), strict=True)
    for position, (word, form, tag) in enumerate(columns, 1):
        kept = {key: value for key, _, value in (item.partition("=") for item in word.misc.split("|"))}
        fields = [str(position), form, word.lemma, kept.get("CPosTag", tag), tag, word.feats, format_head(word.head)]
        rows.append("\t".join([*fields, word.relation, kept.get("PHead", BLANK), kept.get("PDepRel", BLANK)]) + "\n")
    return "".join(rows) + "\n" if rows else ""
