"""Prepare dependency-to-string translation: `mt extract` writes head-dependents rules."""

from __future__ import annotations

import argparse
import sqlite3
import tempfile
from contextlib import closing
from pathlib import Path

from tqdm import tqdm

from mvparse.cli import options
from mvparse.cli.messages import open_output, tell
from mvparse.errors import MvparseError
from mvparse.grammar.conversion import add_phrases
from mvparse.grammar.grammar import load_grammar
from mvparse.mt.bitext import read_pairs
from mvparse.mt.fragments import Fragments
from mvparse.mt.rules import Extractor
from mvparse.mt.table import RuleTable
from mvparse.text.decoding import STDIN


def add_arguments(parser: argparse.ArgumentParser) -> None:
    steps = parser.add_subparsers(dest="step", required=True, metavar="STEP")
    summary = "Write the head-dependents rules of Xie, Mi and Liu (2011), with their counts and scores."
    extract = steps.add_parser("extract", help=summary, description=summary, allow_abbrev=False)
    extract.add_argument("source", metavar="SOURCE", help="parsed; best in --format inline, which keeps empty lines")
    extract.add_argument("target", metavar="TARGET", help="a tokenised sentence a line")
    extract.add_argument("alignment", metavar="ALIGNMENT", help="source-target links, as in 0-0 1-2")
    extract.add_argument("-o", "--output", metavar="OUT", help="default: standard output")
    extract.add_argument("--unaligned", type=int, choices=range(6), default=1, help="words to extend over at each edge")
    extract.add_argument("--categories", action="store_true", help="constrain variables by phrase category, not tag")
    extract.add_argument("--phrases", action="store_true", help="bracket the runs of siblings that form a phrase")
    extract.add_argument("--grammar", default="pmt", metavar="NAME|YAML", help="the source's (default: pmt)")
    extract.add_argument("--temp-dir", type=Path, metavar="DIR", help="where to count (default: the system's)")
    extract.add_argument("--encoding", help="the source's encoding (default: detected)")


def run(arguments: argparse.Namespace) -> None:
    grammar = load_grammar(arguments.grammar)
    paths = [arguments.source, arguments.target, arguments.alignment]
    options.require_files(paths)
    if paths.count(STDIN) > 1:
        raise MvparseError("only one of the three files can be standard input")
    if arguments.temp_dir and not arguments.temp_dir.is_dir():
        raise MvparseError("no such folder", arguments.temp_dir)
    pairs = rules = 0
    with open_output(arguments.output) as output, tempfile.TemporaryDirectory(dir=arguments.temp_dir) as folder:
        try:
            with closing(RuleTable(Path(folder))) as table:
                for pair in tqdm(
                    read_pairs(arguments.source, arguments.target, arguments.alignment, arguments.encoding),
                    unit=" pairs",
                    disable=None,
                    leave=False,
                ):
                    pairs += 1
                    if not (pair.source.words and pair.target):
                        continue
                    if (arguments.categories or arguments.phrases) and pair.source.tree is None:
                        add_phrases(pair.source, grammar)
                    fragments = Fragments(pair.source, grammar, arguments.categories, arguments.phrases)
                    table.add(pair, Extractor(pair, fragments, arguments.unaligned).rules())
                for line in table.lines():
                    output.write(line.encode())
                    rules += 1
        except sqlite3.OperationalError as error:
            raise MvparseError(
                f"cannot count here ({error}); choose another --temp-dir", Path(folder).parent
            ) from error
    tell(f"{rules:,} rules from {pairs:,} sentence pairs")
