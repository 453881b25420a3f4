"""CoNLL-U. Comments, multiword tokens, empty nodes and MISC are written back as they were read."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator

from mvparse.errors import MvparseError
from mvparse.formats.blocks import NUMBER, format_head, parse_head, read_blocks
from mvparse.formats.brackets import parse_tree
from mvparse.text.decoding import ErrorHandler, Line
from mvparse.trees.sentence import BLANK, Sentence, Word

COLUMNS = ("ID", "FORM", "LEMMA", "UPOS", "XPOS", "FEATS", "HEAD", "DEPREL", "DEPS", "MISC")
_CONSTITUENCY = "# constituency = "
#: The comments and MISC keys that describe one parse, and so go when a sentence is parsed again.
_PARSE_COMMENTS = (_CONSTITUENCY, "# score = ", "# rank = ", "# phrase_confidence = ")
_PARSE_KEYS = ("Confidence=", "Tags=")
_ID = re.compile(r"(0|[1-9][0-9]{0,8})(?:([-.])([1-9][0-9]{0,8}))?")
_SPACE_ESCAPES = {" ": r"\s", "\t": r"\t", "\n": r"\n", "\r": r"\r"}
_SPACE_ESCAPE = re.compile(r"\\u[0-9A-Fa-f]{4}|\\[stnr]")
_SPACES = {escaped: plain for plain, escaped in _SPACE_ESCAPES.items()}


def read(lines: Iterable[Line], source: str, on_error: ErrorHandler | None = None) -> Iterator[Sentence]:
    return read_blocks(lines, source, _parse, on_error)


def split_row(line: Line, source: str, sizes: tuple[int, ...] = (len(COLUMNS),)) -> list[str]:
    """A row's fields. Spaces may stand for the tabs, as long as no field holds one."""
    fields = line.text.strip().split("\t")
    if len(fields) not in sizes and "" not in fields:
        fields = line.text.split()
    if len(fields) not in sizes:
        raise MvparseError(f"{len(fields)} columns where a word's row needs {sizes[0]}", source, line.number)
    for name, value in zip(COLUMNS, fields, strict=False):
        if not value.strip():
            raise MvparseError(f"the {name} column is empty; write _ for no value", source, line.number)
        if value != value.strip() or (" " in value and name not in ("FORM", "LEMMA", "MISC")):
            raise MvparseError(f"a stray space in the {name} column, {value[:30]!r}", source, line.number)
    return fields


def _parse(block: list[Line], source: str) -> Sentence:
    comments: list[str] = []
    sentence = Sentence([], comments=comments, source=source, line=block[0].number)
    words, tree_line = sentence.words, 0
    token_end, token_space, token_line, empty_nodes = 0, "", 0, 0
    for line in block:
        if line.text.startswith("#"):
            if words or sentence.extra_rows:
                raise MvparseError("a comment must come before its sentence's first word", source, line.number)
            comments.append(line.text)
            if line.text.startswith(_CONSTITUENCY):
                sentence.tree, tree_line = parse_tree(line.text[len(_CONSTITUENCY) :], source, line.number), line.number
            continue
        name, form, lemma, upos, tag, feats, head, relation, deps, misc = fields = split_row(line, source)
        match = _ID.fullmatch(name)
        first, kind, second = (int(match[1]), match[2], int(match[3] or 0)) if match else (-1, None, 0)
        opens_token = token_end > len(words) and sentence.extra_rows[-1][0] == len(words) and not empty_nodes
        if kind == "." and (first, second) == (len(words), empty_nodes + 1) and not opens_token:
            empty_nodes += 1
        elif kind == "-" and first == len(words) + 1 and token_end < first < second:
            token_end, token_space, token_line, empty_nodes = second, _space_after(misc), line.number, 0
        elif kind is None and first == len(words) + 1:
            space = "" if first < token_end else token_space if first == token_end else _space_after(misc)
            word = Word(
                form, tag, parse_head(head, source, line.number), relation, upos, space, None, None, lemma, feats
            )
            word.deps, word.misc, word.line, empty_nodes = deps, misc, line.number, 0
            words.append(word)
            continue
        else:
            raise MvparseError(
                f"the ID {name[:20]!r} is out of place: word {len(words) + 1} is next", source, line.number
            )
        if {head, relation} != {BLANK} or (kind == "-" and {lemma, upos, tag, deps} != {BLANK}):
            raise MvparseError(f"row {name} is not a word, so it may not have a word's annotation", source, line.number)
        sentence.extra_rows.append((len(words), "\t".join(fields)))
    if token_end > len(words):
        raise MvparseError(f"the multiword token ends at word {token_end}, of {len(words)}", source, token_line)
    if not words:
        raise sentence.error("comments with no sentence after them")
    if sentence.tree and sentence.tree.end != len(words):
        raise MvparseError(f"the tree has {sentence.tree.end} words, the sentence {len(words)}", source, tree_line)
    sentence.space_before = _spaces(words[0].misc, "SpacesBefore=") or ""
    return sentence


def _spaces(misc: str, key: str) -> str | None:
    value = next((item.removeprefix(key) for item in misc.split("|") if item.startswith(key)), None)
    return value and _SPACE_ESCAPE.sub(lambda match: _SPACES.get(match[0]) or chr(int(match[0][2:], 16)), value)


def _space_after(misc: str) -> str:
    return " " if misc == BLANK else "" if "SpaceAfter=No" in misc.split("|") else _spaces(misc, "SpacesAfter=") or " "


def _escaped(spaces: str) -> str:
    return "".join(_SPACE_ESCAPES.get(space) or f"\\u{ord(space):04X}" for space in spaces)


def forget_parse(sentence: Sentence) -> None:
    """Drop what an earlier parse left in the comments and in MISC."""
    if sentence.comments is not None:
        sentence.comments = [comment for comment in sentence.comments if not comment.startswith(_PARSE_COMMENTS)]
        for word in sentence.words:
            word.misc = "|".join(item for item in word.misc.split("|") if not item.startswith(_PARSE_KEYS)) or BLANK


def _misc(word: Word, new: bool, space_before: str = "") -> str:
    """A sentence that was read from CoNLL-U already has its spacing in MISC."""
    items = [] if word.misc == BLANK else [word.misc]
    if new and word.space_after not in (" ", "\n"):
        items.append(f"SpacesAfter={_escaped(word.space_after)}" if word.space_after else "SpaceAfter=No")
    if new and space_before:
        items.append(f"SpacesBefore={_escaped(space_before)}")
    if word.confidence is not None:
        items.append(f"Confidence={word.confidence:.3f}")
    if word.tag_probabilities:
        items.append("Tags=" + ",".join(f"{tag}:{value:.3g}" for tag, value in word.tag_probabilities))
    return "|".join(items) or BLANK


def write(sentence: Sentence, scored: bool = False) -> str:
    """With `scored`, each of an n-best list is a sentence of its own, with its rank and score."""
    if not sentence.words:
        return ""
    if not scored:
        return _block(sentence, 0)
    return "".join(_block(other, rank) for rank, other in enumerate([sentence, *sentence.alternatives], 1))


def _block(sentence: Sentence, rank: int) -> str:
    new = sentence.comments is None
    lines = (
        [f"# sent_id = {NUMBER}", "# text = " + " ".join(sentence.text.split())]
        if new
        else [*(sentence.comments or ())]
    )
    if rank:
        lines = [f"{line}.{rank}" if rank > 1 and line.startswith("# sent_id") else line for line in lines]
        lines += [f"# rank = {rank}", f"# score = {sentence.score:.3f}"]
    if sentence.tree:
        lines = [line for line in lines if not line.startswith(_CONSTITUENCY)] + [f"{_CONSTITUENCY}{sentence.tree}"]
        if sentence.words[0].confidence is not None:
            values = [f"{node.confidence:.3f}" for node in sentence.tree.walk() if node.confidence is not None]
            lines.append("# phrase_confidence = " + " ".join(values))
    rows = [
        f"{at}\t{w.form}\t{w.lemma}\t{w.upos}\t{w.tag}\t{w.feats}\t{format_head(w.head)}\t{w.relation}\t{w.deps}\t"
        + _misc(w, new, sentence.space_before if at == 1 else "")
        for at, w in enumerate(sentence.words, 1)
    ]
    for before, row in reversed(sentence.extra_rows):
        rows.insert(before, row)
    return "\n".join([*lines, *rows, "\n"])
