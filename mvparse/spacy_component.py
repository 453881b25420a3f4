"""`nlp.add_pipe("mvparse")`. spaCy finds this module through the package's entry point."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from spacy.language import Language
from spacy.tokens import Doc, Span
from spacy.util import minibatch

from mvparse.formats.reading import UPOS
from mvparse.pipeline import Parser, load
from mvparse.trees.sentence import BLANK, Sentence, Word

if not Span.has_extension("constituency"):
    #: A sentence's phrase tree in brackets. It is text, so that a Doc still serialises.
    Span.set_extension("constituency", default=None)


class Component:
    def __init__(self, parser: Parser, keep_tokens: bool) -> None:
        self.parser, self.keep_tokens = parser, keep_tokens

    def __call__(self, doc: Doc) -> Doc:
        return next(self.pipe([doc]))

    def pipe(self, docs: Iterable[Doc], batch_size: int = 256) -> Iterator[Doc]:
        for batch in minibatch(docs, batch_size):
            yield from self._with_own_tokens(batch) if self.keep_tokens else self._with_new_tokens(batch)

    def _with_new_tokens(self, docs: Sequence[Doc]) -> Iterator[Doc]:
        found: list[list[Sentence]] = [[] for _ in docs]
        for sentence in self.parser.pipe([doc.text for doc in docs]):
            found[sentence.line - 1].append(sentence)
        for old, sentences in zip(docs, found, strict=True):
            forms, spaces = _tokens(old.text, [word for sentence in sentences for word in sentence.words])
            doc = Doc(old.vocab, forms, spaces, user_data=old.user_data)
            doc.cats = old.cats
            doc._context = old._context  # what `nlp.pipe(as_tuples=True)` hands back
            yield _annotated(doc, sentences)

    def _with_own_tokens(self, docs: Sequence[Doc]) -> Iterator[Doc]:
        """A Doc without sentence boundaries is one sentence."""
        spans = [list(doc.sents) if doc.has_annotation("SENT_START") else [doc[:]] for doc in docs]
        forms = [[["".join(t.text.split()) for t in span if not t.is_space] for span in row] for row in spans]
        parsed = self.parser.pipe(words for row in forms for words in row)
        for doc, row in zip(docs, forms, strict=True):
            yield _annotated(doc, [sentence for sentence in (next(parsed) for _ in row) if sentence.words])


def _tokens(text: str, words: Sequence[Word]) -> tuple[list[str], list[bool]]:
    """spaCy keeps one space after a token, and makes any other white space a token."""
    forms: list[str] = []
    spaces: list[bool] = []
    position = 0
    for form, start in [*((word.form, word.start or 0) for word in words), ("", len(text))]:
        gap = text[position:start]
        if forms and gap.startswith(" "):
            spaces[-1], gap = True, gap[1:]
        forms += filter(None, (gap, form))
        spaces += [False] * (len(forms) - len(spaces))
        position = start + len(form)
    return forms, spaces


def _annotated(doc: Doc, sentences: Sequence[Sentence]) -> Doc:
    """White space hangs from the word before it, as in spaCy's own parses."""
    places = [token.i for token in doc if not token.is_space]
    if not places:
        return doc
    strings, rows, first = doc.vocab.strings, {}, 0
    for sentence in sentences:
        for at, word in zip(places[first : first + len(sentence.words)], sentence.words, strict=True):
            head = places[first + word.head - 1] if word.head else at
            upos = {"CONJ": "CCONJ", BLANK: ""}.get(word.upos, word.upos) if word.upos in UPOS else "X"
            rows[at] = head, word.relation if word.head else "ROOT", word.upos if word.tag == BLANK else word.tag, upos
        first += len(sentence.words)
    table: Any = doc.to_array(["HEAD", "DEP", "TAG", "POS"])
    for at in range(len(doc)):
        head, *labels = rows.get(at) or (at - 1 if at > places[0] else places[0], "dep", "_SP", "SPACE")
        table[at] = [(head - at) % 2**64, *map(strings.add, labels)]
    doc.from_array(["HEAD", "DEP", "TAG", "POS"], table)
    for span, sentence in zip(doc.sents, sentences, strict=False):
        span._.constituency = str(sentence.tree)
    return doc


@Language.factory(
    "mvparse",
    default_config={"model": None, "device": "auto", "user_dict": None, "keep_tokens": False},
    assigns=["token.head", "token.dep", "token.tag", "token.pos", "token.is_sent_start", "doc.sents"],
    retokenizes=True,
)
def make_component(nlp: Any, name: str, model: Any, device: Any, user_dict: Any, keep_tokens: Any) -> Any:
    return Component(load(model, device=device, user_dict=user_dict), keep_tokens)
