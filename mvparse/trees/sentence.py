"""Words and sentences: the dependency view, with the phrase view attached."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any

from mvparse.errors import MvparseError
from mvparse.trees.phrase import Phrase

BLANK = "_"


@dataclass(slots=True)
class Word:
    """One word. `head` counts from 1, is 0 for the root, and None before parsing.

    `tag` is CoNLL-U's XPOS. `start` and `end` are character offsets into the input.
    """

    form: str
    tag: str = BLANK
    head: int | None = None
    relation: str = BLANK
    upos: str = BLANK
    space_after: str = ""
    start: int | None = None
    end: int | None = None
    lemma: str = BLANK
    feats: str = BLANK
    deps: str = BLANK
    misc: str = BLANK
    confidence: float | None = None
    tag_probabilities: tuple[tuple[str, float], ...] = ()
    line: int = field(default=0, compare=False, repr=False)


@dataclass(slots=True)
class Sentence:
    """A sentence in both views: `words` hold the dependency tree, and `tree` the phrases."""

    words: list[Word]
    tree: Phrase | None = None
    score: float | None = None
    #: White space before the first word, where that opens a text.
    space_before: str = field(default="", repr=False)
    #: The runners-up of an n-best parse, best first.
    alternatives: list[Sentence] = field(default_factory=list, repr=False)
    #: CoNLL-U's comment lines; None if the sentence did not come from CoNLL-U.
    comments: list[str] | None = field(default=None, repr=False)
    #: CoNLL-U's multiword tokens and empty nodes, each with the number of words before it.
    extra_rows: list[tuple[int, str]] = field(default_factory=list, repr=False)
    source: str = field(default="", compare=False, repr=False)
    line: int = field(default=0, compare=False, repr=False)

    @property
    def text(self) -> str:
        """The words with the white space between them."""
        pieces = [word.form + word.space_after for word in self.words]
        for first, (count, form) in self.multiword_tokens().items():
            pieces[first : first + count] = [form + self.words[first + count - 1].space_after, *[""] * (count - 1)]
        return "".join(pieces).rstrip()

    def multiword_tokens(self) -> dict[int, tuple[int, str]]:
        """From the index of a multiword token's first word to its number of words and its form."""
        rows = ((before, row.split("\t")) for before, row in self.extra_rows)
        return {before: (int(row[0].partition("-")[2]) - before, row[1]) for before, row in rows if "-" in row[0]}

    def to_nltk(self) -> Any:
        """The phrase tree as an `nltk.Tree`."""
        if self.tree is None:
            raise self.error("the sentence has no phrase tree")
        return self.tree.to_nltk()

    def _repr_html_(self) -> str | None:
        """How a notebook draws the sentence. None makes it fall back on text."""
        from mvparse.pictures.pages import html_fragment

        try:
            return html_fragment(self)
        except MvparseError:
            return None

    def error(self, cause: str, word: Word | None = None) -> MvparseError:
        """An error that points at this sentence, or at one of its words."""
        return MvparseError(cause, self.source, (word and word.line) or self.line)
