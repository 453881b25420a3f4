"""Phrase-structure trees. Nothing here recurses, because a tree can be as deep as its sentence is long."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any, TypeVar

from mvparse.errors import import_extra

T = TypeVar("T")

ROOT = "ROOT"
NULL_TAG = "-NONE-"
#: A null element is a leaf with Penn's tag, or with none, as in SynTagRus's `(NP *-1)`.
NULL_TAGS = (NULL_TAG, "")
TRACE = re.compile(r"\*(?:[A-Z0-9]+\*)?-([0-9]+)")
HEAD_MARK = "!"

# cdec reads [x] as a variable, and ||| parts the fields of MT toolkits' files.
_ESCAPES = {"(": "-LRB-", ")": "-RRB-", "[": "-LSB-", "]": "-RSB-", "|||": "-BARS-", "-": "-HYP-", " ": "-SPC-"}
_UNESCAPES = {escaped: plain for plain, escaped in _ESCAPES.items()}
_UNSAFE = re.compile(r"[()\[\]\s]|\|\|\||-(?=[LR][RS]B|BARS|HYP|SPC)|(?<=\*)-(?=[0-9])")
_ESCAPED = re.compile("|".join(_UNESCAPES))


def escape(form: str) -> str:
    """Make a word safe between brackets, in a way that `unescape` always undoes."""
    return form if form.isalnum() else _UNSAFE.sub(lambda match: _ESCAPES.get(match[0], "-SPC-"), form)


def unescape(form: str) -> str:
    return _ESCAPED.sub(lambda match: _UNESCAPES[match[0]], form) if "-" in form else form


def bare_category(label: str) -> str:
    """Without its head mark, function tags and index: `!NP-SBJ=2` is an NP."""
    label = label.removeprefix(HEAD_MARK)
    return label if label.startswith("-") else label.replace("=", "-").partition("-")[0]


@dataclass(slots=True, eq=False, repr=False)
class Phrase:
    """A node over `sentence.words[start:end]`. A leaf has a tag as its category, and a form.

    In `(VP (v 提供) (NP (n 服务)))` the VP has two children and `head` 0: the index of its head child.
    """

    category: str
    children: tuple[Phrase, ...] = ()
    start: int = 0
    end: int = 0
    head: int = 0
    form: str = ""
    confidence: float | None = None

    def walk(self) -> Iterator[Phrase]:
        """Every node: parents before children, left to right."""
        pending = [self]
        while pending:
            node = pending.pop()
            yield node
            pending.extend(reversed(node.children))

    def leaves(self) -> list[Phrase]:
        return [node for node in self.walk() if not node.children]

    def fold(self, combine: Callable[[Phrase, list[T]], T]) -> T:
        """Compute bottom-up, left to right: `combine` gets a node and its children's results."""
        order, pending = [], [self]
        while pending:
            order.append(pending.pop())
            pending.extend(order[-1].children)
        results: list[T] = []
        for node in reversed(order):
            first = len(results) - len(node.children)
            results[first:] = [combine(node, results[first:])]
        return results[0]

    def to_nltk(self) -> Any:
        """The same tree as an `nltk.Tree`, with the words unescaped."""
        tree = import_extra("nltk", "nltk").Tree
        return self.fold(
            lambda node, children: tree(node.category, children or [node.form]) if node.category else node.form
        )

    def __str__(self) -> str:
        parts = []
        pending: list[Phrase | None] = [self]
        while pending:
            node = pending.pop()
            if node is None:
                parts.append(")")
                continue
            label = node.category
            if not label.isalnum():
                label = label.replace("(", "-LRB-").replace(")", "-RRB-")
            if node.children:
                parts.append(" (" + label)
                pending.append(None)
                pending.extend(node.children[::-1])
            elif label in NULL_TAGS:
                parts.append(f" ({label} {node.form})" if label else f" {node.form}")
            else:
                parts.append(f" ({label} {escape(node.form)})")
        return "".join(parts)[1:]

    def __repr__(self) -> str:
        return f"<Phrase {self}>"

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Phrase) and str(self) == str(other)

    def __reduce__(self) -> tuple[Any, ...]:
        rows = [(n.category, len(n.children), n.start, n.end, n.head, n.form, n.confidence) for n in self.walk()]
        return _unflatten, (rows,)


def _unflatten(rows: list[tuple[Any, ...]]) -> Phrase:
    built: list[Phrase] = []
    for category, count, *rest in reversed(rows):
        built.append(Phrase(category, tuple(built.pop() for _ in range(count)), *rest))
    return built[0]


def marked_heads(tree: Phrase) -> list[tuple[Phrase, int]]:
    """Each node, children first, with the word (from 0) that its chain of head children ends in."""
    found: list[tuple[Phrase, int]] = []

    def visit(node: Phrase, below: list[int]) -> int:
        found.append((node, below[node.head] if below else node.start))
        return found[-1][1]

    tree.fold(visit)
    return found


def number_spans(tree: Phrase) -> Phrase:
    """Set every node's start and end, in place. Null elements cover no word."""
    position = 0

    def visit(node: Phrase, _: list[None]) -> None:
        nonlocal position
        if node.children:
            node.start, node.end = node.children[0].start, node.children[-1].end
        else:
            node.start = position
            node.end = position = position + (node.category not in NULL_TAGS)

    tree.fold(visit)
    return tree
