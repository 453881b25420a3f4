"""The paper's five rules for where punctuation attaches (section 2.3)."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from mvparse.grammar.grammar import Grammar
from mvparse.trees.checks import Fault, dependents_of
from mvparse.trees.sentence import Sentence

_LEFT, _RIGHT = -1, 1


class _Tree:
    def __init__(self, sentence: Sentence, rules: dict[str, Any]) -> None:
        self.heads = [0, *(word.head or 0 for word in sentence.words)]
        self.relations = ["", *(word.relation for word in sentence.words)]
        self.dependents = dependents_of(self.heads[1:])
        self.is_mark = [relation in rules["relations"] for relation in self.relations]

    def reachable(self, mark: int, side: int) -> list[int]:
        """The words on one side that the mark could depend on without crossing an arc, lowest first."""
        found, word = [], mark + side
        while 0 < word < len(self.heads) and (word - mark) * side > 0:
            if not self.is_mark[word]:
                found.append(word)
            outermost = self.dependents[word][-1 if side == _LEFT else 0] if self.dependents[word] else word
            if (outermost - mark) * side < 0:
                break
            word = self.heads[word]
        return found

    def labelled(self, words: list[int], relations: list[str]) -> list[int]:
        return [word for word in words if self.relations[word] in relations]


def punctuation_faults(sentence: Sentence, grammar: Grammar) -> Iterator[Fault]:
    """For a projective tree. A mark that the rules leave no head for is never a fault."""
    rules = grammar.definition.get("punctuation")
    if not rules:
        return
    tree = _Tree(sentence, rules)
    closers = {pair[0]: pair[1] for pair in rules["pairs"]}
    opened: list[tuple[int, str]] = []
    for mark, word in enumerate(sentence.words, 1):
        if not tree.is_mark[mark]:
            continue
        marks, expected, rule = [mark], [], ""
        if word.form in closers:
            opened.append((mark, closers[word.form]))
        elif opened and opened[-1][1] == word.form:
            first = opened.pop()[0]
            tops = [at for at in range(first + 1, mark) if not first < tree.heads[at] < mark and not tree.is_mark[at]]
            marks, expected, rule = [first, mark], tops if len(tops) == 1 else [], "the head of what the pair encloses"
        elif word.form in rules["stops"]:
            expected, rule = tree.reachable(mark, _LEFT)[-1:], "the topmost word on its left"
        elif word.form in rules["colons"]:
            expected, rule = tree.reachable(mark, _RIGHT)[-1:], "the topmost word on its right"
        elif word.form in rules["commas"]:
            left, right = tree.reachable(mark, _LEFT), tree.reachable(mark, _RIGHT)
            expected = tree.labelled(right, rules["clause_relations"])[:1] or right[-1:]
            expected += tree.labelled(left, rules["clause_relations"])[:1]
            rule = "the nearest clause head, or else the topmost word on its right"
        elif word.form in rules["pauses"]:
            conjuncts = tree.labelled(tree.reachable(mark, _LEFT)[-1:], rules["conjunct_relations"])
            expected, rule = [tree.heads[at] for at in conjuncts], "the head of the conjunct on its left"
        for at in marks:
            if expected and tree.heads[at] not in expected:
                cause = f"word {at} ({sentence.words[at - 1].form}) has head {tree.heads[at]}"
                yield Fault(at - 1, f"{cause}; the punctuation rules give it {rule}, word {expected[0]}")
