import re

import pytest
from hypothesis import given, settings

from mvparse.formats import brackets
from mvparse.formats.reading import read_sentences
from mvparse.grammar.conversion import add_arcs, add_phrases
from mvparse.grammar.grammar import load_grammar
from mvparse.text.decoding import Line
from tests.support import any_trees, arcs, inline, outside_data

GRAMMAR = load_grammar("syntagrus")
TAGS = sorted(GRAMMAR.definition["tags"].keys() - {"PUNCT"})
LINKS = sorted(GRAMMAR.relations - {"root", "punct"})
STRUCTURAL = ["предик", "сочин", "сент-соч", "соч-союзн", "кратн", "релят", "подч-союзн", "аппоз", "обст", "опред"]
TGT = """<?xml version="1.0" encoding="windows-1251"?>
<text><body><S ID="1">
<W DOM="2" FEAT="S ЕД" ID="1" LEMMA="Я" LINK="предик">Я</W>
<W DOM="_root" FEAT="V" ID="2" LEMMA="ПИТЬ">пью</W>
<W DOM="2" FEAT="S" ID="3" LEMMA="ЧАЙ" LINK="1-компл">чай</W>,
<W DOM="5" FEAT="S" ID="4" LEMMA="ОН" LINK="предик">он</W> -
<W DOM="2" FEAT="V" ID="5" LEMMA="ПИТЬ" LINK="сент-соч" NODETYPE="FANTOM"/>
<W DOM="5" FEAT="S" ID="6" LEMMA="КОФЕ" LINK="1-компл">кофе</W>.
</S></body></text>
"""


def phrases(text):
    sentence = inline(text)
    add_phrases(sentence, GRAMMAR)
    return str(sentence.tree)


def recovered(sentence):
    """Through the written brackets, so that nothing else can carry the answer."""
    add_phrases(sentence, GRAMMAR)
    (back,) = brackets.read([Line(1, str(sentence.tree))], "test")
    add_arcs(back, GRAMMAR)
    return back


@pytest.mark.parametrize("name", ["doc_example", "proleptic"])
def test_the_reference_conversions(run, name):
    path = outside_data(f"ru/{name}.tgt")
    expected = " ".join(path.with_suffix(".mrg").read_text(encoding="utf-8").split())
    assert run("convert", path, "--views", "ps", "--grammar", "syntagrus", "--drop-punctuation").out.strip() == expected
    (sentence,) = read_sentences(path)
    assert arcs(recovered(sentence)) == arcs(sentence)


def test_every_link_type_has_a_rule():
    listed = re.findall(r'<link name="(.+?)"', outside_data("ru/syntagrus_tagsets.xml").read_text(encoding="cp1251"))
    assert len(listed) > 60
    assert set(listed) <= GRAMMAR.relations


@settings(max_examples=300)
@given(any_trees(TAGS, LINKS, "root") | any_trees(["V", "S", "CONJ"], STRUCTURAL, "root"))
def test_any_dependency_tree_is_recovered(sentence):
    for word in sentence.words[::3]:
        word.lemma = "который"
    back = recovered(sentence)
    assert [(word.form, word.tag) for word in back.words] == [(word.form, word.tag) for word in sentence.words]
    assert arcs(back) == arcs(sentence)


def test_a_relative_pronoun_moves_to_sbar():
    assert phrases("дом/S/0/root который/A/4/1-компл я/S/4/предик вижу/V/1/релят") == (
        "(NP (S дом) (SBAR-RLT (ADJP-WH-1 (A который)) (SS (NP-SBJ (S я)) (VP (ADJP-CM1 *T*-1) (V вижу)))))"
    )


def test_a_crossing_arc_leaves_a_null_element():
    assert phrases("книгу/S/3/1-компл надо/ADV/0/root прочесть/V/2/1-компл") == (
        "(ADVP (NP-1 (S книгу)) (ADV надо) (VP (NP-CM1 *NP2P*-1) (V прочесть)))"
    )


def test_a_chain_of_conjuncts_is_one_flat_phrase():
    assert phrases("чай/S/0/root кофе/S/1/сочин и/CONJ/2/сочин сок/S/3/соч-союзн") == (
        "(NP-CRD (NP (S чай)) (NP (S кофе)) (CONJ и) (NP (S сок)))"
    )


def test_a_conjunction_heads_an_sbar():
    assert "(SBAR (CONJ что) (SS (VP (V устал))))" in phrases("знаю/V/0/root что/CONJ/1/1-компл устал/V/2/подч-союзн")


@pytest.mark.parametrize("encoding", ["cp1251", "utf-8", "utf-16"])
def test_phantoms_and_punctuation_are_kept(run, write, encoding):
    assert run("convert", write(TGT.encode(encoding)), "--views", "ps", "--grammar", "syntagrus").out == (
        "(SS-SCR (SS (NP-SBJ (S Я)) (VP (V пью) (NP (S чай)))) (PUNCT ,) "
        "(SS (NP-SBJ (S он)) (PUNCT -) (VP (V *?*) (NP (S кофе)))) (PUNCT .))\n"
    )


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("<text>", '<!DOCTYPE text [<!ENTITY x SYSTEM "other.txt">]><text>', ":2: the XML entity x"),
        ('DOM="5" FEAT="S" ID="4"', 'DOM="9" FEAT="S" ID="4"', ":6: DOM is '9'"),
        ("</S>", "", ":9: not well-formed"),
        (' LINK="сент-соч"', "", ":7: the word has no LINK"),
    ],
)
def test_bad_xml_is_refused_by_line(refused, write, old, new, message):
    assert message in refused("convert", write(TGT.replace(old, new).encode("cp1251")), "--grammar", "syntagrus")
