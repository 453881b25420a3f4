"""What a reviser learns from: texts, with the probability of each word in them."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np
import torch
from torch import Tensor
from torch.nn.utils.rnn import pad_sequence

from mvparse.model.batches import Characters, character_batch
from mvparse.model.network import Blueprint
from mvparse.model.reviser import WORD_SIZES
from mvparse.training.corpus import Corpus, folded_words
from mvparse.trees.sentence import Sentence


class Lesson(NamedTuple):
    text: str
    #: The part of the corpus whose usage counts it may not see.
    part: int
    #: 1 or 0 where it is known whether the text is from another source than the main one, else -1.
    other_style: int
    #: [characters, WORD_SIZES + 2]: of a word of each size ending here, then of one beginning and one ending here.
    targets: Tensor
    #: long [characters]: 4 * the word's tag + 2 * begins the word + ends the word.
    labels: Tensor


class LessonBatch(NamedTuple):
    characters: Characters
    other_style: Tensor
    targets: Tensor
    labels: Tensor  # -1 in the padding
    hints: Tensor | None


def main_source(corpus: Corpus) -> str:
    return Counter(sentence.source for sentence in corpus.distinct()).most_common(1)[0][0]


def gold_lesson(sentence: Sentence, part: int, other_style: bool, blueprint: Blueprint) -> Lesson:
    words, tags = folded_words(sentence), [blueprint.grammar.tag_of(word) for word in sentence.words]
    sizes = np.array([len(word) for word in words])
    lasts = sizes.cumsum() - 1
    targets = np.zeros((lasts[-1] + 1, WORD_SIZES + 2), dtype=np.float32)
    targets[lasts, np.minimum(sizes, WORD_SIZES) - 1] = targets[lasts - sizes + 1, -2] = targets[lasts, -1] = 1
    tag_ids = np.repeat([blueprint.tags.index(tag) if tag in blueprint.tags else 0 for tag in tags], sizes)
    labels = (4 * tag_ids + 2 * targets[:, -2] + targets[:, -1]).astype(np.int64)
    return Lesson("".join(words), part, int(other_style), torch.from_numpy(targets), torch.from_numpy(labels))


def gold_lessons(corpus: Corpus, blueprint: Blueprint) -> list[Lesson]:
    main = main_source(corpus)
    return [
        gold_lesson(sentence, index, sentence.source != main, blueprint)
        for index, part in enumerate(corpus.parts())
        for sentence in part
    ]


def lesson_batch(lessons: Sequence[Lesson], hints: Mapping[str, Tensor], device: torch.device) -> LessonBatch:
    texts, parts, styles, targets, labels = zip(*lessons, strict=True)
    return LessonBatch(
        character_batch(texts, None, device)._replace(parts=torch.tensor(parts, device=device)),
        torch.tensor(styles, device=device),
        pad_sequence(list(targets), batch_first=True).to(device),
        pad_sequence(list(labels), batch_first=True, padding_value=-1).to(device),
        pad_sequence([hints[text] for text in texts], batch_first=True).to(device) if hints else None,
    )
