"""Turning a sentence into text, in the format and the views that the user chose."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace

from mvparse.errors import MvparseError
from mvparse.formats import brackets, conllu, conllx, egret, jsonl, moses, pmt, tokens
from mvparse.formats.blocks import NUMBER
from mvparse.trees.sentence import Sentence
from mvparse.trees.shapes import flattened, head_marked

#: The views that each format can hold. The first is what it holds unless `--views` says otherwise.
FORMATS = {
    "conllu": ("ds,ps", "ds"),
    "jsonl": ("ds,ps", "ds", "ps"),
    "brackets": ("ps",),
    "penn": ("ps",),
    "egret": ("ps",),
    "moses": ("ps", "ds"),
    "pmt": ("ds",),
    "conllx": ("ds",),
    "inline": ("ds",),
    "words": ("ds", "ps", "ds,ps"),
}
#: The formats of MT toolkits, in which line n of the input must stay entry n of the output.
PARALLEL_FORMATS = ("penn", "egret", "moses", "inline", "words")
_PLAIN: dict[str, Callable[[Sentence], str]] = {
    "brackets": brackets.write,
    "penn": brackets.write_penn,
    "egret": egret.write,
    "pmt": pmt.write,
    "conllx": conllx.write,
    "inline": tokens.write_inline,
    "words": tokens.write_words,
}


@dataclass(frozen=True)
class Style:
    format: str = "conllu"
    views: str = "ds,ps"
    flat: bool = False
    head_marks: bool = False
    #: Whether to list every analysis, with its score.
    nbest: bool = False

    def write(self, sentence: Sentence) -> str:
        """The text, with NUMBER where the sentence's number goes."""
        sentence = self._shaped(sentence)
        if self.format == "conllu":
            return conllu.write(sentence, self.nbest)
        if self.format == "jsonl":
            return jsonl.write(sentence, "ds" in self.views)
        write = _PLAIN.get(self.format) or (moses.write_phrases if self.views == "ps" else moses.write_dependencies)
        if not self.nbest or self.format == "egret":
            return write(sentence)
        analyses = (sentence, *sentence.alternatives)
        return "".join(f"{NUMBER} ||| {write(other)[:-1]} ||| {other.score or 0:.3f}\n" for other in analyses)

    def _shaped(self, sentence: Sentence) -> Sentence:
        if "ps" in self.views and not (self.flat or self.head_marks):
            return sentence
        tree = sentence.tree if "ps" in self.views else None
        tree = flattened(tree) if tree and self.flat else tree
        tree = head_marked(tree) if tree and self.head_marks else tree
        return replace(sentence, tree=tree, alternatives=[self._shaped(other) for other in sentence.alternatives])


def choose_style(
    format_name: str | None, views: str | None, flat: bool, head_marks: bool, nbest: bool = False
) -> Style:
    format_name = format_name or ("brackets" if views == "ps" else "conllu")
    if views and views not in FORMATS[format_name]:
        raise MvparseError(f"--format {format_name} takes --views {' or '.join(FORMATS[format_name])}")
    if nbest and format_name in ("pmt", "conllx", "words"):
        raise MvparseError(f"--format {format_name} has no place for --nbest; use conllu or jsonl")
    return Style(format_name, views or FORMATS[format_name][0], flat, head_marks, nbest)


def numbered(text: str, number: int | str) -> bytes:
    return text.replace(NUMBER, str(number)).encode("utf-8", "surrogateescape")
