"""SynTagRus's XML. The marks between its words become words too, and a phantom node becomes the word `*?*`."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from xml.parsers import expat

from mvparse import limits
from mvparse.errors import MvparseError
from mvparse.text.decoding import ErrorHandler, Line, report
from mvparse.trees.marks import attach_marks
from mvparse.trees.sentence import BLANK, Sentence, Word

PHANTOM = "*?*"
_MARK_TAG, _MARK_RELATION, _ROOT_RELATION = "PUNCT", "punct", "root"
_MARK = re.compile(r"(\.+|-+|\w+|\S)(\s*)")


@dataclass
class _Token:
    #: None for the text between two words.
    attributes: dict[str, str] | None
    line: int
    text: list[str] = field(default_factory=list)


class _Collector:
    """Gathers each <S>'s tokens. It accepts no entity declaration, so no file can pull in another, or blow up."""

    def __init__(self, source: str) -> None:
        self.source = source
        self.finished: list[list[_Token]] = []
        self._tokens: list[_Token] | None = None
        self.parser = expat.ParserCreate("utf-8")
        self.parser.StartElementHandler = self._start
        self.parser.EndElementHandler = self._end
        self.parser.CharacterDataHandler = self._text
        self.parser.EntityDeclHandler = self.parser.SkippedEntityHandler = self._refuse_entity

    def _fault(self, cause: str) -> MvparseError:
        return MvparseError(cause, self.source, self.parser.CurrentLineNumber)

    def _refuse_entity(self, name: str, *_: object) -> None:
        raise self._fault(f"the XML entity {name[:20]} is not read; write its text in its place")

    def _start(self, name: str, attributes: dict[str, str]) -> None:
        line = self.parser.CurrentLineNumber
        if name in ("S", "W") and (self._tokens is None) != (name == "S"):
            raise self._fault("every <W> must be inside one <S>")
        if name == "S":
            self._tokens = [_Token(None, line)]
        elif name == "W" and self._tokens is not None:
            self._tokens.append(_Token(attributes, line))
            if len(self._tokens) > 2 * limits.SENTENCE_CHARACTERS:
                raise self._fault(f"the sentence has over {limits.SENTENCE_CHARACTERS:,} words")

    def _end(self, name: str) -> None:
        if name == "W" and self._tokens is not None:
            self._tokens.append(_Token(None, self.parser.CurrentLineNumber))
        elif name == "S" and self._tokens is not None:
            self.finished.append(self._tokens)
            self._tokens = None

    def _text(self, text: str) -> None:
        if self._tokens is not None:
            self._tokens[-1].text.append(text)


def read(lines: Iterable[Line], source: str, on_error: ErrorHandler | None = None) -> Iterator[Sentence]:
    collector = _Collector(source)
    skipped = 0  # XML allows no blank line before its declaration
    try:
        for number, text in lines:
            if number == skipped + 1 and not text.strip():
                skipped += 1
                continue
            ending = "\n" * (1 + skipped * (number == skipped + 1))
            collector.parser.Parse(text + ending, False)
            for tokens in collector.finished:
                try:
                    sentence = _sentence(tokens, source)
                except MvparseError as error:
                    report(error, on_error)
                else:
                    yield sentence
            collector.finished.clear()
        collector.parser.Parse("", True)
    except expat.ExpatError as error:
        raise MvparseError(f"not well-formed XML: {expat.ErrorString(error.code)}", source, error.lineno) from error


def _sentence(tokens: list[_Token], source: str) -> Sentence:
    sentence = Sentence([], source=source, line=tokens[0].line)
    words, positions, governors = sentence.words, {"_root": 0}, []
    for token in tokens:
        text = "".join(token.text)
        if token.attributes is None:
            if words and text[:1].isspace():
                words[-1].space_after = " "
            for mark, space in _MARK.findall(text):
                words.append(Word(mark, _MARK_TAG, None, _MARK_RELATION, space_after=space and " ", line=token.line))
            continue
        words.append(_word(token.attributes, " ".join(text.split()), token.line, source))
        if positions.setdefault(token.attributes["ID"], len(words)) != len(words):
            raise sentence.error(f"two words have the ID {token.attributes['ID'][:20]}", words[-1])
        governors.append((words[-1], token.attributes["DOM"]))
    for word, name in governors:
        if name not in positions:
            raise sentence.error(f"DOM is {name[:20]!r}, which is the ID of no word in this sentence", word)
        word.head = positions[name]
    if not governors:
        raise sentence.error("the sentence has no <W>")
    attach_marks(sentence)
    return sentence


def _word(attributes: dict[str, str], text: str, line: int, source: str) -> Word:
    for name in ("ID", "DOM", "FEAT", *["LINK"] * (attributes.get("DOM") != "_root")):
        if not attributes.get(name, "").strip():
            raise MvparseError(f"the word has no {name}", source, line)
    tag, *features = attributes["FEAT"].split()
    misc = [f"Feat={','.join(features)}"] * bool(features) + ["Phantom=Yes"] * (not text)
    relation = "".join(attributes.get("LINK", "").split()) or _ROOT_RELATION
    lemma = " ".join(attributes.get("LEMMA", "").split()) or BLANK
    return Word(text or PHANTOM, tag, None, relation, lemma=lemma, misc="|".join(misc) or BLANK, line=line)
