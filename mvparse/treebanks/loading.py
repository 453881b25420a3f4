"""From a treebank's name and `--data` to its train, dev and test sentences."""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from mvparse import limits
from mvparse.errors import MvparseError
from mvparse.formats.reading import read_sentences
from mvparse.grammar.conversion import complete_views
from mvparse.grammar.grammar import Grammar, load_grammar
from mvparse.text.decoding import ErrorHandler, report
from mvparse.treebanks import official
from mvparse.treebanks.peoples_daily import DATA, corpus_path, join_trees, read_paragraphs
from mvparse.trees.sentence import Sentence

#: Each treebank's grammar.
TREEBANKS = {"pmt": "pmt", "pd98": "pmt", "everyday": "pmt", "ud": "ud", "penn": "penn"}
PARTS = ("train", "dev", "test")
_HELD_OUT = 10  # one sentence in so many is dev, and as many are test

Parts = dict[str, list[Sentence]]


@dataclass
class Loader:
    grammar: Grammar
    tell: Callable[[str], None]
    encoding: str | None = None
    on_error: ErrorHandler | None = None

    def load(self, treebank: str, data: Path | None, tagset: str = "2014") -> Parts:
        """Every sentence comes back with both views, which proves that training can derive it."""
        if treebank == "pd98":
            path = corpus_path(data)
            parts = join_trees(read_paragraphs(path, self.encoding), path)
        elif data is None and treebank not in ("pmt", "everyday"):
            raise MvparseError(f"--treebank {treebank} needs --data, a folder with its train, dev and test files")
        else:
            path = data or (DATA / "everyday" if treebank == "everyday" else official.fetch(tagset, self.tell))
            parts = self._folder(path) if path.is_dir() else self._file(path)
        parts = {name: [sentence for sentence in parts[name] if self._usable(sentence)] for name in PARTS}
        if not parts["train"] or not parts["dev"]:
            raise MvparseError("too few sentences: training needs at least one for train and one for dev", path)
        return parts

    def _usable(self, sentence: Sentence) -> bool:
        try:
            if len(sentence.text) > limits.SENTENCE_CHARACTERS:
                raise sentence.error(f"the sentence is over the limit of {limits.SENTENCE_CHARACTERS:,} characters")
            complete_views(sentence, self.grammar)
        except MvparseError as error:
            report(error, self.on_error)
            return False
        return bool(sentence.words)

    def _file(self, path: Path) -> Parts:
        if path.is_file() and official.blob_id(path.read_bytes()) in official.BLOBS.values():
            # Its user cannot mend the official file, so a faulty sentence in it is never a reason to stop.
            self.on_error = self.on_error or (lambda error: self.tell(f"warning: {error}; left out"))
        sentences = list(read_sentences(path, None, self.encoding, self.on_error, keep_places=True))
        if len(sentences) == official.SENTENCES:
            train_end, dev_end = official.TRAIN_END, official.DEV_END
            self.tell(f"{path}: PMT 1.0, in the paper's split")
        else:
            held_out = len(sentences) // _HELD_OUT
            dev_end = len(sentences) - held_out
            train_end = dev_end - max(held_out, 1)
            self.tell(f"{path}: not the official PMT, so split by proportion, in order: 80% train, 10% dev, 10% test")
        return dict(zip(PARTS, (sentences[:train_end], sentences[train_end:dev_end], sentences[dev_end:]), strict=True))

    def _folder(self, folder: Path) -> Parts:
        parts = {
            name: [s for path in _files(folder, name) for s in read_sentences(path, None, self.encoding, self.on_error)]
            for name in PARTS
        }
        if not parts["train"]:
            raise MvparseError("no training sentences: expected files or folders named train, dev and test", folder)
        if not parts["dev"]:
            self.tell(f"{folder}: no dev set, so the last 10% of train is held out as one")
            count = max(len(parts["train"]) // _HELD_OUT, 1)
            parts["train"], parts["dev"] = parts["train"][:-count], parts["train"][-count:]
        return parts


def _files(folder: Path, part: str) -> list[Path]:
    found = [path for path in sorted(folder.iterdir()) if part in re.split(r"[\W_]", path.name.lower())]
    found = [file for path in found for file in (sorted(path.rglob("*")) if path.is_dir() else [path])]
    found = [path for path in found if path.is_file() and not path.name.startswith(".")]
    # A UD release has each set's plain text beside it.
    return [path for path in found if ".conllu" in path.suffixes] or found


def load_treebank(name: str, data: Path | None = None) -> tuple[Grammar, Parts]:
    grammar = load_grammar(TREEBANKS[name])
    return grammar, Loader(grammar, print).load(name, data)
