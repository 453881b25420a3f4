"""Pairing the words of two analyses of one text by their characters, as the CoNLL 2018 shared task does."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from mvparse.trees.sentence import Sentence, Word


@dataclass(slots=True, eq=False)
class Placed:
    """A word, and its token's place in the text without white space."""

    word: Word
    sentence: int
    start: int
    end: int
    in_multiword: bool
    head: Placed | None = None


def place_words(sentences: Sequence[Sentence]) -> tuple[list[list[Placed]], str]:
    """Each sentence's words with their places, and the text that the places count in."""
    placed, pieces, offset = [], [], 0
    for number, sentence in enumerate(sentences):
        multiwords = sentence.multiword_tokens()
        row: list[Placed] = []
        while len(row) < len(sentence.words):
            count, form = multiwords.get(len(row), (1, sentence.words[len(row)].form))
            pieces.append("".join(form.split()))
            end = offset + len(pieces[-1])
            row += [
                Placed(word, number, offset, end, count > 1) for word in sentence.words[len(row) : len(row) + count]
            ]
            offset = end
        for entry in row:
            if entry.word.head and entry.word.head <= len(row):
                entry.head = row[entry.word.head - 1]
        placed.append(row)
    return placed, "".join(pieces)


def require_same_text(gold: str, system: str, words: Sequence[Placed], sentences: Sequence[Sentence]) -> None:
    """Refuse a system file with other characters, naming its first line that differs."""
    if gold != system:
        at = next(
            (i for i, (a, b) in enumerate(zip(gold, system, strict=False)) if a != b), min(len(gold), len(system))
        )
        culprit = next((word for word in words if word.end > at), words[-1])
        cause = f"the text differs from the gold file's: {system[at : at + 12]!r} where that has {gold[at : at + 12]!r}"
        raise sentences[culprit.sentence].error(cause, culprit.word)


def align(gold: Sequence[Placed], system: Sequence[Placed]) -> dict[Placed, Placed]:
    """System words to gold words: by equal spans, or by their forms inside overlapping multiword tokens."""
    pairs: dict[Placed, Placed] = {}
    g = s = 0
    while g < len(gold) and s < len(system):
        if gold[g].in_multiword or system[s].in_multiword:
            leader = gold[g] if gold[g].in_multiword else system[s]
            g += not gold[g].in_multiword and gold[g].start < leader.start
            s += not system[s].in_multiword and system[s].start < leader.start
            g_end, s_end = _multiword_region(gold, system, g, s, leader.end)
            pairs |= _common_subsequence(gold[g:g_end], system[s:s_end])
            g, s = g_end, s_end
        elif (gold[g].start, gold[g].end) == (system[s].start, system[s].end):
            pairs[system[s]] = gold[g]
            g, s = g + 1, s + 1
        elif gold[g].start <= system[s].start:
            g += 1
        else:
            s += 1
    return pairs


def _multiword_region(gold: Sequence[Placed], system: Sequence[Placed], g: int, s: int, end: int) -> tuple[int, int]:
    def inside(words: Sequence[Placed], index: int) -> bool:
        return index < len(words) and (
            words[index].start < end if words[index].in_multiword else words[index].end <= end
        )

    while inside(gold, g) or inside(system, s):
        if g < len(gold) and (s == len(system) or gold[g].start <= system[s].start):
            taken, g = gold[g], g + 1
        else:
            taken, s = system[s], s + 1
        if taken.in_multiword:
            end = max(end, taken.end)
    return g, s


def _common_subsequence(gold: Sequence[Placed], system: Sequence[Placed]) -> dict[Placed, Placed]:
    same = [[a.word.form.lower() == b.word.form.lower() for b in system] for a in gold]
    best = [[0] * (len(system) + 1) for _ in range(len(gold) + 1)]
    for g in reversed(range(len(gold))):
        for s in reversed(range(len(system))):
            best[g][s] = max(best[g + 1][s + 1] + same[g][s], best[g + 1][s], best[g][s + 1])
    pairs = {}
    g = s = 0
    while g < len(gold) and s < len(system):
        if same[g][s]:
            pairs[system[s]] = gold[g]
            g, s = g + 1, s + 1
        elif best[g][s] == best[g + 1][s]:
            g += 1
        else:
            s += 1
    return pairs
