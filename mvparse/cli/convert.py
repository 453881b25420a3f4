"""Derive one view of a treebank from the other, or change its format."""

from __future__ import annotations

import argparse
import itertools
from dataclasses import replace

from mvparse.cli import options
from mvparse.cli.messages import open_output
from mvparse.errors import MvparseError
from mvparse.formats.reading import read_sentences
from mvparse.formats.writing import PARALLEL_FORMATS, Style, choose_style, numbered
from mvparse.grammar.conversion import add_arcs, add_phrases, add_upos, has_arcs, without_punctuation
from mvparse.grammar.grammar import Grammar, load_grammar
from mvparse.grammar.nulls import traced_phrases
from mvparse.text.decoding import report
from mvparse.trees.checks import checked_heads
from mvparse.trees.sentence import Sentence
from mvparse.trees.shapes import spliced

_INSIDE_NOUN_PHRASES = ("NML", "JJP")  # --strip-nml removes them under any grammar


def add_arguments(parser: argparse.ArgumentParser) -> None:
    options.add_treebank_input(parser)
    options.add_reading(parser)
    options.add_writing(parser)
    parser.add_argument("--traces", action="store_true", help="mark where each crossing arc was, with *NP2P*")
    parser.add_argument("--drop-punctuation", action="store_true", help="leave it out of the phrase trees")
    parser.add_argument("--strip-nml", action="store_true", help="remove the NML and JJP brackets in noun phrases")


def _convert(sentence: Sentence, grammar: Grammar, style: Style, arguments: argparse.Namespace) -> Sentence:
    if not sentence.words:
        return sentence
    if sentence.tree and arguments.strip_nml and not has_arcs(sentence):
        sentence.tree = spliced(sentence.tree, _INSIDE_NOUN_PHRASES)
    if sentence.tree and not has_arcs(sentence):
        if "ds" in style.views and style.format != "words":
            add_arcs(sentence, grammar)
    elif "ps" in style.views and style.format != "words":
        if not (sentence.tree and grammar.learns_categories):
            add_phrases(sentence, grammar)
        if arguments.traces and grammar.converter is None:
            sentence.tree = traced_phrases(sentence, grammar)
    elif has_arcs(sentence):
        checked_heads(sentence)
    add_upos(sentence, grammar)
    tree = sentence.tree
    tree = spliced(tree, _INSIDE_NOUN_PHRASES) if tree and arguments.strip_nml else tree
    return replace(sentence, tree=without_punctuation(tree, grammar) if tree and arguments.drop_punctuation else tree)


def run(arguments: argparse.Namespace) -> None:
    grammar = load_grammar(arguments.grammar)
    style = choose_style(arguments.format, arguments.views, arguments.flat, arguments.head_marks)
    if arguments.drop_punctuation and style.views != "ps":
        raise MvparseError("--drop-punctuation needs --views ps, since the dependency tree would keep it")
    if arguments.traces and not grammar.allows_crossing:
        raise MvparseError(f"--traces is for a grammar with crossing arcs, such as ud; {grammar.name} has none")
    options.require_files(arguments.files)
    warn, numbers = options.error_handler(arguments), itertools.count(1)
    with open_output(arguments.output) as output:

        def keep_place(error: MvparseError) -> None:
            report(error, warn)
            if style.format in PARALLEL_FORMATS:
                output.write(numbered(style.write(Sentence([])), next(numbers)))

        for path in arguments.files:
            for sentence in read_sentences(path, arguments.input, arguments.encoding, warn, keep_places=True):
                try:
                    text = style.write(_convert(sentence, grammar, style, arguments))
                except MvparseError as error:
                    keep_place(error)
                else:
                    output.write(numbered(text, next(numbers)))
