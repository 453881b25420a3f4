"""The public parser."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from mvparse.errors import MvparseError
from mvparse.parsing.requests import Options, Span, Text, checked_spans
from mvparse.trees.sentence import Sentence, Word

if TYPE_CHECKING:
    from mvparse.parsing.engine import Engine

#: Running text, or one sentence as its words or as (word, tag) pairs.
Input = str | Sequence[str] | Sequence[tuple[str, str]]


class Parser:
    """Made by `load`. One parser may be called from several threads at once."""

    def __init__(self, engine: Engine) -> None:
        self._engine = engine

    def __call__(
        self,
        text: Input,
        *,
        split: bool = True,
        beam: int | None = None,
        nbest: int = 1,
        confidence: bool = False,
        tag_beta: float | None = None,
        spans: Sequence[Span] = (),
    ) -> list[Sentence]:
        """The sentences of one text. The options are `pipe`'s.

        Each of `spans`, a (start, end) pair of character offsets, comes out as one phrase or one word.
        """
        options = Options(beam, nbest, confidence, tag_beta)
        item = self._input(text, 0)
        if isinstance(item, Sentence):
            return self._engine.run([self._engine.draft(item, spans=checked_spans(item.text, spans))], options)
        item.spans = checked_spans(item.text, spans)
        return list(self._engine.stream([item], options, split))

    def pipe(
        self,
        texts: Iterable[Input],
        *,
        split: bool = True,
        beam: int | None = None,
        nbest: int = 1,
        confidence: bool = False,
        tag_beta: float | None = None,
    ) -> Iterator[Sentence]:
        """Stream the sentences of many texts, in order. A sentence's `line` says which text it is from, from 1.

        With `split=False` every text gives exactly one sentence, which has no words if the text is blank.
        `nbest` fills `Sentence.alternatives`; `confidence` fills `Word.confidence` and `Phrase.confidence`;
        `tag_beta` fills `Word.tag_probabilities` with every tag within that factor of the best.
        """
        if isinstance(texts, str):
            raise TypeError("pipe takes many texts; for one, call the parser itself")
        inputs = (self._input(text, number) for number, text in enumerate(texts, 1))
        return self._engine.stream(inputs, Options(beam, nbest, confidence, tag_beta), split)

    def _input(self, text: Input, number: int) -> Text | Sentence:
        if isinstance(text, str):
            return Text(text, line=number)
        blueprint = self._engine.network.blueprint
        space = " " if blueprint.spaced else ""
        words, start = [], 0
        for token in text:
            if not isinstance(token, str | tuple | list):
                raise TypeError(f"expected a str, or a list of words or (word, tag) pairs, not {type(text).__name__}")
            form, tag = (token, None) if isinstance(token, str) else token
            if any(len(part.split()) != 1 or part != part.strip() for part in (form, tag) if part is not None):
                raise MvparseError(f"a word or tag may not be empty or hold white space: {token!r}", line=number)
            words.append(Word(form, space_after=space, start=start, end=start + len(form)))
            if tag:
                blueprint.grammar.set_tag(words[-1], tag)
            start += len(form) + len(space)
        return Sentence(words, line=number)


def load(
    model: str | Path | None = None,
    *,
    device: str = "auto",
    precision: str = "auto",
    user_dict: str | Path | None = None,
) -> Parser:
    """Load the shipped Chinese model, or the one in a folder that `mvparse train` wrote."""
    from mvparse.parsing.engine import load_engine  # only now is torch imported

    return Parser(load_engine(model, device, precision, user_dict))
