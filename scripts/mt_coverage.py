"""How much of some held-out parsed text the source sides of a rule table cover."""

from __future__ import annotations

import argparse
from statistics import fmean

from mvparse.formats.reading import read_sentences
from mvparse.grammar.conversion import add_phrases
from mvparse.grammar.grammar import load_grammar
from mvparse.mt.fragments import Fragments
from mvparse.text.decoding import read_lines


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("rules")
    parser.add_argument("source")
    parser.add_argument("--categories", action="store_true", help="as the rules were extracted")
    parser.add_argument("--phrases", action="store_true", help="as the rules were extracted")
    parser.add_argument("--grammar", default="pmt")
    arguments = parser.parse_args()
    grammar = load_grammar(arguments.grammar)
    sentences: list[list[set[str]]] = []
    words: list[str] = []
    for sentence in (sentence for sentence in read_sentences(arguments.source) if sentence.words):
        add_phrases(sentence, grammar)
        fragments = Fragments(sentence, grammar, arguments.categories, arguments.phrases)
        heads = (head for head, dependents in enumerate(fragments.dependents) if dependents)
        sentences.append([{pattern.text for pattern in fragments.patterns(head)} for head in heads])
        words += fragments.forms
    wanted = {*words, *(text for row in sentences for texts in row for text in texts)}
    known = {side for line in read_lines(arguments.rules) if (side := line.text.partition(" ||| ")[0]) in wanted}
    covered = [[bool(texts & known) for texts in row] for row in sentences]
    print(f"words with a head rule: {fmean(word in known for word in words):.1%}")
    print(f"fragments with a rule: {fmean(found for row in covered for found in row):.1%}")
    print(f"sentences with a rule for every fragment: {fmean(map(all, covered)):.1%} of {len(covered):,}")


if __name__ == "__main__":
    main()
