import json
import re

import pytest
from hypothesis import given, settings

from mvparse.formats import brackets
from mvparse.grammar.conversion import add_arcs, add_phrases, complete_views
from mvparse.grammar.derivation import SHIFT, Move, arcs_of
from mvparse.grammar.grammar import load_grammar
from mvparse.grammar.labels import labelled, phrases_from_labels
from mvparse.grammar.lifting import lifted_heads
from mvparse.grammar.penn.tables import tables_of
from mvparse.grammar.views import derivation_of, phrase_view
from mvparse.text.decoding import Line
from tests.support import any_trees, outside_data

GRAMMAR = load_grammar("penn")
TREES = [
    "(S (NP-SBJ (JJ other) (NN bike) (NNS shops)) (VP (VBD reported) (NP (ADJP (RB very) (JJ poor)) (NNS sales))) (. .))",
    "(S (NP-SBJ (PRP It)) (VP (VBD rose) (PP (TO to) (NP (QP (IN about) ($ $) (CD 3) (CD million))))))",
    "(S (NP-SBJ (PRP It)) (VP (VBZ sells) (PP (IN for) (NP ($ $) (CD 20)))))",
    "(S (NP-SBJ (PRP We)) (VP (MD will) (VP (VP (VB open) (NP (NNS doors))) (CC and) (VP (VB shut) (NP (NNS gates))))))",
    "(SINV (VBD had) (NP-SBJ (DT the) (NN rain)) (VP (VBN been) (VP (VBN expected))))",
    "(SBARQ (WHNP (WP What)) (SQ (VBD did) (NP-SBJ (PRP she)) (VP (VB see))) (. ?))",
    "(S (NP-SBJ (PRP I)) (VP (VBP think) (SBAR (S (NP-SBJ (PRP she)) (VP (VBD left))))))",
    "(NP (NP (NNP Ann)) (, ,) (NP (NP (DT the) (NN owner)) (PP (IN of) (NP (NP (NNP Rex) (POS 's)) (NN ball)))))",
    "(NP (NP (DT a) (NN cake)) (VP (VBN made) (PP (IN with) (NP (NNS eggs) (CC and) (NN milk)))))",
    "(NP (DT the) (NML (JJ crude) (NN oil)) (NNS prices))",
    "(NP (NP (DT a) (NN test)) (PRN (-LRB- -LRB-) (NP (DT the) (NN one)) (-RRB- -RRB-)))",
]
WITH_JJP = "(NP (JJP (JJ dark) (JJ red)) (NNS roses))"
MESSY = """*x* a banner *x*

( (S (NP-SBJ-1 (DT The) (NN door))
     (VP (VBD was)
         (VP (VBN opened)
             (NP (-NONE- *-1))))
     (. .)) )
"""


def read(text):
    return next(brackets.read([Line(1, text)], "test"))


def plain(text):
    return f"(ROOT {text.replace('-SBJ', '')})"


def test_the_supertags_are_those_of_table_1():
    assert len(tables_of(GRAMMAR).supertags) == 31  # the paper says 30, and its Table 1 lists these


@pytest.mark.parametrize("supertags", [True, False])
@pytest.mark.parametrize("text", TREES)
def test_round_trips(text, supertags):
    sentence = read(text)
    add_arcs(sentence, GRAMMAR)
    for word in sentence.words:
        word.misc = word.misc if supertags else "_"
    sentence.tree = None
    add_phrases(sentence, GRAMMAR)
    assert str(sentence.tree) == plain(text)


def test_minimal_dependencies_from_brackets_as_they_come(run, write):
    output = run("convert", write(MESSY), "--views", "ds", "--grammar", "penn").out
    assert "constituency" not in output
    assert [[row.split("\t")[i] for i in (1, 4, 6, 7, 9)] for row in output.splitlines() if "\t" in row] == [
        ["The", "DT", "2", "DEP", "Supertag=P_DET"],
        ["door", "NN", "4", "SBJ", "Supertag=P_NP"],
        ["was", "VBD", "4", "DEP", "Supertag=P_AUX"],
        ["opened", "VBN", "0", "ROOT", "Supertag=P_VP|SpaceAfter=No"],
        [".", ".", "4", "DEP", "Supertag=P_PERIOD"],
    ]


def test_brackets_inside_noun_phrases_survive_and_can_be_stripped(run, write):
    arcs = write(run("convert", write(f"{WITH_JJP}\n{TREES[9]}"), "--views", "ds", "--grammar", "penn").out, "a.conllu")
    back = ("convert", arcs, "--views", "ps", "--grammar", "penn")
    assert run(*back).out == f"{plain(WITH_JJP)}\n{plain(TREES[9])}\n"
    assert run(*back, "--strip-nml").out.splitlines()[1] == "(ROOT (NP (DT the) (JJ crude) (NN oil) (NNS prices)))"


@settings(max_examples=300)
@given(any_trees(sorted(GRAMMAR.definition["tags"]), ["DEP", "DEP", "SBJ", "OBJ", "PRN", "APP", "COORD_CONJ"], "ROOT"))
def test_any_projective_tree_gets_phrases_over_its_own_words(sentence):
    for word, head in zip(sentence.words, lifted_heads([word.head for word in sentence.words]), strict=True):
        word.head = head
    add_phrases(sentence, GRAMMAR)
    assert [leaf.form for leaf in sentence.tree.leaves()] == [word.form for word in sentence.words]


@pytest.mark.parametrize("text", [*TREES, WITH_JJP, "(TITLE (NP (NN Abstract)))", "(NP (NP (NP (NN a) (NN b))))"])
def test_a_labelled_derivation_spells_both_views(text):
    sentence = read(text)
    complete_views(sentence, GRAMMAR)
    moves = derivation_of(sentence, GRAMMAR)
    assert str(phrase_view(sentence, moves, GRAMMAR)) == plain(text)
    assert arcs_of(moves, GRAMMAR) == ([w.head for w in sentence.words], [w.relation for w in sentence.words])


def test_the_labelling_fits_any_binary_derivation():
    sentence = read("(ROOT (S (NP (DT a) (JJ b) (NN c)) (VP (VB d))))")
    forms, tags = [word.form for word in sentence.words], [word.tag for word in sentence.words]
    for shape, labels in (("ssrsrsr", ["(NP)", "NP", "VP", "S"]), ("sssrrsr", ["(NP)", "NP", "VP", "S"])):
        moves = labelled([Move(SHIFT if step == "s" else "left") for step in shape], sentence.tree)
        assert [move.category for move in moves if move.category] == labels
        assert phrases_from_labels(moves, forms, tags) == sentence.tree


@pytest.mark.parametrize(("supertags", "least"), [(True, 96.4), (False, 95.0)])
def test_the_papers_figures_on_the_wall_street_journal(run, write, supertags, least):
    gold = write(b"".join(path.read_bytes() for path in sorted(outside_data("en/wsj01").iterdir())), "gold.mrg")
    arcs = run("convert", gold, "--views", "ds", "--grammar", "penn").out
    arcs = write(arcs if supertags else re.sub(r"Supertag=\S+", "_", arcs), "arcs.conllu")
    back = write(run("convert", arcs, "--views", "ps", "--grammar", "penn").out, "back.mrg")
    scored = run("eval", gold, back, "--evalb", outside_data("formats/evalb/COLLINS.prm"), "--json")
    assert not scored.err
    assert json.loads(scored.out)["all"]["Brackets"]["f1"] >= least
