"""From dependencies to phrases: each word projects as its supertag says, from the bottom up."""

from __future__ import annotations

from collections.abc import Callable

from mvparse.grammar.grammar import Grammar
from mvparse.grammar.penn.clauses import finish_clause, is_subject, project_verb
from mvparse.grammar.penn.nodes import Node, Tower, always, before_first, content
from mvparse.grammar.penn.phrases import own_left, project_modifier, project_noun, project_number, project_preposition
from mvparse.grammar.penn.supertags import guess_supertag
from mvparse.grammar.penn.tables import PARENTHETICAL, SUPERTAG_KEY, Tables, tables_of
from mvparse.trees.checks import checked_heads, dependents_of, top_down
from mvparse.trees.phrase import ROOT, Phrase, number_spans
from mvparse.trees.sentence import Sentence

_PROJECTIONS: dict[str, Callable[[Tower, Tables], None]] = {
    "P_VP": project_verb,
    "P_NP": project_noun,
    "P_PRENOM": project_noun,
    "P_WHNP": project_noun,
    "P_QP": project_number,
    "P_ADJP": project_modifier,
    "P_ADVP": project_modifier,
    "P_WHADVP": project_modifier,
    "P_PP": project_preposition,
    "P_WHPP": project_preposition,
}
_PLAIN = {"P_INTJ": "INTJ", "P_PRT": "PRT", "P_LST": "LST"}


def rebuild(sentence: Sentence, grammar: Grammar) -> Phrase:
    tables, heads = tables_of(grammar), checked_heads(sentence, projective=True)
    nodes = []
    for place, word in enumerate(sentence.words):
        given = next((item for item in word.misc.split("|") if item.startswith(SUPERTAG_KEY)), "")
        supertag = given.removeprefix(SUPERTAG_KEY)
        if given and supertag not in tables.supertags:
            raise sentence.error(f"word {place + 1} ({word.form}) has the unknown supertag {supertag[:20]}", word)
        nodes.append(Node(word.form, word.tag, word.relation, supertag, word.tag in tables.marks, place))
    dependents = dependents_of(heads)
    for at, (node, head) in enumerate(zip(nodes, heads, strict=True), 1):
        node.head = nodes[head - 1] if head else None
        node.left = [nodes[other - 1] for other in reversed(dependents[at]) if other < at]
        node.right = [nodes[other - 1] for other in dependents[at] if other > at]
    order = [nodes[at - 1] for at in top_down(dependents)]
    for node in order:
        node.supertag = node.supertag or guess_supertag(node, tables)
    for node in reversed(order):
        node.phrase = _project(node, tables)
    return number_spans(Phrase(ROOT, (order[0].phrase,)))


def _project(node: Node, tables: Tables) -> Phrase:
    tower = Tower(node)
    if node.supertag in _PROJECTIONS:
        _PROJECTIONS[node.supertag](tower, tables)
    elif node.supertag in _PLAIN or content(tower.left) or content(tower.right) or node.head is None:
        category = _PLAIN.get(node.supertag, "CONJP" if node.supertag == "P_CC" else "X")
        tower.wrap(category, own_left(tower), tower.before_conjuncts(), always)
    if node.supertag != "P_VP" and any(is_subject(other) or other.supertag == "P_COMP" for other in tower.left):
        _coordinate(tower)
        inside = before_first(tower.left, lambda other: other.supertag == "P_COMP")
        tower.wrap(
            "S" if any(map(is_subject, tower.left)) else "FRAG", content(tower.left[:inside]), content(tower.right)
        )
        finish_clause(tower, False, False, tables)
    _coordinate(tower)
    if node.label == PARENTHETICAL:
        if tower.phrase.children:
            tower.widen(content(tower.left), content(tower.right))
        tower.wrap("PRN", len(tower.left), len(tower.right))
    elif tower.phrase.children:
        tower.widen(len(tower.left), len(tower.right))
    elif tower.left or tower.right:
        tower.wrap("X", len(tower.left), len(tower.right))
    return tower.phrase


def _coordinate(tower: Tower) -> None:
    """Conjuncts of one category make that category, and unlike ones a UCP."""
    if conjuncts := tower.conjuncts():
        categories = {tower.phrase.category, *(other.phrase.category for other in conjuncts)}
        is_clause = all(category.startswith("S") for category in categories)
        alike = len(categories) == 1 and tower.phrase.children
        tower.wrap(tower.phrase.category if alike else "S" if is_clause else "UCP", 0, content(tower.right))
