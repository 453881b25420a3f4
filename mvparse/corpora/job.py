"""One run of `mvparse parse`, as plain data that can be sent to a worker: how to read, parse and write."""

from __future__ import annotations

import queue
import threading
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple, TypeVar

from mvparse.errors import MvparseError
from mvparse.formats.conllu import forget_parse
from mvparse.formats.reading import read_sentences
from mvparse.formats.writing import Style
from mvparse.parsing.requests import Options, Text
from mvparse.parsing.windows import windows
from mvparse.text.decoding import STDIN, ErrorHandler, read_lines, source_name
from mvparse.trees.sentence import Sentence

T = TypeVar("T")
INPUTS = ("raw", "lines", "words", "tagged", "conllu", "conllx", "pmt")
_TREEBANK_INPUTS = ("conllu", "conllx", "pmt")
_PAUSE_SECONDS = 0.1
_READ_AHEAD = 64

Window = list[Text | Sentence]


@dataclass(frozen=True)
class Job:
    model: str | None = None
    device: str = "auto"
    precision: str = "auto"
    threads: int | None = None
    input: str = "raw"
    encoding: str | None = None
    user_dict: str | None = None
    options: Options = field(default_factory=Options)
    style: Style = field(default_factory=Style)
    skip_errors: bool = False


class Rendered(NamedTuple):
    """A window's output: a text for each sentence, and what the user should be told."""

    texts: list[str]
    problems: list[MvparseError]
    words: int


def read_windows(job: Job, paths: Sequence[str], on_error: ErrorHandler | None) -> Iterator[Window]:
    inputs = (item for path in paths for item in _read(job, path, on_error))
    return windows(_with_pauses(inputs) if STDIN in paths else inputs, job.options.nbest)


def _read(job: Job, path: str, on_error: ErrorHandler | None) -> Iterator[Text | Sentence]:
    if job.input not in _TREEBANK_INPUTS:
        source = source_name(path)
        yield from (Text(text + "\n", source, number) for number, text in read_lines(path, job.encoding, on_error))
        return
    for sentence in read_sentences(path, job.input, job.encoding, on_error, keep_places=True):
        forget_parse(sentence)
        yield sentence


def _with_pauses(items: Iterable[T]) -> Iterator[T | None]:
    """The items, and None whenever the next is slow to come: someone may be waiting for an answer first."""
    arrived: queue.Queue[list[T] | Exception] = queue.Queue(_READ_AHEAD)

    def read_ahead() -> None:
        try:
            for item in items:
                arrived.put([item])
            arrived.put([])
        except Exception as error:
            arrived.put(error)

    threading.Thread(target=read_ahead, daemon=True).start()
    while True:
        try:
            found = arrived.get(timeout=_PAUSE_SECONDS)
        except queue.Empty:
            yield None
            found = arrived.get()
        if isinstance(found, Exception):
            raise found
        if not found:
            return
        yield found[0]
