"""The data of the shipped model: pd98, everyday, the tagged corpus and a word list."""

from __future__ import annotations

import itertools
from collections import Counter
from pathlib import Path

from mvparse.formats import pmt
from mvparse.grammar.grammar import load_grammar
from mvparse.grammar.views import derivation_of, phrase_view
from mvparse.text.decoding import read_lines
from mvparse.training.corpus import Corpus
from mvparse.treebanks.peoples_daily import DATA, Paragraph, join_trees, read_paragraphs, usable_sentences
from mvparse.trees.sentence import Sentence

_LEAST_LISTED_COUNT = 5
_COUNT_BUCKETS = (20, 200, 2000)


def word_list(path: Path, paragraphs: dict[int, Paragraph]) -> dict[str, str]:
    """jieba's dictionary, as a class for each word: its tag and how frequent it is.

    That dictionary was counted in part over this very month of the People's Daily, held-out days included, and
    seemingly twice. So that it gives none of their words away, twice the month's count is taken off each entry,
    and an entry that is then rare is dropped.
    """
    in_corpus = Counter(form for paragraph in paragraphs.values() for form, _ in paragraph)
    listed = {}
    for line in read_lines(path):
        word, count, tag = line.text.split()
        elsewhere = int(count) - 2 * in_corpus[word]
        if elsewhere >= _LEAST_LISTED_COUNT:
            listed[word] = f"{tag}{sum(elsewhere >= bound for bound in _COUNT_BUCKETS)}"
    return listed


def shipped_corpus(tagged: Path, dictionary: Path, everyday_repeats: int) -> Corpus:
    grammar = load_grammar("pmt")
    paragraphs = read_paragraphs(tagged)
    news = join_trees(paragraphs, tagged)
    everyday = {name: list(pmt.read(read_lines(DATA / "everyday" / f"{name}.txt"), name)) for name in news}
    train = news["train"] + everyday["train"] * everyday_repeats
    corpus = Corpus(grammar, train, news["dev"] + everyday["dev"], news["test"] + everyday["test"])
    for sentence in corpus.dev + corpus.test:
        sentence.tree = phrase_view(sentence, derivation_of(sentence, grammar), grammar)
    # Bylines and headlines recur, so a held-out sentence can stand in the other days too.
    taken = {sentence.text for sentence in corpus.train + corpus.dev + corpus.test}
    corpus.extra = [sentence for sentence in usable_sentences(paragraphs, tagged) if sentence.text not in taken]
    corpus.listed = word_list(dictionary, paragraphs)
    return corpus


def modern_sentences(corpus: Corpus) -> list[Sentence]:
    """Further model-labelled sentences, without any that is much like one of the corpus's dev or test sentences."""

    def bigrams(sentence: Sentence) -> set[tuple[str, str]]:
        return set(itertools.pairwise(sentence.text))

    held_out = [bigrams(sentence) for sentence in corpus.dev + corpus.test]
    found = (s for path in sorted((DATA / "modern").glob("*.txt")) for s in pmt.read(read_lines(path), path.name))
    pairs = ((sentence, bigrams(sentence)) for sentence in found)
    return [
        s
        for s, own in pairs
        if not any(2 * len(own & other) >= len(other) > 0 and 3 * len(own & other) >= len(own) for other in held_out)
    ]
