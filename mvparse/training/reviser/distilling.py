"""A teacher that reads a pretrained encoder's states, and a student that learns from it without them."""

from __future__ import annotations

import sys
import time
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np
import torch
from torch import Tensor

from mvparse.errors import MvparseError
from mvparse.model.batches import by_length, character_batch
from mvparse.model.characters import gap_votes
from mvparse.model.network import Network
from mvparse.model.reviser import WORD_SIZES
from mvparse.model.usage import PARTS
from mvparse.search.lattice import word_probabilities
from mvparse.training.corpus import Corpus
from mvparse.training.reviser.hints import character_vectors, contextual_vectors, first_layers
from mvparse.training.reviser.learner import Learner, ReviserConfig
from mvparse.training.reviser.lessons import Lesson, gold_lessons, lesson_batch, main_source
from mvparse.training.stepper import Stepper
from mvparse.training.usage import count_source, hold_out_parts

_BATCH_CHARACTERS = 4096
_CHARACTERS_A_WORD = 1.65
_DOUBT = 4.0  # a vote nearer to 0


@dataclass(frozen=True)
class Distillation:
    #: A BERT-like Hugging Face name or folder, and how many of its layers the teacher reads through.
    encoder: str = ""
    encoder_layers: int = 8
    #: How much the teacher counts beside a text's own words.
    teacher_share: float = 0.5
    teacher: ReviserConfig = field(default_factory=ReviserConfig)
    student: ReviserConfig = field(default_factory=ReviserConfig)


@torch.no_grad()
def most_doubtful(network: Network, texts: Iterable[str], characters: int) -> list[str]:
    """About so many characters of the folded texts: those with the largest share of doubtful gaps."""
    ordered = sorted(set(texts))
    doubts: dict[str, float] = {}
    for batch in by_length([len(text) for text in ordered], _BATCH_CHARACTERS):
        chosen = [ordered[index] for index in batch]
        states, _ = network.read(character_batch(chosen, None, network.device))
        votes = gap_votes(network.boundaries(states)).cpu().numpy()
        doubts |= {text: (abs(row[: len(text) - 1]) < _DOUBT).mean() for text, row in zip(chosen, votes, strict=True)}
    ordered.sort(key=lambda text: -doubts[text])
    return ordered[: np.searchsorted(np.cumsum([len(text) for text in ordered]), characters) + 1]


def _fit(learner: Learner, lessons: Sequence[Lesson], hints: Mapping[str, Tensor], name: str) -> Learner:
    settings, device = learner.config.training, learner.lexicon.characters.device
    stepper, random = Stepper(learner.to(device), settings, device), np.random.default_rng(settings.seed)
    lengths, budget = [len(lesson.text) for lesson in lessons], round(settings.batch_words * _CHARACTERS_A_WORD)
    learner.train()
    for epoch in range(settings.epochs):
        began, loss = time.monotonic(), torch.zeros((), device=device)
        batches = list(by_length(lengths, budget, random.permutation(len(lessons)).tolist()))
        for done, index in enumerate(random.permutation(len(batches))):
            batch = lesson_batch([lessons[i] for i in batches[index]], hints, device)
            loss += stepper.step((epoch + (done + 0.5) / len(batches)) / settings.epochs, batch)
        report = f"loss {loss / len(batches):.3f}  {time.monotonic() - began:.0f} s"
        print(f"{name}, epoch {epoch + 1}/{settings.epochs}  {report}", file=sys.stderr, flush=True)
    return learner.eval()


@torch.no_grad()
def _taught(teacher: Learner, lessons: Sequence[Lesson], hints: Mapping[str, Tensor], share: float) -> Iterator[Lesson]:
    """The lessons with the teacher's probabilities mixed in. Those of plain text get its tags too."""
    for indices in by_length([len(lesson.text) for lesson in lessons], _BATCH_CHARACTERS):
        chosen = [lessons[index] for index in indices]
        batch = lesson_batch(chosen, hints, teacher.lexicon.characters.device)
        reading = teacher.read(batch)
        words = word_probabilities(reading.words, batch.characters.lengths)
        targets = torch.cat([words, reading.edges.sigmoid()], dim=2).cpu()
        labels = teacher.character_tags(reading.states).argmax(2).cpu()
        for lesson, guesses, tags in zip(chosen, targets, labels, strict=True):
            length = len(lesson.text)
            if lesson.other_style < 0:
                yield lesson._replace(targets=guesses[:length], labels=tags[:length])
            else:
                yield lesson._replace(targets=lesson.targets.lerp(guesses[:length], share))


def add_reviser(
    network: Network, corpus: Corpus, plain: Sequence[str], word_lists: Sequence[Mapping[str, str]], plan: Distillation
) -> None:
    """Give a network a reviser. `plain` is folded text without words, for the teacher to cut."""
    device, usage = network.device, network.cpu().lexicon.usage
    if usage is not None:
        hold_out_parts(usage, corpus, network.blueprint.tags)
    if usage is None or usage.held_out_keys is None:
        raise MvparseError("a reviser needs a model with usage_counts, and the corpus that they were counted over")
    network.to(device)
    encoder = first_layers(plan.encoder, plan.encoder_layers)
    counted, characters = count_source(corpus, main_source(corpus), word_lists), character_vectors(encoder)
    gold = gold_lessons(corpus, network.blueprint)
    lessons = gold + [
        Lesson(text, index % PARTS, -1, torch.zeros(len(text), WORD_SIZES + 2), torch.zeros(len(text)).long())
        for index, text in enumerate(plain)
    ]
    hints = contextual_vectors(encoder, {lesson.text for lesson in lessons}, device)
    torch.manual_seed(plan.teacher.training.seed)
    teacher = _fit(Learner(network, counted, characters, plan.teacher), gold, hints, "teacher")
    lessons = list(_taught(teacher, lessons, hints, plan.teacher_share))
    torch.manual_seed(plan.student.training.seed)
    network.reviser = _fit(Learner(network, counted, characters, plan.student), lessons, {}, "reviser").finished()
