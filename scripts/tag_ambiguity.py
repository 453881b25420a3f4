"""Tagging accuracy against tags per word, as in Table 1 of Curran, Clark and Vadas (2006)."""

from __future__ import annotations

import argparse
from statistics import fmean

import mvparse
from mvparse.formats.reading import read_sentences

BETAS = (1.0, 0.5, 0.2, 0.1, 0.05, 0.01, 0.001)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("gold", help="a treebank file")
    parser.add_argument("--model")
    arguments = parser.parse_args()
    gold = list(read_sentences(arguments.gold))
    parsed = list(mvparse.load(arguments.model).pipe(([w.form for w in s.words] for s in gold), tag_beta=min(BETAS)))
    print("| beta | tags a word | words with the right tag | sentences with all right |\n|---|---|---|---|")
    for beta in BETAS:
        sizes, right = [], []
        for truth, sentence in zip(gold, parsed, strict=True):
            lists = (word.tag_probabilities for word in sentence.words)
            kept = [{tag for tag, value in tags if value >= beta * tags[0][1]} for tags in lists]
            sizes += [len(tags) for tags in kept]
            right.append([bool({word.tag, word.upos} & tags) for word, tags in zip(truth.words, kept, strict=True)])
        words, sentences = fmean(word for row in right for word in row), fmean(map(all, right))
        print(f"| {beta:g} | {fmean(sizes):.2f} | {100 * words:.2f} | {100 * sentences:.1f} |")


if __name__ == "__main__":
    main()
