"""Bracket scores sentence by sentence, as Sekine and Collins's EVALB counts them under a parameter file."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field

from mvparse.errors import MvparseError
from mvparse.scoring.counts import Counts
from mvparse.text.decoding import Line
from mvparse.trees.phrase import ROOT, Phrase, bare_category


@dataclass
class Parameters:
    cutoff: int = 40
    labelled: bool = True
    deleted: set[str] = field(default_factory=lambda: {ROOT, ""})
    deleted_for_length: set[str] = field(default_factory=set)
    same_labels: dict[str, str] = field(default_factory=dict)
    same_words: dict[str, str] = field(default_factory=dict)


def read_parameters(lines: Iterable[Line], source: str) -> Parameters:
    found = Parameters()
    for number, text in lines:
        match text.split():
            case [] | ["DEBUG" | "MAX_ERROR", _]:
                pass
            case [first, *_] if first.startswith("#"):
                pass
            case ["CUTOFF_LEN", value] if re.fullmatch("[0-9]+", value):
                found.cutoff = int(value)
            case ["LABELED", "0" | "1" as value]:
                found.labelled = value == "1"
            case ["DELETE_LABEL", label]:
                found.deleted.add(label)
            case ["DELETE_LABEL_FOR_LENGTH", label]:
                found.deleted_for_length.add(label)
            case ["EQ_LABEL" | "EQ_WORD" as kind, first, second]:
                same = found.same_labels if kind == "EQ_LABEL" else found.same_words
                same[second] = same.get(first, first)
            case _:
                raise MvparseError(f"not an EVALB parameter: {text.strip()[:40]!r}", source, number)
    return found


def _read(tree: Phrase, parameters: Parameters) -> tuple[list[str], list[str], Counter[tuple[str, int, int]]]:
    """The words, tags and brackets that count."""
    words: list[str] = []
    tags: list[str] = []
    brackets: Counter[tuple[str, int, int]] = Counter()

    def visit(node: Phrase, starts: list[int]) -> int:
        start, label = starts[0] if starts else len(words), bare_category(node.category) if starts else node.category
        if label not in parameters.deleted:
            label = parameters.same_labels.get(label, label)
            if not starts:
                words.append(parameters.same_words.get(node.form, node.form))
                tags.append(label)
            elif start < len(words):
                brackets[label if parameters.labelled else "", start, len(words)] += 1
        return start

    tree.fold(visit)
    return words, tags, brackets


def score_trees(gold: Phrase, system: Phrase | None, parameters: Parameters) -> dict[str, Counts] | None:
    """None where EVALB leaves the sentence out: there is no system tree, or its words differ."""
    if system is None:
        return None
    (gold_words, gold_tags, wanted), (words, tags, found) = _read(gold, parameters), _read(system, parameters)
    if gold_words != words:
        return None
    return {
        "Tags": Counts(sum(a == b for a, b in zip(gold_tags, tags, strict=True)), len(tags), len(tags)),
        "Brackets": Counts((wanted & found).total(), wanted.total(), found.total()),
    }


def is_short(gold: Phrase, parameters: Parameters) -> bool:
    return sum(leaf.category not in parameters.deleted_for_length for leaf in gold.leaves()) <= parameters.cutoff
