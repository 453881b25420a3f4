"""From phrases to dependencies: each phrase's head child, its sisters' labels, and each word's supertag."""

from __future__ import annotations

import itertools
import re
from typing import NamedTuple

from mvparse.grammar.grammar import Grammar
from mvparse.grammar.penn.tables import (
    APPOSITIVE,
    CONJUNCT,
    DEFAULT,
    OBJECT,
    PARENTHETICAL,
    SUBJECT,
    SUPERTAG_KEY,
    Tables,
    tables_of,
)
from mvparse.trees.phrase import NULL_TAGS, ROOT, Phrase, bare_category
from mvparse.trees.sentence import BLANK, Sentence
from mvparse.trees.shapes import pruned

_NOMINAL = ("NP", "NML", "NX", "NAC", "WHNP")
_CLAUSES = ("S", "SINV", "SQ", "SBAR", "SBARQ")


class _Child(NamedTuple):
    phrase: Phrase
    function_tags: frozenset[str]
    word: int

    @property
    def category(self) -> str:
        return self.phrase.category

    @property
    def is_word(self) -> bool:
        return not self.phrase.children


def set_arcs(sentence: Sentence, grammar: Grammar) -> Phrase:
    """Give the words heads, labels and supertags. Returns the tree with its heads, and no traces or function tags."""
    assert sentence.tree
    tables, words = tables_of(grammar), sentence.words
    supertags = [tables.supertag_of(word.tag) for word in words]

    def visit(node: Phrase, children: list[_Child]) -> _Child:
        if not children:
            return _Child(node, frozenset(), node.start)
        category = bare_category(node.category).partition("|")[0] or node.category
        conjuncts = _conjuncts(category, children, tables)
        head = conjuncts[0] if conjuncts else _head(category, children, tables)
        for index, child in enumerate(children):
            if index != head:
                label = CONJUNCT if index in conjuncts else _label(category, children, head, index, tables)
                words[child.word].head, words[child.word].relation = children[head].word + 1, label
            if child.is_word:
                is_head = index == head or (index in conjuncts and category not in ("NP", "UCP"))
                supertags[child.word] = _supertag(category, child.category, is_head, tables)
        phrase = Phrase(category, tuple(child.phrase for child in children), node.start, node.end, head)
        return _Child(phrase, frozenset(re.split("[-=]", node.category)[1:]), children[head].word)

    tree = pruned(sentence.tree, lambda leaf: leaf.category in NULL_TAGS)
    assert tree
    top = (tree if tree.category == ROOT else Phrase(ROOT, (tree,), 0, tree.end)).fold(visit)
    words[top.word].head, words[top.word].relation = 0, grammar.root_relation
    for word, supertag in zip(words, supertags, strict=True):
        others = [item for item in word.misc.split("|") if item != BLANK and not item.startswith(SUPERTAG_KEY)]
        word.misc = "|".join([*others, SUPERTAG_KEY + supertag])
    for word, following in itertools.pairwise(words) if sentence.comments is None else ():
        if {word.form, word.tag} & tables.no_space_after or {following.form, following.tag} & tables.no_space_before:
            word.space_after = ""
    return top.phrase


def _conjuncts(category: str, children: list[_Child], tables: Tables) -> list[int]:
    """The children that are coordinated. In a flat noun phrase with modifiers, none count as that."""
    content = [i for i, child in enumerate(children) if child.category not in {*tables.marks, "CC", "CONJP", "PRN"}]
    if len(content) < 2 or category == "QP":
        return []
    joiners = [i for i in range(content[0], content[-1]) if children[i].category in ("CC", "CONJP")]
    kinds = _CLAUSES if category in (*_CLAUSES, ROOT) else (category,)
    alike = [i for i in content if children[i].category in kinds and not children[i].function_tags & {"SBJ", "TPC"}]
    if not joiners:
        if len(alike) < 2 or any(child.category == "VP" != category for child in children):
            return []
        is_list = len(alike) > 2 or any(children[i].phrase.form == ";" for i in range(alike[0], alike[-1]))
        parted = all(after - before > 1 for before, after in itertools.pairwise(alike))
        return alike if category not in _NOMINAL or (is_list and parted and alike == content) else []
    if len(alike) > 1 and alike[0] < joiners[-1] < alike[-1]:
        return alike
    if category in _CLAUSES and any(child.category == "VP" for child in children):
        return []
    if all(after - before > 1 for before, after in itertools.pairwise(content)):
        return content
    if category in _NOMINAL:
        return []
    return [max(i for i in content if i < joiners[0]), *sorted({min(i for i in content if i > j) for j in joiners})]


def _head(category: str, children: list[_Child], tables: Tables) -> int:
    indices = [i for i, child in enumerate(children) if child.category not in tables.marks] or [0]
    for direction, *wanted in tables.heads.get(category, ()):
        for index in indices if direction == "first" else reversed(indices):
            child = children[index]
            if child.category in wanted or ("-PRD" in wanted and "PRD" in child.function_tags):
                return index
    phrases = [i for i in indices if not children[i].is_word and children[i].category != "PRN"]
    return indices[-1] if category in _NOMINAL else (phrases or indices)[0]


def _label(category: str, children: list[_Child], head: int, index: int, tables: Tables) -> str:
    child = children[index]
    if child.category == "PRN":
        return PARENTHETICAL
    if "SBJ" in child.function_tags:
        return SUBJECT
    if index < head or child.is_word or child.function_tags & tables.adverbial_tags:
        return DEFAULT
    if category in _NOMINAL and not children[head].is_word:
        return APPOSITIVE if child.category in ("NP", "NML") else DEFAULT
    takes_noun = category in ("VP", "SQ", "PP", "WHPP")
    is_complement = child.category in _CLAUSES or (takes_noun and child.category in ("NP", "WHNP"))
    return OBJECT if is_complement and children[head].is_word else DEFAULT


def _supertag(category: str, tag: str, is_head: bool, tables: Tables) -> str:
    own = tables.supertag_of(tag)
    if is_head and tag not in tables.marks:
        # An adjective or a number that heads a noun phrase keeps its own supertag: its label shows the rest.
        if category == "NP" and own in ("P_ADJP", "P_QP"):
            return own
        return tables.head_supertags.get(category, own)
    if category in ("VP", "S", "SQ", "SINV") and (own == "P_VP" or tag == "TO"):
        return "P_AUX"
    if category == "SBAR" and tag in ("IN", "DT", "WDT", "TO"):
        return "P_COMP"
    if own == "P_VP":
        return "P_ADJP"
    return "P_PRENOM" if own == "P_NP" else own
