"""The head-dependents rules and head rules of one sentence pair (Xie, Mi and Liu 2011)."""

from __future__ import annotations

import itertools
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from mvparse.mt.bitext import Pair
from mvparse.mt.fragments import Fragments, Pattern
from mvparse.trees.phrase import escape

#: First and last target word, both included.
Span = tuple[int, int]


class Rule(NamedTuple):
    source: str
    target: str
    #: `i-j` links between the two sides' items, from 0. Phrase brackets are not items.
    links: str
    #: The source word that heads the rule here, and the target words that it accounts for.
    head: int
    span: Span


def _closure(spans: Sequence[Span]) -> Span | None:
    return (min(first for first, _ in spans), max(last for _, last in spans)) if spans else None


class Extractor:
    def __init__(self, pair: Pair, fragments: Fragments, most_unaligned: int = 1) -> None:
        self.fragments, self.most_unaligned = fragments, most_unaligned
        self.target = [escape(word) for word in pair.target]
        self.targets_of: list[list[int]] = [[] for _ in pair.source.words]
        self.sources_of: list[list[int]] = [[] for _ in pair.target]
        for source, target in pair.links:
            self.targets_of[source].append(target)
            self.sources_of[target].append(source)
        #: Each word's head span, closed, if it has one and it is consistent: no other word is aligned into it.
        self.head_spans = [self._head_span(word) for word in range(len(pair.source.words))]
        self.dependency_spans = list(self.head_spans)
        #: Depth-first numbers, by which a word's subtree is a range.
        self._sizes, self._numbers = [1] * len(self.head_spans), [0] * len(self.head_spans)
        for word in fragments.bottom_up:
            below = fragments.dependents[word]
            self.dependency_spans[word] = _closure([s for w in (word, *below) if (s := self.dependency_spans[w])])
            self._sizes[word] += sum(self._sizes[other] for other in below)
        for word in reversed(fragments.bottom_up):
            number = self._numbers[word] + 1
            for other in fragments.dependents[word]:
                self._numbers[other], number = number, number + self._sizes[other]

    def _head_span(self, word: int) -> Span | None:
        span = _closure([(target, target) for target in self.targets_of[word]])
        others = span and any(s != word for at in range(span[0], span[1] + 1) for s in self.sources_of[at])
        return None if others else span

    def rules(self) -> Iterator[Rule]:
        for word, span in enumerate(self.head_spans):
            if span:
                yield from self._extended(Pattern(self.fragments.forms[word], [word], {}), word, {word: span}, span)
            if self.fragments.dependents[word] and span:
                yield from self._fragment_rules(word, span)

    def _fragment_rules(self, head: int, head_span: Span) -> Iterator[Rule]:
        dependents = self.fragments.dependents[head]
        spans = {head: head_span} | {word: span for word in dependents if (span := self.dependency_spans[word])}
        ordered = sorted(spans.values())
        if any(before[1] >= after[0] for before, after in itertools.pairwise(ordered)):
            return
        # What a word outside the subtree translates cannot be written into the rule as if it were the fragment's.
        between = (at for before, after in itertools.pairwise(ordered) for at in range(before[1] + 1, after[0]))
        first = self._numbers[head]
        if any(not 0 <= self._numbers[s] - first < self._sizes[head] for at in between for s in self.sources_of[at]):
            return
        for pattern in self.fragments.patterns(head, frozenset(dependents) - spans.keys()):
            yield from self._extended(pattern, head, spans, (ordered[0][0], ordered[-1][1]))

    def _extended(self, pattern: Pattern, head: int, spans: dict[int, Span], whole: Span) -> Iterator[Rule]:
        """The rule, and its variants that take in unaligned target words at either edge."""
        places = {word: index for index, word in enumerate(pattern.words)}
        variables = {spans[word][0]: word for word in pattern.variables if word in spans}
        items: list[str] = []
        links: list[tuple[int, int]] = []
        at = whole[0]
        while at <= whole[1]:
            if (word := variables.get(at)) is None:
                links += [
                    (places[s], len(items)) for s in self.sources_of[at] if s in places and s not in pattern.variables
                ]
                items.append(self.target[at])
                at += 1
            else:
                links.append((places[word], len(items)))
                items.append(f"[x{pattern.variables[word]}]")
                at = spans[word][1] + 1
        for left, right in itertools.product(self._reach(whole[0], -1), self._reach(whole[1], 1)):
            span = whole[0] - left, whole[1] + right
            target = " ".join([*self.target[span[0] : whole[0]], *items, *self.target[whole[1] + 1 : span[1] + 1]])
            yield Rule(pattern.text, target, " ".join(f"{i}-{j + left}" for i, j in sorted(links)), head, span)

    def _reach(self, edge: int, way: int) -> range:
        count = 0
        while count < self.most_unaligned and 0 <= (at := edge + way * (count + 1)) < len(self.target):
            if self.sources_of[at]:
                break
            count += 1
        return range(count + 1)
