"""A grammar compiled into tensors: which moves are legal, and the item that each one makes."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import torch
from torch import Tensor, nn

from mvparse.grammar.derivation import SHIFT, Move
from mvparse.grammar.grammar import LEFT, RIGHT, Grammar
from mvparse.search.items import CONTEXT_COLUMNS, N0, S0, S1, Field

KINDS = (SHIFT, LEFT, RIGHT)
_SET_BITS = 62
# The columns that `advance` appends to a context, for the recipes to copy from.
_SELF, _TAG = len(CONTEXT_COLUMNS), len(CONTEXT_COLUMNS) + 1
#: The two fields that are looked up, side by side.
_LOOKED_UP = slice(Field.RANKS, Field.CATEGORY + 1)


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


def _copies(kind: str) -> dict[Field, int]:
    """For the fields of the new item that are copied, the column that each comes from."""
    copies = {Field.PREVIOUS: _SELF, Field.END: S0 + Field.END, Field.LIMIT: S0 + Field.LIMIT}
    if kind == SHIFT:
        return copies | {Field.HEAD: N0, Field.START: N0, Field.BELOW: _SELF, Field.CATEGORY: _TAG}
    head, dependent = (S0, S1) if kind == LEFT else (S1, S0)
    side = kind.upper()
    copies |= {
        Field.START: S1 + Field.START,
        Field.BELOW: S1 + Field.BELOW,
        Field.LEFT_CATEGORY: S1 + Field.CATEGORY,
        Field.RIGHT_CATEGORY: S0 + Field.CATEGORY,
        Field[side]: dependent + Field.HEAD,
        Field[f"{side}2"]: head + Field[side],
        Field[f"{side}2_RELATION"]: head + Field[f"{side}_RELATION"],
    }
    return {field: head + field for field in Field if field not in (Field.MOVE, Field[f"{side}_RELATION"])} | copies


class Transitions(nn.Module):
    """The arc-standard system for one grammar, tag set and inventory of moves."""

    kind: Tensor
    #: [moves, 4, fields]: a new field is its source column, times a factor, plus an increment, with a bit set.
    recipes: Tensor
    #: Where a move's dependent keeps its category. For a shift, the lookup gives the same whatever is there.
    dependent_columns: Tensor
    #: The ranks and the category that a move makes, by the numbers that its recipe leaves in those two fields.
    lookup: Tensor
    #: The legal moves, by the number that the other three make of a context.
    allowed: Tensor
    state_columns: Tensor
    state_limits: Tensor
    state_strides: Tensor

    def __init__(self, grammar: Grammar, tags: Sequence[str], moves: Sequence[Move]) -> None:
        super().__init__()
        self.moves = list(moves)
        self.relations = ["", *sorted({move.relation for move in moves} - {""})]
        learned = {move.category for move in moves} - {""}
        #: Tag i is category i + 1.
        self.categories = ["", *tags, *sorted({*grammar.phrase_categories, *learned} - {*tags})]
        next_ranks, top_allows, below_allows = self._rank_tables(grammar)
        categories = self._category_table(grammar)
        kind = torch.tensor([KINDS.index(move.kind) for move in self.moves])
        # [ranks of the top item, of the one below, whether there is a next word, whether there is an item below, moves]
        possible = torch.where(kind == 0, torch.arange(2)[:, None, None] > 0, torch.arange(2)[:, None] > 0)
        allowed = (top_allows[:, None] & below_allows)[:, :, None, None] & possible
        self._counts_dependent = not grammar.learns_categories
        tables = {
            "kind": kind,
            "recipes": torch.tensor([self._recipe(index, next_ranks, categories) for index in range(len(moves))]),
            "dependent_columns": torch.tensor([[(S1 if move.kind == LEFT else S0) + Field.CATEGORY] for move in moves]),
            "lookup": torch.cat([next_ranks.flatten(), categories.flatten()]),
            "allowed": allowed.flatten(0, 3),
            "state_columns": torch.tensor([S0 + Field.RANKS, S1 + Field.RANKS, N0, S1 + Field.HEAD]),
            "state_limits": torch.tensor(allowed.shape[:4]) - 1,
            "state_strides": torch.tensor([4 * len(below_allows), 4, 2, 1]),
        }
        for name, table in tables.items():
            self.register_buffer(name, table, persistent=False)

    def _recipe(self, index: int, next_ranks: Tensor, categories: Tensor) -> list[list[int]]:
        kind, relation, _ = self.moves[index]
        copies, side = _copies(kind), kind.upper()
        factors = dict.fromkeys(copies, 1) | {Field.CATEGORY: categories.shape[2]}
        increments = {Field.MOVE: index, Field.RANKS: index * next_ranks.shape[1]}
        increments[Field.CATEGORY] = next_ranks.numel() + index * categories[0].numel()
        bits = {}
        if kind == SHIFT:
            increments[Field.END] = 1
        else:
            increments |= {Field[f"{side}_COUNT"]: 1, Field[f"{side}_RELATION"]: self.relations.index(relation)}
            bits[Field[f"{side}_SET"]] = 1 << self.relations.index(relation) % _SET_BITS
        return [[part.get(field, 0) for field in Field] for part in (copies, factors, increments, bits)]

    def _rank_tables(self, grammar: Grammar) -> tuple[Tensor, Tensor, Tensor]:
        """The next ranks [moves, ranks], and the moves that the top item and the one below allow [ranks, moves].

        A reduce is legal if the rank it reaches exceeds the other side's, so each tree has one derivation.
        """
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
        return torch.tensor(following).T, torch.tensor(top_allows), torch.tensor(below_allows)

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
        state = contexts.index_select(1, self.state_columns).minimum(self.state_limits)
        if spans is not None:
            state[:, 2] *= contexts[:, S0 + Field.START] <= spans.closing[contexts[:, N0]]
            state[:, 3] *= contexts[:, S1 + Field.START] >= spans.open[contexts[:, N0]]
        return self.allowed.index_select(0, state.mul_(self.state_strides).sum(1))

    def advance(self, contexts: Tensor, hypotheses: Tensor, moves: Tensor, tags: Tensor) -> Tensor:
        """The item each move makes: long [hypotheses, fields]. `tags` holds each position's category."""
        columns, factors, increments, bits = self.recipes.index_select(0, moves).unbind(1)
        sources = torch.cat(
            [contexts, torch.stack([hypotheses, tags.index_select(0, contexts.select(1, N0))], dim=1)], dim=1
        )
        items = torch.addcmul(increments, sources.gather(1, columns), factors).bitwise_or_(bits)
        places = items[:, _LOOKED_UP]
        if self._counts_dependent:
            places[:, 1:].add_(contexts.gather(1, self.dependent_columns.index_select(0, moves)))
        places.copy_(self.lookup.take(places))
        return items
