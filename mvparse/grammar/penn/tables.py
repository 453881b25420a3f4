"""The `penn` section of a grammar, and the names that both directions use."""

from __future__ import annotations

from functools import cache

from mvparse.grammar.grammar import Grammar, reading_grammar

SUBJECT, OBJECT, PARENTHETICAL, CONJUNCT, APPOSITIVE, DEFAULT = "SBJ", "OBJ", "PRN", "COORD_CONJ", "APP", "DEP"
SUPERTAG_KEY = "Supertag="
#: The supertags of nouns, and the same with that of quantities.
NOUNS = ("P_NP", "P_PRENOM", "P_WHNP")
NOMINALS = (*NOUNS, "P_QP")


class Tables:
    def __init__(self, grammar: Grammar) -> None:
        section = grammar.definition["penn"]
        self.marks = grammar.punctuation_tags
        self.heads: dict[str, list[list[str]]] = section["heads"]
        self.adverbial_tags = frozenset(section["adverbial_tags"])
        self.head_supertags: dict[str, str] = section["head_supertags"]
        self._tag_supertags = {tag: supertag for supertag, tags in section["tag_supertags"].items() for tag in tags}
        self.supertags = frozenset({*self.head_supertags.values(), *section["tag_supertags"], "P_AUX", "P_COMP"})
        self.words = {name: frozenset(words) for name, words in section["words"].items()}
        self.no_space_before = frozenset(section["spacing"]["none_before"])
        self.no_space_after = frozenset(section["spacing"]["none_after"])

    def supertag_of(self, tag: str) -> str:
        return self._tag_supertags.get(tag) or self._tag_supertags.get(tag.partition("|")[0], "P_FW")


@cache
def tables_of(grammar: Grammar) -> Tables:
    with reading_grammar(grammar.name):
        return Tables(grammar)
