from hypothesis import given

from mvparse.formats.reading import read_sentences
from mvparse.grammar.conversion import add_phrases
from mvparse.grammar.grammar import load_grammar
from mvparse.grammar.lifting import lift, lower
from mvparse.grammar.nulls import traced_phrases, with_null_elements
from mvparse.trees.checks import crossing_faults
from tests.support import any_trees, inline, outside_data

GRAMMAR = load_grammar("ud")
TREES = any_trees(sorted(GRAMMAR.definition["tags"]), [*sorted(GRAMMAR.relations), "obl:odd", "new"], "root")
CROSSING = "A/DET/2/det man/NOUN/3/nsubj came/VERB/0/root who/PRON/5/nsubj sang/VERB/2/acl:relcl"


def ud(text):
    sentence = inline(text)
    for word in sentence.words:
        word.upos = word.tag
    return sentence


def test_an_english_clause():
    sentence = ud(
        "The/DET/2/det cat/NOUN/4/nsubj has/AUX/4/aux slept/VERB/0/root on/ADP/6/case it/PRON/4/obl ./PUNCT/4/punct"
    )
    add_phrases(sentence, GRAMMAR)
    assert str(sentence.tree) == (
        "(ROOT (S (S (NP (DET The) (NOUN cat)) (VP (AUX has) (VP (VERB slept) (PP (ADP on) (PRON it))))) (PUNCT .)))"
    )


def test_a_subtype_falls_back_to_its_base():
    assert GRAMMAR.category("VERB", "NOUN", "nsubj:pass") == GRAMMAR.category("VERB", "NOUN", "nsubjpass") == "S"


def test_a_lifted_arc_is_lowered_again():
    words = ud(CROSSING).words
    heads, relations = [word.head for word in words], [word.relation for word in words]
    assert lift(heads, relations) == ([2, 3, 0, 5, 3], [*relations[:4], "acl:relcl↑nsubj"])
    assert lower(*lift(heads, relations)) == (heads, relations)


def test_a_trace_stands_where_the_crossing_arc_was():
    assert str(traced_phrases(ud(CROSSING), GRAMMAR)) == (
        "(ROOT (S (NP (NP (DET A) (NOUN man)) (S (-NONE- *NP2P*-1))) "
        "(VP (VERB came) (S-1 (NP (PRON who)) (VERB sang)))))"
    )


@given(TREES)
def test_any_tree_gets_phrases_over_its_own_words(sentence):
    add_phrases(sentence, GRAMMAR)
    for tree in (sentence.tree, traced_phrases(sentence, GRAMMAR)):
        assert [leaf.form for leaf in tree.leaves() if leaf.start < leaf.end] == [w.form for w in sentence.words]


@given(TREES)
def test_null_elements_make_a_projective_tree_that_keeps_the_true_heads(sentence):
    heads = [word.head for word in sentence.words]
    tokens = with_null_elements(heads)
    assert not list(crossing_faults([token.head for token in tokens]))
    kept = {t.word: t.head and tokens[t.head - 1].word + 1 for t in tokens if t.is_null or not t.is_lifted}
    assert [kept[word] for word in range(len(heads))] == heads


def test_every_russian_sentence_converts_with_traces(run):
    path = outside_data("ru/ru_gsd-ud-dev.conllu")
    lines = run("convert", path, "--grammar", "ud", "--views", "ps", "--traces").out.splitlines()
    crossing = [any(crossing_faults([word.head for word in s.words])) for s in read_sentences(path)]
    assert ["*NP2P*" in line for line in lines] == crossing
