"""Score a parsed file, or a model, against gold trees."""

from __future__ import annotations

import argparse
import itertools
import json

from mvparse.cli import options
from mvparse.cli.messages import warn
from mvparse.errors import MvparseError
from mvparse.formats.reading import read_sentences
from mvparse.grammar.conversion import complete_views, guess_grammar
from mvparse.grammar.grammar import Grammar, load_grammar
from mvparse.scoring import evalb
from mvparse.scoring.counts import Counts
from mvparse.scoring.scores import SHORT_SENTENCE, Scores, score_sentences, total
from mvparse.text.decoding import read_lines
from mvparse.trees.phrase import ROOT, Phrase
from mvparse.trees.sentence import Sentence


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("gold", metavar="GOLD")
    parser.add_argument("system", metavar="SYSTEM", nargs="?", help="a parsed file; or give --model")
    parser.add_argument(
        "--input",
        choices=("raw", "lines", "words", "tagged"),
        help="with --model: how much of GOLD the model is given (default: words)",
    )
    parser.add_argument("--grammar", metavar="NAME|YAML", help="default: the model's, or the one that fits GOLD")
    parser.add_argument("--evalb", metavar="PRM", help="score brackets as EVALB does with this parameter file")
    parser.add_argument("--json", action="store_true", help="print the scores as JSON")
    options.add_reading(parser, can_skip=False)
    options.add_model(parser)


def _complete(sentences: list[Sentence], grammar: Grammar) -> None:
    """Derive the view that a sentence lacks. One that has no derivation is still scored on what it has."""
    failures = []
    for sentence in sentences:
        if sentence.tree is None or (grammar.learns_categories and sentence.words[0].head is None):
            try:
                complete_views(sentence, grammar)
            except MvparseError as error:
                failures.append(error)
    if failures:
        warn(f"{len(failures)} of {len(sentences)} sentences have no second view to score; the first: {failures[0]}")


def _by_evalb(gold: list[Sentence], system: list[Sentence], arguments: argparse.Namespace) -> dict[str, Scores]:
    parameters = evalb.read_parameters(read_lines(arguments.evalb), arguments.evalb)
    # EVALB pairs trees by line: a line may hold a sentence in pieces, or be blank where the parser gave up.
    by_line = [sentence.line for sentence in gold] == list(range(1, len(gold) + 1)) and len(gold) != len(system)
    lines = itertools.groupby((sentence for sentence in system if sentence.tree), lambda sentence: sentence.line)
    trees = {line: Phrase(ROOT, tuple(s.tree for s in pieces if s.tree)) for line, pieces in lines}
    if len(gold) != len(system) and not (by_line and max(trees, default=0) <= len(gold)):
        raise MvparseError(f"{len(system)} trees, but the gold file has {len(gold)}", arguments.system)
    columns: dict[str, Scores] = {"all": {}, f"<={parameters.cutoff}": {}}
    for index, sentence in enumerate(gold):
        found = trees.get(sentence.line) if by_line else system[index].tree
        scores = sentence.tree and evalb.score_trees(sentence.tree, found, parameters)
        if not sentence.tree or not scores:
            warn(sentence.error("left out, because the system has no tree of the same words"))
            continue
        for sums in list(columns.values())[: 1 + evalb.is_short(sentence.tree, parameters)]:
            sums.update({metric: sums.get(metric, Counts()) + counts for metric, counts in scores.items()})
    return columns


def format_table(columns: dict[str, Scores]) -> str:
    names = ["all sentences" if name == "all" else f"{name} words" for name in columns]
    lines = [" " * 14 + "".join(f"{name:>24}" for name in names), " " * 14 + f"{'P':>10}{'R':>7}{'F1':>7}" * len(names)]
    for metric in columns["all"]:
        cells = [scores.get(metric) for scores in columns.values()]
        row = "".join(f"{c.precision:10.2f}{c.recall:7.2f}{c.f1:7.2f}" if c else " " * 24 for c in cells)
        lines.append(f"{metric:14}{row}")
    return "\n".join(lines)


def run(arguments: argparse.Namespace) -> None:
    if (arguments.system is None) == (arguments.model is None):
        raise MvparseError("give either a SYSTEM file or --model (the shipped one is --model zh)")
    if arguments.input and arguments.system:
        raise MvparseError("--input goes with --model; the formats of GOLD and SYSTEM are detected")
    gold = [sentence for sentence in read_sentences(arguments.gold, None, arguments.encoding) if sentence.words]
    if not gold:
        raise MvparseError("no sentences to score against", arguments.gold)
    if arguments.model:
        from mvparse.corpora.worker import Worker
        from mvparse.training.assessment import reparse

        job = options.model_job(arguments)
        engine = Worker(job).engine
        grammar = load_grammar(arguments.grammar) if arguments.grammar else engine.network.blueprint.grammar
        _complete(gold, grammar)
        system = reparse(engine, gold, arguments.input or "words", job.options)
    else:
        grammar = load_grammar(arguments.grammar) if arguments.grammar else guess_grammar(gold)
        system = list(read_sentences(arguments.system, None, arguments.encoding))
        if not any(sentence.words for sentence in system):
            raise MvparseError("no sentences to score", arguments.system)
        for sentences in (gold, system):
            _complete([s for s in sentences if s.words and not (arguments.evalb and s.tree)], grammar)
    if arguments.evalb:
        columns = _by_evalb(gold, system, arguments)
    else:
        scores = score_sentences(gold, [sentence for sentence in system if sentence.words], grammar)
        columns = {"all": total(scores), f"<={SHORT_SENTENCE}": total(scores, SHORT_SENTENCE)}
    if not arguments.json:
        print(format_table(columns))
        return
    figures = {
        name: {metric: {"precision": c.precision, "recall": c.recall, "f1": c.f1} for metric, c in sums.items()}
        for name, sums in columns.items()
    }
    print(json.dumps(figures, indent=1))
