"""A network at work: streams inputs through it a window at a time, and gives the results in order."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

import torch
from torch import nn

from mvparse.devices import choose_device, mixed_precision, uses_bfloat16, uses_int8
from mvparse.errors import MvparseError
from mvparse.formats import wordlist
from mvparse.model.integer import use_integers
from mvparse.model.layers import Dense
from mvparse.model.network import Network
from mvparse.model.storage import load_model
from mvparse.parsing.analysis import analyse, nearest_tag
from mvparse.parsing.dictionary import UserDictionary
from mvparse.parsing.drafts import Draft, draft_text, draft_words
from mvparse.parsing.requests import Options, Span, Text
from mvparse.parsing.segmenting import split_sentences
from mvparse.parsing.windows import windows
from mvparse.text.decoding import ErrorHandler, read_lines, report
from mvparse.trees.sentence import Sentence


class Engine:
    """Holds nothing that parsing changes, so several threads may share one."""

    def __init__(self, network: Network, precision: str = "auto") -> None:
        self.network = network
        self.bfloat16 = uses_bfloat16(network.device, precision)
        self.dictionary: UserDictionary | None = None

    @contextmanager
    def running(self) -> Iterator[None]:
        with torch.inference_mode(), mixed_precision(self.network.device, self.bfloat16):
            yield

    def stream(
        self, inputs: Iterable[Text | Sentence], options: Options, split: bool, on_error: ErrorHandler | None = None
    ) -> Iterator[Sentence]:
        """Parse texts, and sentences of given words, in place. A tag that a word already has is kept.

        Unless `split`, each input gives one sentence: an empty one if it is blank or `on_error` was told of it.
        """
        for window in windows(inputs, options.nbest):
            if split:
                window = self._split(window)
            for part in windows(window, options.nbest):  # one line can hold a whole book
                yield from self.run([self.draft(item, on_error) for item in part], options)

    def draft(self, item: Text | Sentence, on_error: ErrorHandler | None = None, spans: Sequence[Span] = ()) -> Draft:
        try:
            return (
                draft_text(item, self.network.blueprint.spaced) if isinstance(item, Text) else draft_words(item, spans)
            )
        except MvparseError as error:
            report(error, on_error)
            return Draft(Sentence([], source=item.source, line=item.line))

    def run(self, drafts: Sequence[Draft], options: Options) -> list[Sentence]:
        if self.dictionary:
            for draft in drafts:
                self.dictionary.constrain(draft)
        with self.running():
            analyse(self.network, drafts, options)
        return [draft.sentence for draft in drafts]

    def _split(self, window: list[Text | Sentence]) -> list[Text | Sentence]:
        with self.running():
            pieces = iter(split_sentences(self.network, [item for item in window if isinstance(item, Text)]))
        return [piece for item in window for piece in (next(pieces) if isinstance(item, Text) else [item])]


def load_engine(
    model: str | Path | None = None,
    device: str = "auto",
    precision: str = "auto",
    user_dict: str | Path | None = None,
    encoding: str | None = None,
) -> Engine:
    chosen = choose_device(device)
    engine = Engine(load_model(model).to(chosen).requires_grad_(False), precision)
    if uses_int8(chosen, precision):
        use_integers(engine.network)
        engine.bfloat16 &= bool(engine.network.blueprint.config.pretrained)  # whose layers are not replaced
    elif engine.bfloat16:  # once, instead of at every call
        for layer in engine.network.modules():
            if isinstance(layer, nn.LSTM | Dense):
                layer.bfloat16()
    if user_dict is not None:
        engine.dictionary = UserDictionary()
        for word, tag, line in wordlist.read(read_lines(user_dict, encoding), str(user_dict)):
            if tag and nearest_tag(engine.network, tag) < 0:
                known = " ".join(engine.network.blueprint.tags)
                raise MvparseError(f"the model has no tag like {tag!r}; its tags are: {known}", user_dict, line)
            engine.dictionary.add(word, tag)
    return engine
