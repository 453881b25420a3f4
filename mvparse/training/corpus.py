"""What training learns from, and its sentences as arrays."""

from __future__ import annotations

import zlib
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from mvparse.grammar.derivation import Move, arcs_of
from mvparse.grammar.grammar import Grammar
from mvparse.grammar.views import derivation_of
from mvparse.model.batches import Integers
from mvparse.model.network import Blueprint
from mvparse.model.usage import PARTS
from mvparse.text.folding import fold_words
from mvparse.trees.sentence import Sentence


@dataclass
class Corpus:
    grammar: Grammar
    train: list[Sentence]
    dev: list[Sentence]
    test: list[Sentence] = field(default_factory=list)
    #: Tagged or machine-parsed sentences, of which each epoch takes the next `extra_words`.
    extra: list[Sentence] = field(default_factory=list)
    #: A word list: each word's class.
    listed: dict[str, str] = field(default_factory=dict)

    def fingerprint(self) -> int:
        """Changes with the training data, so that a run is not resumed on another treebank."""
        checksum = 0
        for sentence in (*self.train, *self.dev, *self.extra):
            rows = [(word.form, word.tag, word.upos, word.head, word.relation) for word in sentence.words]
            checksum = zlib.crc32(repr(rows).encode(), checksum)
        return checksum

    def distinct(self) -> list[Sentence]:
        """The text to learn from. A sentence that is listed twice, to weigh more, is here once."""
        return list({id(sentence): sentence for sentence in (*self.train, *self.extra)}.values())

    def parts(self) -> list[list[Sentence]]:
        """Runs of neighbouring sentences, so that the names and terms of one article mostly stay in one."""
        sentences = self.distinct()
        files = {source: rank for rank, source in enumerate(dict.fromkeys(s.source for s in sentences))}
        ordered = sorted(sentences, key=lambda sentence: (files[sentence.source], sentence.line))
        return [ordered[n * len(ordered) // PARTS : (n + 1) * len(ordered) // PARTS] for n in range(PARTS)]

    def is_spaced(self) -> bool:
        """Whether most words have a space after them, and the text is not Chinese."""
        words = [word for sentence in self.train for word in sentence.words[:-1]]
        return sum(bool(word.space_after) and not "一" <= word.form[-1] <= "鿿" for word in words) > len(words) / 2


class Example(NamedTuple):
    folded: str
    word_ends: Integers
    spaces: bytes
    tags: Integers
    #: Empty for a sentence that has only words and tags.
    moves: Integers
    #: From each word to its head; 0 for the root.
    head_offsets: Integers
    #: Its index in `Corpus.parts`.
    part: int


def derivations(sentences: Sequence[Sentence], grammar: Grammar) -> list[list[Move]]:
    return [[] if sentence.words[0].head is None else derivation_of(sentence, grammar) for sentence in sentences]


def folded_words(sentence: Sentence) -> list[str]:
    folded, lengths = fold_words([word.form for word in sentence.words])
    return [folded[end - length : end] for end, length in zip(np.cumsum(lengths).tolist(), lengths, strict=True)]


def make_examples(corpus: Corpus, blueprint: Blueprint) -> tuple[list[Example], list[Example]]:
    """Those of the training set, and of the extra sentences."""
    grammar, sentences = blueprint.grammar, [*corpus.train, *corpus.extra]
    parts = {id(sentence): index for index, part in enumerate(corpus.parts()) for sentence in part}
    tag_ids = {tag: index for index, tag in enumerate(blueprint.tags)}
    move_ids = {move: index for index, move in enumerate(blueprint.moves)}
    examples = []
    for sentence, moves in zip(sentences, derivations(sentences, grammar), strict=True):
        words = sentence.words
        folded, lengths = fold_words([word.form for word in words])
        word_ends = np.cumsum(lengths, dtype=np.int64)
        spaces = np.zeros(len(folded), dtype=np.uint8)
        spaces[word_ends - 1] = [*(bool(word.space_after) for word in words[:-1]), True]
        try:
            tags = np.array([tag_ids[grammar.tag_of(word)] for word in words], dtype=np.int64)
            gold = np.array([move_ids[move] for move in moves], dtype=np.int64)
        except KeyError as error:
            raise sentence.error(f"the model that training starts from does not know {error}") from error
        heads = arcs_of(moves, grammar)[0]
        offsets = np.array([head and head - at for at, head in enumerate(heads, 1)], dtype=np.int64)
        examples.append(Example(folded, word_ends, spaces.tobytes(), tags, gold, offsets, parts[id(sentence)]))
    return examples[: len(corpus.train)], examples[len(corpus.train) :]
