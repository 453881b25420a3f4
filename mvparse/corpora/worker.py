"""A loaded model that turns a job's windows into text."""

from __future__ import annotations

import gc
from collections.abc import Iterator

import torch

from mvparse.corpora.job import Job, Rendered, Window
from mvparse.errors import MvparseError
from mvparse.formats.tokens import parse_tagged, parse_words
from mvparse.formats.writing import PARALLEL_FORMATS
from mvparse.memory import limit_kernel_caches, release_freed_memory
from mvparse.parsing.engine import load_engine
from mvparse.parsing.requests import Text
from mvparse.text.decoding import ErrorHandler, Line, report
from mvparse.trees.sentence import BLANK, Sentence

# A window holds many small objects and no cycles, so Python's usual pace of collection only costs time.
_OBJECTS_BETWEEN_COLLECTIONS = 1_000_000
_WORDS_WORTH_RELEASING = 1_000


class Worker:
    """It sets its process's threads and garbage collection, so it belongs in a process of its own."""

    def __init__(self, job: Job) -> None:
        limit_kernel_caches()
        if job.threads:
            torch.set_num_threads(job.threads)
        self.job = job
        self.engine = load_engine(job.model, job.device, job.precision, job.user_dict, job.encoding)
        gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)

    def sentences(self, window: Window, on_error: ErrorHandler | None) -> Iterator[Sentence]:
        inputs = [self._input(item, on_error) for item in window]
        return self.engine.stream(inputs, self.job.options, self.job.input == "raw", on_error)

    def render(self, window: Window) -> Rendered:
        problems: list[MvparseError] = []
        on_error = problems.append if self.job.skip_errors else None
        style, texts, words = self.job.style, [], 0
        for sentence in self.sentences(window, on_error):
            if not sentence.words and style.format in PARALLEL_FORMATS:
                problems.append(sentence.error("no words to parse; the line keeps its place"))
            try:
                texts.append(style.write(sentence))
            except MvparseError as error:
                report(error, on_error)
                texts.append(style.write(Sentence([], source=sentence.source, line=sentence.line)))
            words += len(sentence.words)
        if words > _WORDS_WORTH_RELEASING:
            release_freed_memory()
        return Rendered(texts, problems, words)

    def _input(self, item: Text | Sentence, on_error: ErrorHandler | None) -> Text | Sentence:
        grammar = self.engine.network.blueprint.grammar
        if isinstance(item, Sentence):  # of a treebank, only the words are used
            for word in item.words:
                grammar.set_tag(word, BLANK)
            return item
        if self.job.input == "words":
            return parse_words(Line(item.line, item.text), item.source)
        if self.job.input != "tagged":
            return item
        try:
            sentence = parse_tagged(Line(item.line, item.text), item.source)
        except MvparseError as error:
            report(error, on_error)
            return Sentence([], source=item.source, line=item.line)
        for word in sentence.words:
            tag, word.tag = word.tag, BLANK
            grammar.set_tag(word, tag)
        return sentence
