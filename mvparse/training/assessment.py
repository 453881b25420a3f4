"""Scoring a network on a treebank, from as much of the gold analysis as a user might give it."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Literal

from mvparse.grammar.grammar import Grammar
from mvparse.parsing.engine import Engine
from mvparse.parsing.requests import Options, Text
from mvparse.scoring.scores import Scores, score_sentences
from mvparse.trees.sentence import Sentence, Word

Given = Literal["raw", "lines", "words", "tagged"]
_PARAGRAPH = 20  # sentences that are run together to test splitting, where a treebank marks no paragraphs


def bare_words(gold: Sentence, grammar: Grammar, tagged: bool = False) -> Sentence:
    words = [Word(word.form, space_after=word.space_after) for word in gold.words]
    for word, original in zip(words, gold.words, strict=True) if tagged else ():
        grammar.set_tag(word, grammar.tag_of(original))
    return Sentence(words, extra_rows=gold.extra_rows, source=gold.source, line=gold.line)


def _paragraphs(gold: Sequence[Sentence], spaced: bool) -> list[Text]:
    marked = [at for at, s in enumerate(gold) if any(c.startswith(("# newpar", "# newdoc")) for c in s.comments or ())]
    firsts = sorted({0, *marked}) if len(marked) > 1 else list(range(0, len(gold), _PARAGRAPH))
    return [
        Text((" " if spaced else "").join(s.text for s in gold[first:last]), gold[first].source, gold[first].line)
        for first, last in zip(firsts, [*firsts[1:], len(gold)], strict=True)
    ]


def reparse(engine: Engine, gold: Sequence[Sentence], given: Given, options: Options | None = None) -> list[Sentence]:
    blueprint = engine.network.blueprint
    inputs: Sequence[Text | Sentence]
    if given == "raw":
        inputs = _paragraphs(gold, blueprint.spaced)
    elif given == "lines":
        inputs = [Text(sentence.text, sentence.source, sentence.line) for sentence in gold]
    else:
        inputs = [bare_words(sentence, blueprint.grammar, given == "tagged") for sentence in gold]
    return list(engine.stream(inputs, options or Options(), split=given == "raw"))


def assess(engine: Engine, gold: Sequence[Sentence], given: Given, beam: int | None = None) -> list[Scores]:
    return score_sentences(gold, reparse(engine, gold, given, Options(beam)), engine.network.blueprint.grammar)
