"""The `projection` section of a grammar."""

from __future__ import annotations

from functools import cache

from mvparse.grammar.grammar import LEFT, PROJECTION_LEVELS, Grammar, reading_grammar

SISTER, CHOMSKY, COORDINATION, CLAUSE, CLAUSE_COORDINATION, COMPLEMENTISER = range(6)
COORDINATING = (COORDINATION, CLAUSE_COORDINATION)
#: Before the tag of a coordinating link whose dependent precedes its head, and so cannot be a following conjunct.
_BACKWARD = "L"


class Tables:
    def __init__(self, grammar: Grammar) -> None:
        section = grammar.definition["projection"]
        self.grammar = grammar
        self.clause, self.subordinate, self.predicate, self.wh = (
            section["labels"][name] for name in ("clause", "subordinate", "predicate", "wh")
        )
        self.verb_phrase: str = section["labels"]["verb_phrase"]
        self.mark_relation: str = section["mark_relation"]
        self.conjunction, self.conjunct_link = section["conjunction"]["tag"], section["conjunction"]["link"]
        self.subordinating, self.relative = frozenset(section["subordinating"]), frozenset(section["relative"])
        self.wh_lemmas = frozenset(section["wh_lemmas"])
        self._unspoken = section["unspoken"]
        self._links = {
            link: (level, tag) for level, name in enumerate(PROJECTION_LEVELS) for link, tag in section[name].items()
        }
        self.coordinations = {tag: link for link, (level, tag) in self._links.items() if level in COORDINATING}
        #: The link that each function tag on a dependent stands for.
        self.links = {self.tag(link, LEFT): link for link in self._links}

    def level(self, link: str, side: str) -> int:
        level = self._links[link][0] if link in self._links else SISTER
        return CHOMSKY if level in COORDINATING and side == LEFT else level

    def tag(self, link: str, side: str) -> str:
        level, tag = self._links[link]
        return _BACKWARD + tag if level in COORDINATING and side == LEFT else tag

    def unspoken_link(self, head_tag: str, category: str, side: str) -> str:
        """The link of a phrase that stands beside its head word with no function tag."""
        facts = {"head": head_tag, "dependent": category, "side": side}
        return next(row["link"] for row in self._unspoken if all(row.get(k, v) == v for k, v in facts.items()))


@cache
def tables_of(grammar: Grammar) -> Tables:
    with reading_grammar(grammar.name):
        return Tables(grammar)
