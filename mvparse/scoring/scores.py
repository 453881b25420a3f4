"""Word, tag, attachment and bracket scores of one analysis of a text against another."""

from __future__ import annotations

from bisect import bisect_right
from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Sequence
from itertools import accumulate
from typing import Any

from mvparse.errors import MvparseError
from mvparse.grammar.grammar import Grammar
from mvparse.scoring.alignment import Placed, align, place_words, require_same_text
from mvparse.scoring.counts import Counts
from mvparse.trees.phrase import ROOT, bare_category
from mvparse.trees.sentence import BLANK, Sentence

SHORT_SENTENCE = 40
METRICS = (
    "Sentences",
    "Words",
    "Tags",
    "UPOS",
    "UAS",
    "LAS",
    "UAS+punct",
    "LAS+punct",
    "Brackets",
    "NML+JJP",
    "Other brackets",
)
Scores = dict[str, Counts]


def score_sentences(gold: Sequence[Sentence], system: Sequence[Sentence], grammar: Grammar) -> list[Scores]:
    """The counts of each gold sentence. A system word or phrase counts in the gold sentence where it starts."""
    if not gold or not system:
        raise MvparseError(f"the {'system' if gold else 'gold'} file has no sentences to score")
    gold_rows, gold_text = place_words(gold)
    system_rows, system_text = place_words(system)
    gold_words, system_words = ([word for row in rows for word in row] for rows in (gold_rows, system_rows))
    require_same_text(gold_text, system_text, system_words, system)
    pairs = align(gold_words, system_words)
    starts = [row[0].start for row in gold_rows]
    tallies: list[dict[str, list[int]]] = [defaultdict(lambda: [0, 0, 0]) for _ in gold]

    def count(metric: str, offset: int, correct: int = 0, in_gold: int = 0, in_system: int = 0) -> None:
        tally = tallies[bisect_right(starts, offset) - 1][metric]
        tally[:] = tally[0] + correct, tally[1] + in_gold, tally[2] + in_system

    for word in gold_words:
        for metric, _ in _judgements(word, None, pairs, grammar):
            count(metric, word.start, in_gold=1)
    for word in system_words:
        for metric, correct in _judgements(word, pairs.get(word), pairs, grammar):
            count(metric, word.start, correct, in_system=1)
    wanted, found = ({(row[0].start, row[-1].end) for row in rows} for rows in (gold_rows, system_rows))
    for edges in wanted | found:
        count("Sentences", edges[0], edges in wanted and edges in found, edges in wanted, edges in found)
    conventions = grammar.definition.get("scoring", {})
    places = _bracket_places(gold_words, len(gold_text), conventions.get("ignored_tags", ()))
    expected, given = (
        _brackets(gold, gold_rows, places, conventions),
        _brackets(system, system_rows, places, conventions),
    )
    for bracket in expected.keys() | given.keys():
        metrics = ["Brackets"]
        if "apart" in conventions:
            metrics.append("NML+JJP" if bracket[0] in conventions["apart"] else "Other brackets")
        for metric in metrics:
            offset = bisect_right(places, bracket[1]) - 1
            count(metric, offset, min(expected[bracket], given[bracket]), expected[bracket], given[bracket])
    return [{metric: Counts(*tally) for metric, tally in sentence.items()} for sentence in tallies]


def total(sentences: Sequence[Scores], most_words: int | None = None) -> Scores:
    """The sums, for each metric that both files have data for."""
    kept = [scores for scores in sentences if most_words is None or scores["Words"].gold <= most_words]
    sums = {metric: sum((scores.get(metric, Counts()) for scores in kept), Counts()) for metric in METRICS}
    return {metric: counts for metric, counts in sums.items() if _has_data(metric, sums)}


def _has_data(metric: str, sums: Scores) -> bool:
    if metric in ("NML+JJP", "Other brackets"):  # finding none of them is a result
        return bool(sums["NML+JJP"].gold + sums["NML+JJP"].system and _has_data("Brackets", sums))
    return bool(sums[metric].gold and sums[metric].system)


def _judgements(
    placed: Placed, partner: Placed | None, pairs: dict[Placed, Placed], grammar: Grammar
) -> Iterator[tuple[str, bool]]:
    """The metrics that a word counts in, and whether its gold partner makes it right."""
    word = placed.word
    gold = partner.word if partner else None
    yield "Words", gold is not None
    if word.tag != BLANK:
        yield "Tags", gold is not None and gold.tag == word.tag
    if word.upos != BLANK:
        yield "UPOS", gold is not None and gold.upos == word.upos
    if word.head is None:
        return
    attached = labelled = False
    if partner and partner.word.head is not None:
        attached = partner.head is None if placed.head is None else pairs.get(placed.head, placed) is partner.head
        labelled = attached and word.relation.partition(":")[0] == partner.word.relation.partition(":")[0]
    yield from (("UAS+punct", attached), ("LAS+punct", labelled))
    if not grammar.is_punctuation(gold or word):
        yield from (("UAS", attached), ("LAS", labelled))


def _bracket_places(gold: Sequence[Placed], size: int, ignored_tags: Collection[str]) -> list[int]:
    """For each offset, the characters before it that count: a bracket's edge may move over the others."""
    counted = [1] * size
    for placed in gold:
        if placed.word.tag in ignored_tags:
            counted[placed.start : placed.end] = [0] * (placed.end - placed.start)
    return [0, *accumulate(counted)]


def _brackets(
    sentences: Sequence[Sentence], rows: list[list[Placed]], places: list[int], conventions: dict[str, Any]
) -> Counter[tuple[str, int, int]]:
    same = conventions.get("same_categories", {})
    brackets: Counter[tuple[str, int, int]] = Counter()
    for sentence, row in zip(sentences, rows, strict=True):
        for node in sentence.tree.walk() if sentence.tree else ():
            if node.children and node.category != ROOT and node.start < node.end:
                category, start, end = bare_category(node.category), row[node.start].start, row[node.end - 1].end
                if places[start] < places[end]:
                    brackets[same.get(category, category), places[start], places[end]] += 1
    return brackets
