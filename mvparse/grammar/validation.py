"""What is wrong with a sentence under a grammar."""

from __future__ import annotations

from collections.abc import Iterator

from mvparse.grammar.grammar import LEFT, RIGHT, Grammar
from mvparse.trees.checks import Fault, crossing_faults, tree_faults
from mvparse.trees.sentence import Sentence


def unknown_labels(sentence: Sentence, grammar: Grammar) -> Iterator[Fault]:
    for index, word in enumerate(sentence.words):
        if word.head is not None and grammar.base_relation(word.relation) not in grammar.relations:
            cause = f"word {index + 1} ({word.form}) has the unknown label {word.relation}"
            yield Fault(index, f"{cause}, which the {grammar.name} grammar lacks (see --grammar)")


def misplaced_labels(sentence: Sentence, grammar: Grammar) -> Iterator[Fault]:
    for index, word in enumerate(sentence.words):
        relation, name = grammar.base_relation(word.relation), f"word {index + 1} ({word.form})"
        if word.head is None or word.head == index + 1 or relation not in grammar.relations:
            continue
        side = LEFT if index + 1 < word.head else RIGHT
        if word.head == 0 and relation != grammar.root_relation:
            yield Fault(index, f"{name} is a root, so its label must be {grammar.root_relation}, not {word.relation}")
        elif word.head and relation == grammar.root_relation:
            yield Fault(index, f"{name} has the root's label {relation}, but its head is {word.head}")
        elif word.head and not grammar.lists(relation, side):
            yield Fault(index, f"{name} is on the wrong side: {word.relation} never stands {side} of its head")


def faults(sentence: Sentence, grammar: Grammar) -> list[Fault]:
    found = list(tree_faults(sentence))
    heads = [word.head for word in sentence.words if word.head is not None and word.head <= len(sentence.words)]
    if len(heads) == len(sentence.words) and not grammar.allows_crossing:
        found += crossing_faults(heads)
    return sorted([*found, *unknown_labels(sentence, grammar), *misplaced_labels(sentence, grammar)])
