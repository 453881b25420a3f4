"""The tensor search against a plain decoder that keeps real stacks, and against enumeration."""

import itertools
import math
import zlib

import pytest
import torch

from mvparse.grammar.derivation import SHIFT, Move, arcs_of, oracle
from mvparse.grammar.grammar import LEFT, RIGHT, load_grammar
from mvparse.search.beam import beam_search
from mvparse.search.items import CONTEXT_COLUMNS, Field
from mvparse.search.moves import Transitions, move_inventory
from mvparse.trees.checks import crossing_faults, dependents_of, top_down

SCHEMES = {
    "pmt": (["n", "v", "u"], ["COS", "SBV", "DE", "PUS"], ["VOB", "RAD", "IC"]),
    "ud": (["NOUN", "VERB", "ADP"], ["amod", "case", "nsubj"], ["obj", "conj", "punct"]),
}
FEATURES = ["S0.head", "S1.head", "S2.head", "N0.head", "S0.category", "S1.category", "S0.left_count", "S1.right_count"]


def weight(features, move):
    return zlib.crc32(repr((features, move)).encode()) / 2**30


class Reference:
    """An item is (head, category, left rank, right rank, dependents on the left, on the right)."""

    def __init__(self, name):
        self.grammar = load_grammar(name)
        self.tags, self.left, self.right = SCHEMES[name]
        seen = [Move(LEFT, relation) for relation in self.left] + [Move(RIGHT, relation) for relation in self.right]
        self.moves = move_inventory(seen, self.grammar)
        self.transitions = Transitions(self.grammar, self.tags, self.moves)

    def apply(self, stack, shifted, move, tags):
        if move.kind == SHIFT:
            return shifted < len(tags) and ([*stack, (shifted + 1, self.tags[tags[shifted]], 0, 0, 0, 0)], shifted + 1)
        if len(stack) < 2:
            return None
        (word, category, left, right, lefts, rights), dependent = stack[-2:][:: -1 if move.kind == LEFT else 1]
        category = self.grammar.category(category, dependent[1], move.relation)
        rank = self.grammar.rank(move.relation, move.kind)
        if move.kind == LEFT:
            left, lefts = self.grammar.reached(left, rank), lefts + 1
        else:
            right, rights = self.grammar.reached(right, rank), rights + 1
        in_order = left > right if move.kind == LEFT else right > left
        return in_order and ([*stack[:-2], (word, category, left, right, lefts, rights)], shifted)

    def decode(self, tags, width):
        beam = [(0.0, [], [], 0)]
        for _ in range(2 * len(tags) - 1):
            following = []
            for score, moves, stack, shifted in beam:
                s2, s1, s0 = ([(0, "", 0, 0, 0, 0)] * 3 + stack)[-3:]
                features = [s0[0], s1[0], s2[0], (shifted + 1) * (shifted < len(tags)), s0[1], s1[1], s0[4], s1[5]]
                for move in self.moves:
                    if state := self.apply(stack, shifted, move, tags):
                        following.append((score + weight(features, move), [*moves, move], *state))
            beam = sorted(following, key=lambda hypothesis: -hypothesis[0])[:width]
        return [(score, moves) for score, moves, *_ in beam]

    def search(self, batch, width):
        size, categories = len(batch[0]), self.transitions.categories

        def score(contexts, legal):
            rows = []
            for row in contexts[:, [CONTEXT_COLUMNS[name] for name in FEATURES]].tolist():
                features = [p and (p - 1) % size + 1 for p in row[:4]] + [categories[c] for c in row[4:6]] + row[6:]
                rows.append([weight(features, move) for move in self.moves])
            return torch.where(legal, torch.tensor(rows), -math.inf)

        tags = torch.tensor([row + [0] * (size - len(row)) for row in batch])
        forest = beam_search(self.transitions, score, tags, [len(row) for row in batch], width)
        moves = forest.table[:, Field.MOVE][forest.paths(forest.last_steps, width)[1:]].permute(1, 2, 0).tolist()
        return [
            [(s, [self.moves[m] for m in path[: 2 * len(row) - 1]]) for s, path in zip(*found, strict=True) if s > -1]
            for row, *found in zip(batch, forest.at(forest.scores, forest.last_steps).tolist(), moves, strict=True)
        ]


@pytest.mark.parametrize("name", SCHEMES)
@pytest.mark.parametrize("width", [1, 4, 16])
def test_a_batch_matches_the_plain_decoder(name, width):
    reference = Reference(name)
    batch = [[(at * at + size) % 3 for at in range(size)] for size in (11, 7, 7, 3, 2, 1)]
    for tags, found in zip(batch, reference.search(batch, width), strict=True):
        expected = reference.decode(tags, width)
        assert [moves for _, moves in found] == [moves for _, moves in expected]
        assert [score for score, _ in found] == pytest.approx([score for score, _ in expected], abs=1e-3)


@pytest.mark.parametrize("name", SCHEMES)
@pytest.mark.parametrize("size", [1, 2, 3, 4])
def test_an_unbounded_beam_holds_every_tree_once_as_its_oracle_derivation(name, size):
    reference = Reference(name)
    sides = {side: [move.relation for move in reference.moves if move.kind == side] for side in (LEFT, RIGHT)}
    trees = []
    for heads in itertools.product(range(size + 1), repeat=size):
        if heads.count(0) == 1 and len(top_down(dependents_of(heads))) == size and not any(crossing_faults(heads)):
            choices = [
                sides[LEFT if at < head else RIGHT] if head else [reference.grammar.root_relation]
                for at, head in enumerate(heads, 1)
            ]
            trees += [(list(heads), list(relations)) for relations in itertools.product(*choices)]
    (found,) = reference.search([[at % 3 for at in range(size)]], 2 * len(trees) + 50)
    assert sorted(arcs_of(moves, reference.grammar) for _, moves in found) == sorted(trees)
    assert all(moves == oracle(*arcs_of(moves, reference.grammar), reference.grammar) for _, moves in found)
