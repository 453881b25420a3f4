"""Tagging and parsing segmented drafts, and reading the analyses off the beam."""

from __future__ import annotations

import dataclasses
import math
from collections.abc import Iterator, Sequence

import numpy as np
import torch
from torch import Tensor

from mvparse.grammar.views import set_views
from mvparse.model.batches import by_length, on_device, padded
from mvparse.model.network import Network
from mvparse.model.scorer import TaggedWords
from mvparse.parsing.confidence import Evidence, gather_evidence, set_confidences
from mvparse.parsing.drafts import Draft
from mvparse.parsing.requests import Options
from mvparse.parsing.segmenting import encode_words
from mvparse.parsing.spans import compile_spans
from mvparse.search.beam import ScoreMoves, beam_search
from mvparse.search.items import Field
from mvparse.trees.sentence import BLANK, Sentence

_BATCH_WORDS = 4096
_BATCH_HYPOTHESES = 65_536  # words times beam width


def nearest_tag(network: Network, tag: str) -> int:
    """The model's index for a user's tag, or -1 if it has nothing like it."""
    tags, grammar = network.blueprint.tags, network.blueprint.grammar
    related = [tag, *(grammar.known_tag(tag[:length]) for length in range(min(len(tag), 16), 0, -1))]
    return next((tags.index(candidate) for candidate in related if candidate in tags), -1)


def analyse(network: Network, drafts: Sequence[Draft], options: Options) -> list[Evidence]:
    """Fill in each draft's sentence. If confidences are asked for, returns what they were computed from."""
    drafts = [draft for draft in drafts if draft.folded]
    beam = max(options.beam or network.blueprint.config.beam, options.nbest)
    evidence: dict[int, Evidence] = {}
    for indices, words in tagged_batches(network, drafts, beam) if drafts else ():
        batch = [drafts[index] for index in indices]
        _set_tags(network, batch, words, options.tag_beta)
        prepared = network.scorer(words)
        search(network, batch, words, prepared.score, options, beam)
        if options.confidence:
            found = gather_evidence(network, [draft.sentence for draft in batch], prepared.arcs, words.probabilities)
            evidence.update(zip(indices, found, strict=True))
            for draft, facts in zip(batch, found, strict=True):
                set_confidences(draft.sentence, facts, network.blueprint.calibration)
                del draft.sentence.alternatives[options.nbest - 1 :]
    return [evidence[index] for index in sorted(evidence)]


def tagged_batches(network: Network, drafts: Sequence[Draft], beam: int) -> Iterator[tuple[list[int], TaggedWords]]:
    """Segment the drafts, then tag them in batches of like length, longest first."""
    vectors, hashes, first_rows = encode_words(network, drafts)
    sizes = [len(draft.sentence.words) for draft in drafts]
    for indices in by_length(sizes, min(_BATCH_WORDS, _BATCH_HYPOTHESES // beam)):
        lengths = np.array([sizes[index] for index in indices], dtype=np.int64)
        places = np.minimum(np.arange(lengths[0]), lengths[:, None] - 1)
        rows = on_device(np.array([first_rows[index] for index in indices])[:, None] + places, network.device)
        given = _given_tags(network, [drafts[index] for index in indices])
        embedded = torch.nn.functional.embedding(rows, vectors)
        yield indices, network.tag(embedded, hashes[rows], on_device(lengths, network.device), given)[0]


def search(
    network: Network, batch: Sequence[Draft], words: TaggedWords, score: ScoreMoves, options: Options, beam: int
) -> None:
    """Give each sentence its best analysis, and as many alternatives as the options need."""
    lengths = [len(draft.sentence.words) for draft in batch]
    spans = compile_spans(batch, lengths[0], network.device)
    forest = beam_search(network.transitions, score, words.tags, lengths, beam, spans)
    paths = forest.paths(forest.last_steps, beam if options.confidence else options.nbest)
    moves = forest.table[:, Field.MOVE][paths[1:]].permute(1, 2, 0).tolist()
    scores = forest.at(forest.scores, forest.last_steps).tolist()
    for draft, derivations, totals in zip(batch, moves, scores, strict=True):
        _set_analyses(network, draft.sentence, derivations, totals)


def _given_tags(network: Network, batch: Sequence[Draft]) -> Tensor | None:
    """The tags that the input or the user dictionary fixes, -1 elsewhere; None if there are none."""
    grammar = network.blueprint.grammar
    for draft in batch:
        if draft.fixed_tags and draft.word_ends is not None:
            ends = draft.word_ends.tolist()
            for word, start, end in zip(draft.sentence.words, [0, *ends], ends, strict=False):
                if (start, end) in draft.fixed_tags and grammar.tag_of(word) == BLANK:
                    grammar.set_tag(word, draft.fixed_tags[start, end])
    tags = [grammar.tag_of(word) for draft in batch for word in draft.sentence.words]
    indices = {tag: nearest_tag(network, tag) for tag in set(tags) - {BLANK}}
    if not indices:
        return None
    flat = np.array([indices.get(tag, -1) for tag in tags])
    return on_device(padded(flat, [len(draft.sentence.words) for draft in batch], -1), network.device)


def _set_tags(network: Network, batch: Sequence[Draft], words: TaggedWords, beta: float | None) -> None:
    grammar, tags = network.blueprint.grammar, network.blueprint.tags
    for draft, best in zip(batch, words.tags.tolist(), strict=True):
        for word, index in zip(draft.sentence.words, best, strict=False):
            given = grammar.tag_of(word)
            grammar.set_tag(word, tags[index] if given == BLANK else given)
    if beta is not None:
        probabilities, order = words.probabilities.sort(descending=True, stable=True)
        counts = (probabilities >= beta * probabilities[:, :, :1]).sum(2)
        for draft, *columns in zip(batch, counts.tolist(), order.tolist(), probabilities.tolist(), strict=True):
            for word, count, indices, values in zip(draft.sentence.words, *columns, strict=False):
                word.tag_probabilities = tuple(zip([tags[i] for i in indices[:count]], values, strict=False))


def _set_analyses(network: Network, sentence: Sentence, derivations: list[list[int]], scores: list[float]) -> None:
    grammar, inventory = network.blueprint.grammar, network.blueprint.moves
    steps = 2 * len(sentence.words) - 1
    set_views(sentence, [inventory[move] for move in derivations[0][:steps]], grammar)
    sentence.score, sentence.alternatives = scores[0], []
    seen = {_identity(sentence)} if len(derivations) > 1 else set()
    for derivation, score in zip(derivations[1:], scores[1:], strict=False):
        if score > -math.inf:
            words = [dataclasses.replace(word) for word in sentence.words]
            other = dataclasses.replace(sentence, words=words, score=score, alternatives=[])
            set_views(other, [inventory[move] for move in derivation[:steps]], grammar)
            if (identity := _identity(other)) not in seen:
                seen.add(identity)
                sentence.alternatives.append(other)


def _identity(sentence: Sentence) -> tuple[object, ...]:
    """Learned categories and lifted arcs can give two derivations the same pair of trees."""
    return str(sentence.tree), *((word.head, word.relation) for word in sentence.words)
