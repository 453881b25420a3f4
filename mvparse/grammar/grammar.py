"""A grammar: tags, relations, attachment order and category rules, all read from YAML."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from typing import Any

from mvparse.errors import MvparseError
from mvparse.files import CONFIGS, parse_yaml
from mvparse.text.decoding import read_text
from mvparse.trees.sentence import Word

LEFT, RIGHT = "left", "right"
#: Joins a lifted arc's relation to that of the head it was lifted from.
LIFT_MARK = "↑"
#: The sections of a link projection table, from the bottom of a head's chain up.
PROJECTION_LEVELS = ("sister", "chomsky", "coordination", "clause", "clause_coordination")


class Grammar:
    """Answers what a derivation asks: which dependent next, and what phrase it makes."""

    def __init__(self, definition: dict[str, Any]) -> None:
        #: The YAML's content, which a model stores so that it never depends on configs/.
        self.definition = definition
        self.name: str = definition["name"]
        self.root_relation: str = definition["root_relation"]
        self.tags_are_upos: bool = definition.get("tag_column") == "upos"
        self.allows_crossing: bool = definition.get("crossing_arcs", False)
        self.allows_any_relation: bool = definition.get("other_relations", False)
        self.learns_categories: bool = definition.get("categories") == "learned"
        #: What turns one view into the other, if the derivation does not: `penn` or `projection`.
        self.converter: str | None = definition.get("converter")
        if self.converter not in (None, "penn", "projection") or (self.learns_categories and self.converter != "penn"):
            raise ValueError("the converter must be penn or projection, and penn where categories are learned")
        self.punctuation_tags = frozenset(definition["punctuation_tags"])
        self._projection = {tag: phrase for tag, (phrase, _) in definition["tags"].items()}
        self._upos = {tag: upos for tag, (_, upos) in definition["tags"].items()}
        self._base_tags = {tag: tag for tag in self._upos}
        self._base_tags |= {old: tag for tag, olds in definition.get("tag_aliases", {}).items() for old in olds}
        self._unknown_tag = self._base_tags[definition["unknown_tag"]]
        order = definition["order"]
        self._ranks = {
            side: {relation: int(rank) for rank, relations in order[side].items() for relation in relations}
            for side in (LEFT, RIGHT)
        }
        self._other_rank = {side: int(order["otherwise"][side]) for side in (LEFT, RIGHT)}
        self.pulling_ranks = frozenset(order.get("pulling", ()))
        for level in PROJECTION_LEVELS if self.converter == "projection" else ():
            for side, ranks in self._ranks.items():
                self._ranks[side] = dict.fromkeys(definition["projection"][level], self._other_rank[side]) | ranks
        self.relations = frozenset({self.root_relation, *self._ranks[LEFT], *self._ranks[RIGHT]})
        self._rules = [
            ({*rule.get("head", ())}, {*rule.get("dependent", ())}, {*rule.get("relation", ())}, rule["category"])
            for rule in definition.get("rules", ())
        ]
        self.phrase_categories = sorted({*self._projection.values(), *(rule[-1] for rule in self._rules)})
        bare = definition.get("bare", {})
        self._bare_relations, self._bare_tags = frozenset(bare.get("relations", ())), frozenset(bare.get("tags", ()))
        self._categories: dict[tuple[str, str, str], str] = {}
        self._unaries: dict[tuple[str, str], str] = {}

    def tag_of(self, word: Word) -> str:
        """The word's tag in this grammar's own column."""
        return word.upos if self.tags_are_upos else word.tag

    def set_tag(self, word: Word, tag: str) -> None:
        """Write one of this grammar's tags to its column, and the UPOS that goes with it."""
        if self.tags_are_upos:
            word.upos = tag
        else:
            word.tag, word.upos = tag, self._upos.get(tag) or self._upos[self.base_tag(tag)]

    def upos_of(self, word: Word) -> str:
        return self._upos[self.base_tag(self.tag_of(word))]

    def known_tag(self, tag: str) -> str | None:
        """The tag itself, or the one it is an alias of."""
        return self._base_tags.get(tag)

    def base_tag(self, tag: str) -> str:
        """The grammar's tag for a finer one: that of its longest known prefix."""
        for length in range(min(len(tag), 16), 0, -1):
            if base := self._base_tags.get(tag[:length]):
                return base
        return self._unknown_tag

    def is_punctuation(self, word: Word) -> bool:
        return self.base_tag(self.tag_of(word)) in self.punctuation_tags

    def base_relation(self, relation: str) -> str:
        """A relation without its lifting mark, and without its subtype unless the grammar lists that."""
        relation = relation.partition(LIFT_MARK)[0]
        return relation if relation in self.relations else relation.partition(":")[0]

    def lists(self, relation: str, side: str) -> bool:
        return self.base_relation(relation) in self._ranks[side]

    def rank(self, relation: str, side: str) -> int:
        return self._ranks[side].get(self.base_relation(relation), self._other_rank[side])

    def last_relation(self, side: str) -> str:
        """A relation of the side's highest rank."""
        return max(self._ranks[side], key=self._ranks[side].__getitem__)

    def reached(self, before: int, rank: int) -> int:
        """The rank that a head's side stands at after it takes a dependent of this rank."""
        return rank if rank in self.pulling_ranks else max(before, rank)

    def base_category(self, category: str) -> str:
        return category if category in self.phrase_categories else self.base_tag(category)

    def projection(self, category: str) -> str:
        base = self.base_category(category)
        return base if base in self.phrase_categories else self._projection[base]

    def category(self, head: str, dependent: str, relation: str) -> str:
        """The category of the phrase that joins these two. A word's category is its tag."""
        key = (head, dependent, relation)
        if key not in self._categories:
            self._categories[key] = self._row(head, [self.base_category(dependent)], relation)[0]
        return self._categories[key]

    def category_rows(self, categories: Sequence[str], relation: str) -> list[list[str]]:
        """`category` for every head (rows) and dependent (columns)."""
        bases = [self.base_category(category) for category in categories]
        return [self._row(head, bases, relation) for head in bases]

    def _row(self, head: str, dependents: list[str], relation: str) -> list[str]:
        head, relation = self.base_category(head), self.base_relation(relation)
        row = [self.projection(head)] * len(dependents)
        for heads, allowed, relations, category in reversed(self._rules):
            if (not heads or head in heads) and (not relations or relation in relations):
                row = [category if not allowed or d in allowed else old for d, old in zip(dependents, row, strict=True)]
        return row

    def unary(self, tag: str, relation: str) -> str:
        """The phrase over a lone dependent word, or "" if it stays bare."""
        key = (tag, relation)
        if key not in self._unaries:
            bare = self.base_tag(tag) in self._bare_tags or self.base_relation(relation) in self._bare_relations
            self._unaries[key] = "" if bare else self.projection(tag)
        return self._unaries[key]


def bundled_grammars() -> list[str]:
    return sorted(path.stem for path in (CONFIGS / "grammars").glob("*.yaml"))


@cache
def load_grammar(name: str = "pmt") -> Grammar:
    """A bundled grammar by name, or a YAML file by path."""
    path = CONFIGS / "grammars" / f"{name}.yaml" if name in bundled_grammars() else Path(name)
    if not path.is_file():
        raise MvparseError(f"no grammar called {name}; give a YAML file or one of: {', '.join(bundled_grammars())}")
    with reading_grammar(path):
        return Grammar(parse_yaml(read_text(path), path))


@contextmanager
def reading_grammar(source: object) -> Iterator[None]:
    """Turns what goes wrong in reading a definition into a message."""
    try:
        yield
    except KeyError as error:
        raise MvparseError(f"the grammar lacks {error}", source) from error
    except (TypeError, ValueError, AttributeError) as error:
        raise MvparseError(f"not a grammar ({error}); docs/grammars.md gives the keys", source) from error
