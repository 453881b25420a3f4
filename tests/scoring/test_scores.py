import json

import pytest

from tests.support import outside_data

GOLD = "他/r/2/SBV 喜欢/v/0/HED 小/a/4/ATT 猫/n/2/VOB 。/w/2/PUN\n"


def f1(run, *arguments, column="all"):
    result = run("eval", *arguments, "--json")
    return {metric: round(scores["f1"], 2) for metric, scores in json.loads(result.out)[column].items()}


def test_punctuation_is_scored_apart(run, write):
    system = write("他/n/2/ADV 喜欢/v/0/HED 小/a/4/ATT 猫/n/2/VOB 。/w/4/PUN\n", "system")
    scores = f1(run, write(GOLD), system)
    assert [scores[m] for m in ("Words", "Tags", "UAS", "LAS", "UAS+punct", "LAS+punct")] == [100, 80, 100, 75, 80, 60]


def test_different_words_are_aligned_by_characters(run, write):
    scores = f1(run, write(GOLD), write("他/r/2/SBV 喜欢/v/0/HED 小猫/n/2/VOB 。/w/2/PUN\n", "system"))
    # 3 of 5 and 4 words; 2 of 4 and 3 arcs; 5 of 6 and 5 brackets.
    assert (scores["Words"], scores["LAS"], scores["Brackets"]) == (66.67, 57.14, 90.91)


def test_long_sentences_are_left_out_of_the_second_column(run, write):
    def chain(label):
        return " ".join(f"书/n/{at + 1}/{label}" for at in range(1, 41)) + " 书/n/0/HED\n"

    files = write(GOLD + chain("ATT")), write(GOLD + chain("COO"), "system")
    assert (f1(run, *files)["LAS"], f1(run, *files, column="<=40")["LAS"]) == (11.11, 100)


def test_brackets_inside_noun_phrases_are_scored_apart(run, write):
    gold = write("(NP (NML (JJ crude) (NN oil)) (NNS prices))\n")
    scores = f1(run, gold, write("(NP (JJ crude) (NN oil) (NNS prices))\n", "system"))
    assert (scores["Brackets"], scores["NML+JJP"], scores["Other brackets"]) == (66.67, 0, 100)


def test_another_text_is_refused(refused, write):
    assert "system:1: the text differs" in refused("eval", write(GOLD), write(GOLD.replace("猫", "狗"), "system"))


def test_the_conll_2018_scorers_result(run):
    folder = outside_data("formats/conllu/eval")
    scores = f1(run, folder / "cs_pud-gold.conllu", next(folder.glob("*udpipe*")))
    wanted = {"Words": 99.65, "Sentences": 98.31, "UPOS": 96.01, "Tags": 77.67, "UAS+punct": 92.27, "LAS+punct": 89.10}
    assert {metric: scores[metric] for metric in wanted} == wanted


def test_evalbs_result(run):
    folder = outside_data("formats/evalb")
    result = run("eval", folder / "sample.gld", folder / "sample.tst", "--evalb", folder / "sample.prm", "--json")
    found = [column["Brackets"][name] for column in json.loads(result.out).values() for name in ("recall", "precision")]
    assert found == pytest.approx([87.76, 90.53, 81.25, 85.25], abs=0.005)
