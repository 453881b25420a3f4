"""Score a model of ours, and a spaCy parser trained on the same files, with the official CoNLL 2018 scorer.

spaCy's model is trained into its folder if it is not there yet. It has no segmenter to train, so it gets gold words.
"""

from __future__ import annotations

import argparse
import io
from collections.abc import Iterable, Iterator
from pathlib import Path

from udtools import udeval

from mvparse.formats import conllu
from mvparse.formats.writing import numbered
from mvparse.grammar.grammar import load_grammar
from mvparse.parsing.engine import load_engine
from mvparse.training.assessment import bare_words, reparse
from mvparse.treebanks.loading import Parts, load_treebank
from mvparse.trees.sentence import Sentence

METRICS = ("Sentences", "Words", "UPOS", "UAS", "LAS")
_SPACY_STEPS = 4800


def train_spacy(parts: Parts, folder: Path) -> None:
    import spacy
    from spacy.cli.init_config import init_config
    from spacy.cli.train import train
    from spacy.tokens import Doc, DocBin

    folder.mkdir(parents=True, exist_ok=True)
    vocab, settings = spacy.blank("xx").vocab, dict[str, object]({"training.max_steps": _SPACY_STEPS})
    for name in ("train", "dev"):
        docs = (
            Doc(
                vocab,
                [word.form for word in sentence.words],
                tags=[word.upos for word in sentence.words],
                heads=[(word.head or at) - 1 for at, word in enumerate(sentence.words, 1)],
                deps=[word.relation if word.head else "ROOT" for word in sentence.words],
            )
            for sentence in parts[name]
        )
        DocBin(docs=docs).to_disk(folder / f"{name}.spacy")
        settings |= {f"paths.{name}": str(folder / f"{name}.spacy"), f"corpora.{name}.gold_preproc": True}
    init_config(lang="xx", pipeline=["tagger", "parser"], optimize="efficiency").to_disk(folder / "config.cfg")
    train(folder / "config.cfg", folder, overrides=settings)


def parse_with_spacy(model: Path, gold: list[Sentence]) -> Iterator[Sentence]:
    import spacy
    from spacy.tokens import Doc

    nlp, sentences = spacy.load(model), [bare_words(sentence, load_grammar("ud")) for sentence in gold]
    docs = (
        Doc(nlp.vocab, [word.form for word in s.words], sent_starts=[at == 0 for at in range(len(s.words))])
        for s in sentences
    )
    for sentence, doc in zip(sentences, nlp.pipe(docs), strict=True):
        root = next(token.i for token in doc if token.head == token)
        for word, token in zip(sentence.words, doc, strict=True):
            word.upos, word.head, word.relation = token.tag_, token.head.i + 1, token.dep_
            if token.head == token:  # the scorer takes one root only
                word.head, word.relation = (0, "root") if token.i == root else (root + 1, "dep")
        yield sentence


def official_scores(gold: Iterable[Sentence], parsed: Iterable[Sentence]) -> list[float]:
    texts = (b"".join(numbered(conllu.write(s), at) for at, s in enumerate(side, 1)) for side in (gold, parsed))
    scores = udeval.evaluate(*(udeval.load_conllu(io.StringIO(text.decode()), "", {}) for text in texts))
    return [100 * scores[metric].f1 for metric in METRICS]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, help="a UD treebank's folder")
    parser.add_argument("--model", metavar="DIR", help="from mvparse train --treebank ud")
    parser.add_argument("--spacy", type=Path, metavar="DIR")
    arguments = parser.parse_args()
    parts = load_treebank("ud", arguments.data)[1]
    test, rows = parts["test"], {}
    if arguments.model:
        engine = load_engine(arguments.model)
        rows["mvparse, gold words"] = official_scores(test, reparse(engine, test, "words"))
        rows["mvparse, raw text"] = official_scores(test, reparse(engine, test, "raw"))
    if arguments.spacy:
        if not (arguments.spacy / "model-best").exists():
            train_spacy(parts, arguments.spacy)
        rows["spaCy, gold words"] = official_scores(test, parse_with_spacy(arguments.spacy / "model-best", test))
    print("| parser, given |", " | ".join(METRICS), "|\n|" + "---|" * (len(METRICS) + 1))
    for name, scores in rows.items():
        print(f"| {name} |", " | ".join(f"{score:.1f}" for score in scores), "|")


if __name__ == "__main__":
    main()
