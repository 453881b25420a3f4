"""A verb's projections: a VP for it and for each auxiliary, then S, SINV or SQ, then SBAR or SBARQ."""

from __future__ import annotations

from functools import partial

from mvparse.grammar.penn.nodes import Node, Tower, before_first, content, through_last
from mvparse.grammar.penn.tables import CONJUNCT, NOMINALS, OBJECT, PARENTHETICAL, SUBJECT, Tables
from mvparse.trees.phrase import Phrase

_FINITE = ("VBD", "VBP", "VBZ", "MD")


def is_subject(node: Node) -> bool:
    return node.label == SUBJECT


def _is_auxiliary(node: Node) -> bool:
    return node.supertag == "P_AUX"


def _is_wh(node: Node) -> bool:
    return node.phrase.category.startswith("WH") and not is_subject(node)


def opens_clause(node: Node) -> bool:
    return node.supertag == "P_COMP" or _is_wh(node)


def _form(tag: str) -> str:
    return "finite" if tag in _FINITE else tag


def _first_verb(phrase: Phrase) -> str:
    while not (tags := [c.category for c in phrase.children if c.category.startswith(("VB", "MD", "TO"))]):
        if not phrase.children:
            return phrase.category
        phrase = phrase.children[phrase.head]
    return tags[0]


def project_verb(tower: Tower, tables: Tables) -> None:
    node = tower.node
    question = any(other.form == "?" for other in node.right)
    is_negation = partial(_is_negation, tables)
    subject = before_first(tower.left, is_subject)
    has_subject = subject < len(tower.left)
    opened = any(map(opens_clause, tower.left))
    if not has_subject and any(map(is_subject, tower.right)):
        _inverted(tower, question or opened, tables)
        return
    inside = before_first(tower.left, lambda other: is_subject(other) or opens_clause(other))
    auxiliaries = [other for other in tower.left[:inside] if _is_auxiliary(other)]
    top = (auxiliaries or [node])[-1]
    fronted = any(map(_is_auxiliary, tower.left[subject:]))
    is_clause = has_subject or opened or _stands_as_clause(node, top)
    _verb_phrases(tower, auxiliaries, inside if not is_clause else 0, tables)
    if not is_clause:
        return
    category = "SQ" if fronted and (question or opened) else "SINV" if fronted else "S"
    is_direct = opened and (fronted or (question and node.head is None)) and any(map(_is_wh, tower.left))
    left = before_first(tower.left, opens_clause)
    left = left if opened else content(tower.left)
    tower.wrap("SQ" if is_direct else category, left, tower.before_conjuncts(), is_negation)
    finish_clause(tower, is_direct, _lacks_complementiser(node, top, has_subject), tables)


def _is_negation(tables: Tables, node: Node) -> bool:
    return node.word in tables.words["negations"]


def _verb_phrases(tower: Tower, auxiliaries: list[Node], inside: int, tables: Tables) -> None:
    """Conjuncts that are verb phrases join at the level whose verb has their form, and share the auxiliaries above."""
    is_negation = partial(_is_negation, tables)
    node, conjuncts = tower.node, tower.conjuncts()
    verbs = [node, *auxiliaries]
    # An adverb goes with the auxiliary before it, except in a split infinitive.
    split = auxiliaries and auxiliaries[0].tag == "TO"
    left = before_first(tower.left, _is_auxiliary) if split else 0 if auxiliaries else content(tower.left[:inside])
    if (
        conjuncts
        and all(other.is_alone and other.supertag == "P_VP" for other in conjuncts)
        and not tower.before_conjuncts()
    ):
        tower.wrap("VP", left, content(tower.right), lambda other: other.label == CONJUNCT or is_negation(other))
    else:
        tower.wrap("VP", left, tower.before_conjuncts(), is_negation)
    for level, verb in enumerate(verbs):
        if level:
            tower.wrap("VP", tower.left.index(verb) + 1, 0, is_negation)
        above = {_form(other.tag) for other in verbs[level + 1 :]}
        joining = 0
        for count, other in enumerate(tower.right, 1):
            if other.label == CONJUNCT:
                form = _form(_first_verb(other.phrase))
                if other.phrase.category != "VP" or (form != _form(verb.tag) and form in above):
                    break
                joining = count
        if joining:
            tower.wrap("VP", 0, content(tower.right) if joining == tower.through_conjuncts() else joining)


def _inverted(tower: Tower, question: bool, tables: Tables) -> None:
    """The subject follows the verb: `said Smith`, or `is it true?`."""
    left = before_first(tower.left, opens_clause)
    if question:
        tower.wrap("SQ", left, tower.before_conjuncts(), lambda other: other.word in tables.words["negations"])
    else:
        tower.wrap("VP", 0, content(tower.right[: before_first(tower.right, is_subject)]))
        while tower.left and _is_auxiliary(tower.left[0]):
            tower.wrap("VP", 1)
        tower.wrap("SINV", before_first(tower.left, opens_clause), tower.before_conjuncts())
    finish_clause(tower, question and any(map(_is_wh, tower.left)), False, tables)


def _stands_as_clause(node: Node, top: Node) -> bool:
    """For a verb with no subject: a conjunct and a reduced relative are only verb phrases."""
    if node.head is None:
        return True
    if node.label == CONJUNCT and node.head.supertag == "P_VP":
        return False
    role = node.role
    modifies_noun = role.head is not None and role.head.supertag in NOMINALS and role.label not in (OBJECT, SUBJECT)
    return not (modifies_noun and top.tag in ("VBN", "VBG", "VBD"))


def _lacks_complementiser(node: Node, top: Node, has_subject: bool) -> bool:
    """Whether the clause is an SBAR whose `that` or relative pronoun is left unsaid."""
    head = node.head
    if head is None or node.precedes_head or node.label in (CONJUNCT, PARENTHETICAL):
        return False
    before = head.right[: head.right.index(node)]
    if any(other.tag in ("``", ":") for other in (*before[-1:], *node.left[-1:])):
        return False
    if has_subject and top.tag in _FINITE:
        return head.supertag != "P_PP" and (node.label == OBJECT or head.supertag != "P_VP")
    return top.tag == "TO" and head.supertag in NOMINALS and node.label != OBJECT


def finish_clause(tower: Tower, is_question: bool, is_subordinate: bool, tables: Tables) -> None:
    """Coordinate clauses, under the complementiser or over it, as the conjuncts have their own or not."""
    conjuncts = tower.conjuncts()
    if conjuncts and all(other.phrase.category in ("S", "SINV", "SQ", "VP") for other in conjuncts):
        tower.wrap("S" if tower.phrase.category == "SINV" else tower.phrase.category, 0, content(tower.right))
    if opening := through_last(tower.left, opens_clause):
        opening = content(tower.left) if not is_question else opening
        compounding = tables.words["compounding"]
        tower.wrap("SBARQ" if is_question else "SBAR", opening, 0, lambda other: other.word in compounding)
    elif is_subordinate:
        tower.widen(len(tower.left), 0)
        tower.wrap("SBAR")
