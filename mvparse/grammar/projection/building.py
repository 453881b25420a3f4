"""From dependencies to phrases: null elements for crossing arcs, projection chains, then the clean-up."""

from __future__ import annotations

import itertools
from collections import defaultdict
from dataclasses import dataclass, field

from mvparse.grammar.grammar import LEFT, RIGHT, Grammar
from mvparse.grammar.nulls import CROSSING_TRACE, with_null_elements
from mvparse.grammar.projection.tables import (
    CLAUSE,
    CLAUSE_COORDINATION,
    COMPLEMENTISER,
    COORDINATING,
    SISTER,
    Tables,
    tables_of,
)
from mvparse.trees.checks import checked_heads, dependents_of, top_down
from mvparse.trees.marks import with_marks
from mvparse.trees.phrase import Phrase, bare_category, number_spans
from mvparse.trees.sentence import BLANK, Sentence, Word

_RAISED_TRACE, _WH_TRACE = "*", "*T*"
#: A level of a projection chain. Each conjunct has one of its own, so the number tells them apart.
Level = tuple[int, int]


@dataclass(eq=False)
class _Node:
    word: Word
    place: int
    is_null: bool
    is_lifted: bool
    head: _Node | None = None
    dependents: list[_Node] = field(default_factory=list)
    #: Of a lifted word, its null element; of that, the word.
    twin: _Node | None = None
    phrase: Phrase = field(default_factory=lambda: Phrase(""))
    has_wh: bool = False

    @property
    def side(self) -> str:
        return LEFT if self.head and self.place < self.head.place else RIGHT


def project(sentence: Sentence, grammar: Grammar) -> Phrase:
    tables, heads = tables_of(grammar), checked_heads(sentence)
    governing = set(heads)
    words: list[Word] = []
    marks: dict[int, list[Phrase]] = defaultdict(list)
    places = {0: 0}
    for at, word in enumerate(sentence.words, 1):
        if word.head and word.relation not in tables.links.values():
            raise sentence.error(f"word {at} ({word.form}) has the link {word.relation}, which has no projection", word)
        if word.relation == tables.mark_relation and grammar.is_punctuation(word) and word.head and at not in governing:
            marks[len(words)].append(Phrase(word.tag, form=word.form))
        else:
            words.append(word)
            places[at] = len(words)
    tokens = with_null_elements([places[word.head or 0] for word in words])
    nodes = [_Node(words[token.word], at, token.is_null, token.is_lifted) for at, token in enumerate(tokens)]
    real = {token.word: node for token, node in zip(tokens, nodes, strict=True) if not token.is_null}
    for token, node in zip(tokens, nodes, strict=True):
        if token.head:
            node.head = nodes[token.head - 1]
            node.head.dependents.append(node)
        if token.is_null:
            node.twin, real[token.word].twin = real[token.word], node
    order = [nodes[at - 1] for at in top_down(dependents_of([token.head for token in tokens]))]
    builder = _Builder(tables)
    for node in reversed(order):
        if not node.is_null:
            builder.build(node)
    return with_marks(builder.finished(order[0].phrase), marks)


class _Builder:
    def __init__(self, tables: Tables) -> None:
        self.tables = tables
        #: Each moved node, its trace, and the trace's kind.
        self.chains: list[tuple[_Node, Phrase, str]] = []
        #: The phrase or trace that bears each dependent's function tag, which waits until all categories are known.
        self.links: dict[_Node, Phrase] = {}

    def build(self, node: _Node) -> None:
        """Attach the dependents to the word's projection chain, from the bottom up."""
        tables, word = self.tables, node.word
        is_wh = (word.form if word.lemma == BLANK else word.lemma).lower() in tables.wh_lemmas
        is_wh = is_wh and word.tag != tables.conjunction
        category = tables.grammar.projection(word.tag)
        carried = any(other.has_wh and other.word.relation not in tables.relative for other in node.dependents)
        node.has_wh = is_wh or carried
        layers = self._layers(node)
        links = {other.word.relation for other in node.dependents if other.side == RIGHT}
        if word.tag == tables.conjunction and links & tables.subordinating:
            category = tables.subordinate
        if category == tables.verb_phrase and (self._is_clause(node) or max(layers, default=(0, 0))[0] > CLAUSE):
            layers.setdefault((CLAUSE, 0), [])
        if word.relation in tables.relative and node.head:
            layers.setdefault((COMPLEMENTISER, 0), [])
        layers.setdefault((SISTER, 0), [])
        phrase = Phrase(word.tag, form=word.form)
        for level in sorted(layers):
            phrase = self._layer(phrase, node, level, layers[level], category)
            phrase.category += f"-{tables.wh}" if is_wh and level[0] == SISTER else ""
            category = bare_category(phrase.category)
        node.phrase = phrase

    def _is_clause(self, node: _Node) -> bool:
        """Whether a verb phrase stands where a clause must, though it may have no subject."""
        tables, link = self.tables, node.word.relation
        if node.head is None or link in tables.subordinating | tables.relative:
            return True
        if link == tables.conjunct_link:
            node = node.head
        return node.head is None or tables.level(node.word.relation, RIGHT) == CLAUSE_COORDINATION

    def _layers(self, node: _Node) -> dict[Level, list[tuple[_Node, Phrase]]]:
        """What stands at each level. A dependent that would attach below a nearer one moves up and leaves `*`."""
        tables = self.tables
        own = {other: tables.level(other.word.relation, other.side) for other in node.dependents}
        levels = {other: (kind, other.place if kind in COORDINATING else 0) for other, kind in own.items()}
        for other in node.dependents:
            if other.is_lifted and not other.is_null:
                levels[other] = (SISTER, 0)
        reached = self._raised(node, levels)
        for other in node.dependents:  # a lifted phrase must c-command its null element
            if other.is_lifted and not other.is_null:
                holder = other.twin
                while holder and holder.head is not node:
                    holder = holder.head
                levels[other] = reached[holder] if holder else levels[other]
        reached = self._raised(node, levels)
        first = next((other for other in node.dependents if not other.is_null), None)
        if first and first.side == LEFT and first.has_wh and node.word.relation in tables.relative and node.head:
            reached[first] = (COMPLEMENTISER, 0)
        layers: dict[Level, list[tuple[_Node, Phrase]]] = defaultdict(list)
        for other in node.dependents:
            if not other.is_null:
                layers[reached[other]].append((other, other.phrase))
            if other.is_null or (reached[other] != levels[other] and not other.is_lifted):
                kind = _WH_TRACE if reached[other][0] == COMPLEMENTISER else _RAISED_TRACE
                trace = Phrase("", (Phrase(""),))
                self.chains.append((other.twin, trace, CROSSING_TRACE) if other.twin else (other, trace, kind))
                layers[levels[other]].append((other, trace))
                self.links[other] = trace
            elif not other.is_lifted:
                self.links[other] = other.phrase
        return layers

    @staticmethod
    def _raised(node: _Node, levels: dict[_Node, Level]) -> dict[_Node, Level]:
        reached = dict(levels)
        for side, way in ((LEFT, -1), (RIGHT, 1)):
            outward = [other for other in node.dependents[::way] if other.side == side and not other.is_null]
            reached |= dict(zip(outward, itertools.accumulate((levels[other] for other in outward), max), strict=True))
        return reached

    def _layer(self, head: Phrase, node: _Node, level: Level, parts: list[tuple[_Node, Phrase]], below: str) -> Phrase:
        tables, kind = self.tables, level[0]
        left = [phrase for other, phrase in parts if other.side == LEFT]
        right = [phrase for other, phrase in parts if other.side == RIGHT]
        category = {CLAUSE: tables.clause, COMPLEMENTISER: tables.subordinate}.get(kind, below)
        if kind == CLAUSE and below != tables.verb_phrase:
            head.category += f"-{tables.predicate}"
        if kind in COORDINATING:
            conjunct, phrase = next(part for part in parts if part[0].place == level[1])
            tag = tables.tag(conjunct.word.relation, RIGHT)
            category += f"-{tag}"
            if phrase is conjunct.phrase:
                at = next(index for index, other in enumerate(right) if other is phrase)
                right[at : at + 1] = self._merged(conjunct, tag)
        return Phrase(category, (*left, head, *right), head=len(left))

    def _merged(self, conjunct: _Node, tag: str) -> list[Phrase]:
        """A chain of conjuncts and conjunctions, each the dependent of the one before, becomes one flat phrase."""
        tables, parts = self.tables, []
        only = conjunct.dependents[0] if len(conjunct.dependents) == 1 else None
        joins = only and (only.word.relation, only.side, only.is_lifted) == (tables.conjunct_link, RIGHT, False)
        if only and joins and conjunct.word.tag == tables.conjunction:
            parts.append(conjunct.phrase.children[0])
            conjunct = only
            del self.links[only]
        phrase = conjunct.phrase
        return [*parts, *(phrase.children if phrase.category.split("-")[1:] == [tag] else [phrase])]

    def finished(self, tree: Phrase) -> Phrase:
        """Write the function tags, and number the moved phrases from the left."""
        tables = self.tables
        order = {id(phrase): at for at, phrase in enumerate(tree.walk())}
        self.chains.sort(key=lambda chain: order[id(chain[0].phrase)])
        for index, (node, trace, kind) in enumerate(self.chains, 1):
            trace.category, trace.children[0].form = bare_category(node.phrase.category), f"{kind}-{index}"
            node.phrase.category += f"-{index}"
        for node, phrase in self.links.items():
            assert node.head
            link, level = node.word.relation, tables.level(node.word.relation, node.side)
            unspoken = tables.unspoken_link(node.head.word.tag, bare_category(phrase.category), node.side)
            if level in COORDINATING or link == unspoken:
                continue
            is_alone = len(phrase.children) == 1 and not phrase.children[0].children
            if phrase is node.phrase and is_alone and not tables.grammar.unary(node.word.tag, link):
                phrase.category = "-".join([node.word.tag, *phrase.category.split("-")[1:]])
                phrase.form, phrase.children = node.word.form, ()
            phrase.category += f"-{tables.tag(link, node.side)}"
        return number_spans(tree)
