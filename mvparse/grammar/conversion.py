"""Giving a treebank's sentence the view that it lacks."""

from __future__ import annotations

from collections.abc import Sequence

from mvparse.grammar.grammar import Grammar, bundled_grammars, load_grammar
from mvparse.grammar.penn.heads import set_arcs
from mvparse.grammar.penn.rebuilding import rebuild
from mvparse.grammar.projection.recovery import recover
from mvparse.grammar.validation import unknown_labels
from mvparse.grammar.views import derivation_of, phrase_view
from mvparse.trees.checks import checked_heads, head_words
from mvparse.trees.phrase import NULL_TAGS, Phrase, bare_category
from mvparse.trees.sentence import BLANK, Sentence
from mvparse.trees.shapes import pruned

_SENTENCES_TO_JUDGE = 50


def has_arcs(sentence: Sentence) -> bool:
    return any(word.head is not None for word in sentence.words)


def add_phrases(sentence: Sentence, grammar: Grammar) -> None:
    """Derive the phrase tree from the dependency tree."""
    checked_heads(sentence)
    if not grammar.allows_any_relation and (fault := next(unknown_labels(sentence, grammar), None)):
        raise sentence.error(fault.cause, sentence.words[fault.word])
    for position, word in enumerate(sentence.words, 1):
        if grammar.tag_of(word) == BLANK:
            column = "UPOS" if grammar.tags_are_upos else "tag"
            raise sentence.error(f"word {position} ({word.form}) has no {column}, which categories are made from", word)
    if grammar.converter == "penn":
        sentence.tree = rebuild(sentence, grammar)
    else:
        sentence.tree = phrase_view(sentence, derivation_of(sentence, grammar), grammar)


def add_arcs(sentence: Sentence, grammar: Grammar) -> None:
    """Derive the dependency tree from the phrase tree."""
    if grammar.converter is None:
        cause = f"the {grammar.name} grammar makes phrases from dependencies only, and this sentence has no heads"
        raise sentence.error(f"{cause}; for Penn Treebank trees, give --grammar penn")
    (set_arcs if grammar.converter == "penn" else recover)(sentence, grammar)
    checked_heads(sentence)


def without_punctuation(tree: Phrase, grammar: Grammar) -> Phrase:
    """A tree of nothing but punctuation keeps it."""
    return pruned(tree, lambda leaf: grammar.known_tag(leaf.category) in grammar.punctuation_tags) or tree


def add_upos(sentence: Sentence, grammar: Grammar) -> None:
    """Unless the sentence came from CoNLL-U, whose columns stay as they are."""
    for word in sentence.words if sentence.comments is None and not grammar.tags_are_upos else ():
        if word.upos == BLANK != word.tag:
            grammar.set_tag(word, word.tag)


def guess_grammar(sentences: Sequence[Sentence]) -> Grammar:
    """The bundled grammar that knows most of the tags and labels; PMT's in a tie."""
    words = [word for sentence in sentences[:_SENTENCES_TO_JUDGE] for word in sentence.words]

    def known(grammar: Grammar) -> tuple[int, bool]:
        tags = sum(grammar.known_tag(grammar.tag_of(word)) is not None for word in words)
        labels = sum(grammar.base_relation(word.relation) in grammar.relations for word in words)
        return tags + 2 * labels, grammar.name == "pmt"

    return max(map(load_grammar, bundled_grammars()), key=known)


def complete_views(sentence: Sentence, grammar: Grammar) -> None:
    """Make a treebank's sentence what a parser trained on it should give."""
    if not sentence.words:
        return
    if grammar.learns_categories:
        if sentence.tree is None:
            add_phrases(sentence, grammar)
        sentence.tree = set_arcs(sentence, grammar) if not has_arcs(sentence) else _with_heads(sentence)
    else:
        if sentence.tree and not has_arcs(sentence):
            add_arcs(sentence, grammar)
        add_phrases(sentence, grammar)
    add_upos(sentence, grammar)


def _with_heads(sentence: Sentence) -> Phrase:
    """The sentence's own tree, without traces and function tags, and headed as its dependencies say."""
    assert sentence.tree
    heads = checked_heads(sentence, projective=True)
    sentence.tree = pruned(sentence.tree, lambda leaf: leaf.category in NULL_TAGS)
    tops = {}
    for node, top in head_words(sentence):
        tops[id(node)] = top
        if node.children:
            below = [tops[id(child)] for child in node.children]
            if any(heads[word] != top + 1 for word in below if word != top):
                raise sentence.error(f"the phrase {node.category} does not agree with the dependency tree")
            node.category, node.head = bare_category(node.category), below.index(top)
    assert sentence.tree
    return sentence.tree
