"""Draw both trees, in the terminal or as an SVG or HTML file."""

from __future__ import annotations

import argparse
import itertools
import os
import re
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from mvparse.cli import options
from mvparse.cli.messages import open_output
from mvparse.corpora.job import Window, read_windows
from mvparse.errors import MvparseError
from mvparse.formats.reading import read_sentences
from mvparse.grammar.conversion import add_arcs, add_phrases, guess_grammar, has_arcs
from mvparse.grammar.grammar import load_grammar
from mvparse.parsing.requests import Text
from mvparse.pictures import pages, terminal
from mvparse.text.decoding import STDIN
from mvparse.trees.sentence import Sentence
from mvparse.trees.shapes import flattened

_TREEBANK_SUFFIXES = {".conllu", ".conll", ".conllx", ".pmt", ".mrg", ".tgt"}
_FILE_NAME = re.compile(r"\S+\.(txt|gz|conll[ux]?|pmt|mrg|tgt)")
_WRITERS = {".svg": pages.svg_file, ".html": pages.html_file, ".htm": pages.html_file}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("text", nargs="?", default=STDIN, metavar="TEXT|FILE", help="- or nothing for standard input")
    parser.add_argument(
        "--input",
        choices=("raw", "lines", "words", "tagged", "trees"),
        help="as for parse; trees draws a treebank file as it is, and is the default for .conllu, .mrg and the like",
    )
    parser.add_argument("--grammar", metavar="NAME|YAML", help="for --input trees (default: the one that fits)")
    parser.add_argument("--flat", action="store_true", help="flatten phrase trees, as in CTB")
    parser.add_argument("-o", "--output", metavar="OUT", help="a .svg or .html file; any other name gets text")
    options.add_reading(parser, can_skip=False)
    options.add_model(parser)


def _treebank(arguments: argparse.Namespace) -> Iterator[Sentence]:
    sentences = (s for s in read_sentences(arguments.text, None, arguments.encoding) if s.words)
    first = list(itertools.islice(sentences, 50))
    grammar = load_grammar(arguments.grammar) if arguments.grammar else guess_grammar(first)
    for sentence in itertools.chain(first, sentences):
        if sentence.tree is None:
            add_phrases(sentence, grammar)
        elif not has_arcs(sentence):
            add_arcs(sentence, grammar)
        yield sentence


def _parsed(arguments: argparse.Namespace, is_file: bool) -> Iterator[Sentence]:
    from mvparse.corpora.worker import Worker

    job = replace(options.model_job(arguments), input=arguments.input or "raw")
    typed: Window = [Text(line, "<text>", number) for number, line in enumerate(arguments.text.splitlines(), 1)]
    worker = Worker(job)
    for window in read_windows(job, [arguments.text], None) if is_file else [typed]:
        yield from (sentence for sentence in worker.sentences(window, None) if sentence.words)


def run(arguments: argparse.Namespace) -> None:
    name = arguments.text
    is_file = name == STDIN or arguments.input == "trees" or os.path.exists(name) or bool(_FILE_NAME.fullmatch(name))
    options.require_files([name] if is_file else [])
    if not is_file and re.search("[\ud800-\udfff]", name):
        raise MvparseError("the text is not valid in this terminal's encoding; put it in a file")
    has_trees = is_file and not arguments.input and _TREEBANK_SUFFIXES & {*Path(name).suffixes}
    sentences = _treebank(arguments) if has_trees or arguments.input == "trees" else _parsed(arguments, is_file)
    if arguments.flat:
        sentences = (replace(sentence, tree=sentence.tree and flattened(sentence.tree)) for sentence in sentences)
    suffix = Path(arguments.output or "").suffix.lower()
    if suffix in (".png", ".jpg", ".jpeg", ".pdf"):
        raise MvparseError("pictures are written as .svg, .html or text", arguments.output)
    with open_output(arguments.output) as output:
        for piece in _WRITERS.get(suffix, terminal.text_file)(sentences):
            output.write(piece.encode())
