"""The item table's layout. A move makes exactly one item, and a hypothesis is the index of its top item."""

from __future__ import annotations

from enum import IntEnum

import torch
from torch import Tensor

#: The position of no word. Word i of sentence b, in a batch `width` words wide, is at 1 + b * width + i.
NOWHERE = 0


class Field(IntEnum):
    """An item's columns. Relations and categories count from 1, so 0 is "none" in every column."""

    HEAD = 0
    START = 1
    END = 2  # the first word not yet shifted when the item was made
    LIMIT = 3  # just past the sentence's last word
    BELOW = 4  # the item under this one on the stack
    PREVIOUS = 5  # the top item before the move
    MOVE = 6
    RANKS = 7  # the ranks reached on the left and on the right, as one number
    CATEGORY = 8
    LEFT_CATEGORY = 9  # of the phrase's two children
    RIGHT_CATEGORY = 10
    LEFT = 11  # the outermost dependents
    RIGHT = 12
    LEFT_RELATION = 13
    RIGHT_RELATION = 14
    LEFT2 = 15  # the second outermost
    RIGHT2 = 16
    LEFT2_RELATION = 17
    RIGHT2_RELATION = 18
    LEFT_COUNT = 19
    RIGHT_COUNT = 20
    LEFT_SET = 21  # the relations taken so far, a bit each
    RIGHT_SET = 22


FIELDS = len(Field)
STACK_DEPTH = 4
QUEUE_DEPTH = 3
#: A context is the fields of the stack's top four items, then the positions of the next three words.
CONTEXT_COLUMNS = {
    **{f"S{depth}.{field.name.lower()}": depth * FIELDS + field for depth in range(STACK_DEPTH) for field in Field},
    **{f"N{ahead}.head": STACK_DEPTH * FIELDS + ahead for ahead in range(QUEUE_DEPTH)},
}
S0, S1 = 0, FIELDS
N0 = CONTEXT_COLUMNS["N0.head"]
POSITION_FIELDS = ("head", "start", "left", "right", "left2", "right2")


def empty_stacks(lengths: Tensor, width: int, beam: int) -> Tensor:
    """The item that each hypothesis starts from: long [sentences * beam, fields]."""
    first = 1 + torch.arange(len(lengths), device=lengths.device) * width
    items = lengths.new_zeros(len(lengths), beam, FIELDS)
    items[:, :, Field.END] = first[:, None]
    items[:, :, Field.LIMIT] = (first + lengths)[:, None]
    return items.view(-1, FIELDS)


_BELOW, _END, _LIMIT = map(int, (Field.BELOW, Field.END, Field.LIMIT))  # torch reads an enum slowly


def contexts_of(table: Tensor, hypotheses: Tensor) -> Tensor:
    """All that a feature may look at: long [hypotheses, columns]. `table` is [items, fields]."""
    stack = [table.index_select(0, hypotheses)]
    for _ in range(STACK_DEPTH - 1):
        stack.append(table.index_select(0, stack[-1].select(1, _BELOW)))
    queue = stack[0].narrow(1, _END, 1) + torch.arange(QUEUE_DEPTH, device=table.device)
    return torch.cat([*stack, queue.mul_(queue < stack[0].narrow(1, _LIMIT, 1))], dim=1)


def by_position(values: Tensor) -> Tensor:
    """Lay [sentences, words, ...] out by position, with zeros at NOWHERE."""
    flat = values.flatten(0, 1)
    return torch.cat([flat.new_zeros(1, *flat.shape[1:]), flat])
