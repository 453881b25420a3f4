import random
import re

import pytest

from mvparse.grammar.grammar import load_grammar
from mvparse.mt import table
from mvparse.mt.bitext import Pair
from mvparse.mt.fragments import Fragments
from mvparse.mt.rules import Extractor
from mvparse.trees.checks import dependents_of
from tests.support import everyday, inline

GRAMMAR = load_grammar("pmt")
SOURCE = "他/r/2/SBV 喜欢/v/0/HED 小/a/4/ATT 猫/n/2/VOB"


def rules_of(sentence, target, links, unaligned=1):
    return list(Extractor(Pair(sentence, target, links), Fragments(sentence, GRAMMAR), unaligned).rules())


@pytest.fixture
def extract(run, write):
    def command(sources, targets, links, *options):
        files = [
            write("".join(f"{line}\n" for line in lines), name)
            for lines, name in ((sources, "zh"), (targets, "en"), (links, "links"))
        ]
        result = run("mt", "extract", *files, *options)
        return {
            tuple(fields[:2]): fields[2:] for line in result.out.splitlines() if (fields := line.split(" ||| "))
        }, result

    return command


def test_the_rules_of_one_pair(extract):
    rules, _ = extract([SOURCE], ["he likes small cats"], ["0-0 1-1 2-2 3-3"])
    assert set(rules) == {
        ("他", "he"),
        ("喜欢", "likes"),
        ("小", "small"),
        ("猫", "cats"),
        ("(小) 猫", "small cats"),
        ("([x1:a]) 猫", "[x1] cats"),
        ("(小) [x1:n]", "small [x1]"),
        ("([x1:a]) [x2:n]", "[x1] [x2]"),
        ("(他) 喜欢 ([x1=猫])", "he likes [x1]"),
        ("(他) 喜欢 ([x1:n])", "he likes [x1]"),
        ("(他) [x1:v] ([x2=猫])", "he [x1] [x2]"),
        ("(他) [x1:v] ([x2:n])", "he [x1] [x2]"),
    }


def test_the_second_view_constrains_variables_and_marks_runs(extract):
    rules, _ = extract([SOURCE], ["he likes small cats"], ["0-0 1-1 2-2 3-3"], "--categories", "--phrases")
    assert rules["(他) [VP 喜欢 ([x1:NP]) ]", "he likes [x1]"][:2] == ["1 0.5 1 1", "0-0 1-1 2-2"]


@pytest.mark.parametrize(
    "links",
    [[(0, 0), (1, 2), (2, 1), (3, 3)], [(0, 0), (0, 1), (1, 1), (2, 2), (3, 3)]],
    ids=["overlap", "inconsistent"],
)
def test_a_fragment_that_is_not_acceptable_gives_no_rule(links):
    assert not [rule for rule in rules_of(inline(SOURCE), list("abcd"), links) if rule.head == 1 and "(" in rule.source]


@pytest.mark.parametrize(("limit", "targets"), [(0, {"c"}), (1, {"c", "b c", "c d", "b c d"})])
def test_rules_extend_over_unaligned_words_within_the_limit(limit, targets):
    assert {rule.target for rule in rules_of(inline("猫/n/0/HED"), list("abcde"), [(0, 2)], limit)} == targets


@pytest.mark.parametrize("held_in_memory", [1, 1000])
def test_counts_frequencies_and_lexical_weights(extract, monkeypatch, held_in_memory):
    monkeypatch.setattr(table, "_HELD_IN_MEMORY", held_in_memory)
    sources = ["猫/n/0/HED"] * 3 + ["", "咪/n/0/HED"]
    rules, _ = extract(sources, ["cat", "cat", "a kitty", "lost", "cat"], ["0-0", "0-0", "0-1", "", "0-0"])
    assert rules["猫", "cat"] == ["0.5 0.666667 0.666667 0.666667", "0-0", "2 4 3"]
    assert rules["猫", "a kitty"] == ["0.25 1 0.333333 1", "0-1", "1 4 1"]


def test_a_pairs_rules_compose_back_to_its_target():
    choose = random.Random(0)
    for sentence in everyday(count=100):
        dependents, target, links = dependents_of([word.head for word in sentence.words]), [], []

        def translate(word, dependents=dependents, target=target, links=links):
            """Reorder the siblings freely, with some words doubled and some unaligned."""
            parts = choose.sample([word, *dependents[word]], len(dependents[word]) + 1)
            for index, part in enumerate(parts):
                target.extend(["of"] * (index > 0 and choose.random() < 0.2))
                if part != word:
                    translate(part)
                for _ in range(choose.choice([1, 1, 2]) * (part == word)):
                    links.append((word - 1, len(target)))
                    target.append(f"t{len(target)}")

        translate(dependents[0][0])
        rules = rules_of(sentence, target, links, 0)

        def compose(head, alone, rules=rules, dependents=dependents):
            rule = choose.choice([r for r in rules if r.head == head - 1 and ("(" not in r.source) == alone])
            words = [head] if alone else sorted([head, *dependents[head]])
            text = rule.target
            for word, item in zip(words, rule.source.split(), strict=True):
                if variable := re.search(r"\[(x\d+)", item):
                    text = text.replace(f"[{variable[1]}]", compose(word, word == head or not dependents[word]))
            return text

        assert compose(dependents[0][0], len(sentence.words) == 1) == " ".join(target)


@pytest.mark.parametrize(
    ("targets", "links", "message"),
    [
        (["a"], ["0-0", "0-0"], "zh:2: sentence 2 has no counterpart"),
        (["a", "b", "c"], ["0-0", "0-0"], "en:3: sentence 3 has no counterpart"),
        (["a", "b"], ["0-0", "0-1"], "links:2: the link 0-1 is out of range: the target"),
        (["a", "b"], ["4-0", "0-0"], "links:1: the link 4-0 is out of range: the source"),
        (["a", "b"], ["0:0", "0-0"], "links:1: expected a link"),
    ],
)
def test_files_that_do_not_match_are_refused_by_line(extract, targets, links, message):
    rules, result = extract([SOURCE] * 2, targets, links)
    assert (rules, result.status) == ({}, 1)
    assert message in result.err
