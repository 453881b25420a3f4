"""A dependency tree on its way back to phrases."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

from mvparse.grammar.penn.tables import CONJUNCT
from mvparse.trees.phrase import Phrase


@dataclass(eq=False)
class Node:
    form: str
    tag: str
    label: str
    supertag: str
    is_mark: bool
    place: int
    head: Node | None = None
    #: Both from the head outwards.
    left: list[Node] = field(default_factory=list)
    right: list[Node] = field(default_factory=list)
    #: The word's whole phrase, once it is built.
    phrase: Phrase = field(default_factory=lambda: Phrase(""))

    @property
    def word(self) -> str:
        return self.form.lower()

    @property
    def is_alone(self) -> bool:
        return not (self.left or self.right)

    @property
    def role(self) -> Node:
        """The node whose label and head say what this one does: for a conjunct, the first conjunct."""
        return self.head if self.head and self.label == CONJUNCT else self

    @property
    def precedes_head(self) -> bool:
        return self.head is not None and self.place < self.head.place

    def leaf(self) -> Phrase:
        return Phrase(self.tag, form=self.form)


def never(_: Node) -> bool:
    return False


def always(_: Node) -> bool:
    return True


def through_last(nodes: Sequence[Node], test: Callable[[Node], bool]) -> int:
    """How many of the nodes it takes to include every one that passes."""
    return next((count for count in range(len(nodes), 0, -1) if test(nodes[count - 1])), 0)


def before_first(nodes: Sequence[Node], test: Callable[[Node], bool]) -> int:
    return next((count for count, node in enumerate(nodes) if test(node)), len(nodes))


def content(nodes: Sequence[Node]) -> int:
    """How many of the nodes are left without the marks and conjunctions at the far end."""
    return through_last(nodes, lambda node: not node.is_mark and node.supertag != "P_CC")


class Tower:
    """A head's projections, built from the word up. Each takes some of the dependents that are left."""

    def __init__(self, node: Node) -> None:
        self.node = node
        self.phrase = node.leaf()
        self.left, self.right = list(node.left), list(node.right)

    def wrap(self, category: str, left: int = 0, right: int = 0, bare: Callable[[Node], bool] = never) -> None:
        """`bare` picks the lone words that lose their own brackets here: the guidelines' single-word rule."""
        before, after = (
            [other.leaf() if other.is_alone and bare(other) else other.phrase for other in side]
            for side in (self.left[:left][::-1], self.right[:right])
        )
        self.phrase = Phrase(category, (*before, self.phrase, *after), head=len(before))
        del self.left[:left], self.right[:right]

    def widen(self, left: int, right: int) -> None:
        """Add dependents to the top projection."""
        top = self.phrase
        self.wrap(top.category, left, right)
        children, at = self.phrase.children, self.phrase.head
        self.phrase = Phrase(top.category, (*children[:at], *top.children, *children[at + 1 :]), head=at + top.head)

    def conjuncts(self) -> list[Node]:
        return [other for other in self.right if other.label == CONJUNCT]

    def before_conjuncts(self) -> int:
        """How many dependents on the right belong to the first conjunct."""
        before = self.right[: before_first(self.right, lambda other: other.label == CONJUNCT)]
        if len(before) < len(self.right):
            before = before[: before_first(before, lambda other: other.supertag == "P_CC")]
        return content(before)

    def through_conjuncts(self) -> int:
        return through_last(self.right, lambda other: other.label == CONJUNCT)
