"""A grammar compiled into tensors: which moves are legal, and the item that each one makes."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import torch
from torch import Tensor, nn

from mvparse.grammar.derivation import SHIFT, Move
from mvparse.grammar.grammar import LEFT, RIGHT, Grammar
from mvparse.search.items import FIELDS, N0, NOWHERE, S0, S1, Field

KINDS = (SHIFT, LEFT, RIGHT)
_SET_BITS = 62
# The columns that `advance` appends to the two top items, for the recipes to copy from.
_ZERO, _SELF, _MOVE, _RELATION, _CATEGORY, _RANKS, _WORD = range(2 * FIELDS, 2 * FIELDS + 7)


class Spans(NamedTuple):
    """Stretches that must each become one phrase, by the position of the next word to shift."""

    #: The start of the widest span that ends here, else the position itself: shift only once it is one item.
    closing: Tensor
    #: The start of the narrowest span that runs past here, else 0: no reduce may reach over it.
    open: Tensor


def move_inventory(seen: Iterable[Move], grammar: Grammar) -> list[Move]:
    """The moves seen in training, and those without which a hypothesis could get stuck."""
    moves = {Move(SHIFT), *seen}
    if not grammar.learns_categories:
        moves.add(Move(RIGHT, grammar.last_relation(RIGHT)))
    elif len(moves) == sum(move.kind == SHIFT for move in moves):
        moves.add(Move(RIGHT, grammar.last_relation(RIGHT), grammar.phrase_categories[0]))
    return sorted(moves, key=lambda move: (KINDS.index(move.kind), move))


def _recipe(kind: str) -> list[int]:
    """For each field of the new item, the column that it is copied from."""
    made = {Field.PREVIOUS: _SELF, Field.MOVE: _MOVE, Field.CATEGORY: _CATEGORY, Field.RANKS: _RANKS}
    made |= {Field.END: S0 + Field.END, Field.LIMIT: S0 + Field.LIMIT}
    if kind == SHIFT:
        made |= {Field.HEAD: _WORD, Field.START: _WORD, Field.BELOW: _SELF}
        return [made.get(field, _ZERO) for field in Field]
    head, dependent = (S0, S1) if kind == LEFT else (S1, S0)
    side = kind.upper()
    made |= {
        Field.START: S1 + Field.START,
        Field.BELOW: S1 + Field.BELOW,
        Field.LEFT_CATEGORY: S1 + Field.CATEGORY,
        Field.RIGHT_CATEGORY: S0 + Field.CATEGORY,
        Field[side]: dependent + Field.HEAD,
        Field[f"{side}_RELATION"]: _RELATION,
        Field[f"{side}2"]: head + Field[side],
        Field[f"{side}2_RELATION"]: head + Field[f"{side}_RELATION"],
    }
    return [made.get(field, head + field) for field in Field]


class Transitions(nn.Module):
    """The arc-standard system for one grammar, tag set and inventory of moves."""

    kind: Tensor
    relation: Tensor
    recipe: Tensor
    increment: Tensor
    relation_bit: Tensor
    category_table: Tensor
    next_ranks: Tensor
    top_allows: Tensor
    below_allows: Tensor

    def __init__(self, grammar: Grammar, tags: Sequence[str], moves: Sequence[Move]) -> None:
        super().__init__()
        self.moves = list(moves)
        self.relations = ["", *sorted({move.relation for move in moves} - {""})]
        learned = {move.category for move in moves} - {""}
        #: Tag i is category i + 1.
        self.categories = ["", *tags, *sorted({*grammar.phrase_categories, *learned} - {*tags})]
        tables = self._copying_tables() | self._rank_tables(grammar)
        tables["category_table"] = self._category_table(grammar)
        for name, table in tables.items():
            self.register_buffer(name, table, persistent=False)

    def _copying_tables(self) -> dict[str, Tensor]:
        increment = [[0] * FIELDS for _ in self.moves]
        bit = [[0] * FIELDS for _ in self.moves]
        relations = [self.relations.index(move.relation) for move in self.moves]
        for index, (kind, _, _) in enumerate(self.moves):
            increment[index][Field.END if kind == SHIFT else Field[f"{kind.upper()}_COUNT"]] = 1
            if kind != SHIFT:
                bit[index][Field[f"{kind.upper()}_SET"]] = 1 << relations[index] % _SET_BITS
        return {
            "kind": torch.tensor([KINDS.index(move.kind) for move in self.moves]),
            "relation": torch.tensor(relations),
            "recipe": torch.tensor([_recipe(move.kind) for move in self.moves]),
            "increment": torch.tensor(increment),
            "relation_bit": torch.tensor(bit),
        }

    def _rank_tables(self, grammar: Grammar) -> dict[str, Tensor]:
        """A reduce is legal if the rank it reaches exceeds the other side's, so each tree has one derivation."""
        ranks = [0 if kind == SHIFT else grammar.rank(relation, kind) for kind, relation, _ in self.moves]
        states = [(0, 0)]
        following, top_allows, below_allows = [], [], []
        for left, right in states:  # grows as new states are reached
            row, allowed = [], []
            for (kind, _, _), rank in zip(self.moves, ranks, strict=True):
                if kind == SHIFT or grammar.learns_categories:
                    state, legal = (0, 0), True
                elif kind == LEFT:
                    state = (grammar.reached(left, rank), right)
                    legal = state[0] > right
                else:
                    state = (left, grammar.reached(right, rank))
                    legal = state[1] > left
                if legal and state not in states:
                    states.append(state)
                row.append(states.index(state) if legal else 0)
                allowed.append((kind, legal))
            following.append(row)
            top_allows.append([legal or kind != LEFT for kind, legal in allowed])
            below_allows.append([legal or kind != RIGHT for kind, legal in allowed])
        return {
            "next_ranks": torch.tensor(following),
            "top_allows": torch.tensor(top_allows),
            "below_allows": torch.tensor(below_allows),
        }

    def _category_table(self, grammar: Grammar) -> Tensor:
        """[move, head's category, dependent's category]. A shift's "head" is the word's tag."""
        size = len(self.categories)
        dependents = 1 if grammar.learns_categories else size  # a learned category is the move's own
        ids = {category: index for index, category in enumerate(self.categories)}
        table = torch.zeros(len(self.moves), size, dependents, dtype=torch.long)
        for index, (kind, relation, category) in enumerate(self.moves):
            if category:
                table[index] = ids[category]
            elif kind == SHIFT:
                table[index] = torch.arange(size)[:, None]
            else:
                rows = grammar.category_rows(self.categories[1:], relation)
                table[index, 1:, 1:] = torch.tensor([[ids[made] for made in row] for row in rows])
        return table

    def legal(self, contexts: Tensor, spans: Spans | None = None) -> Tensor:
        """Which moves each hypothesis may take: bool [hypotheses, moves]."""
        word = contexts[:, N0]
        can_shift, can_reduce = word != NOWHERE, contexts[:, S1 + Field.HEAD] != NOWHERE
        if spans is not None:
            can_shift &= contexts[:, S0 + Field.START] <= spans.closing[word]
            can_reduce &= contexts[:, S1 + Field.START] >= spans.open[word]
        possible = torch.where(self.kind == 0, can_shift[:, None], can_reduce[:, None])
        in_order = self.top_allows.index_select(0, contexts[:, S0 + Field.RANKS])
        return possible & in_order & self.below_allows.index_select(0, contexts[:, S1 + Field.RANKS])

    def advance(self, contexts: Tensor, hypotheses: Tensor, moves: Tensor, tags: Tensor) -> Tensor:
        """The item each move makes: long [hypotheses, fields]. `tags` holds each position's category."""
        kind, word = self.kind[moves], contexts[:, N0]
        top, below = contexts[:, S0 + Field.CATEGORY], contexts[:, S1 + Field.CATEGORY]
        top_heads = kind == KINDS.index(LEFT)
        head = torch.where(kind == KINDS.index(SHIFT), tags[word], torch.where(top_heads, top, below))
        dependent = torch.where(top_heads, below, top).clamp(max=self.category_table.shape[2] - 1)
        category = self.category_table[moves, head, dependent]
        ranks = torch.where(top_heads, contexts[:, S0 + Field.RANKS], contexts[:, S1 + Field.RANKS])
        made = [torch.zeros_like(moves), hypotheses, moves, self.relation[moves], category]
        made += [self.next_ranks[ranks, moves], word]
        sources = torch.cat([contexts[:, : 2 * FIELDS], torch.stack(made, dim=1)], dim=1)
        items = sources.gather(1, self.recipe.index_select(0, moves))
        return (items + self.increment.index_select(0, moves)) | self.relation_bit.index_select(0, moves)
