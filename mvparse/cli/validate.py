"""Check dependency trees against a grammar. Exits with 1 if there are errors; warnings do not count."""

from __future__ import annotations

import argparse
from collections import Counter

from mvparse.cli import options
from mvparse.errors import MvparseError
from mvparse.formats.reading import read_sentences
from mvparse.grammar.grammar import load_grammar
from mvparse.grammar.punctuation import punctuation_faults
from mvparse.grammar.validation import faults


def add_arguments(parser: argparse.ArgumentParser) -> None:
    options.add_treebank_input(parser)
    options.add_reading(parser, can_skip=False)


def run(arguments: argparse.Namespace) -> int:
    grammar = load_grammar(arguments.grammar)
    options.require_files(arguments.files)
    counts: Counter[str] = Counter()

    def show(problem: MvparseError, kind: str = "error") -> None:
        counts[kind] += 1
        print(MvparseError(f"{kind}: {problem.cause}", problem.source, problem.line))

    for path in arguments.files:
        for sentence in read_sentences(path, arguments.input, arguments.encoding, show):
            counts["sentence"] += 1
            errors = faults(sentence, grammar)
            for fault in errors or punctuation_faults(sentence, grammar):
                show(sentence.error(fault.cause, sentence.words[fault.word]), "error" if errors else "warning")
    print(", ".join(f"{counts[kind]} {kind}{'s' * (counts[kind] != 1)}" for kind in ("sentence", "error", "warning")))
    return int(counts["error"] > 0)
