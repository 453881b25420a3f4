"""How the training text uses each string: how often as one word, how often as several, and with which tag.

Counts that include the sentence being learned would give its answer away, and the model would trust them too far.
So the text is cut into parts, and in training a sentence sees only what the other parts say.
"""

from __future__ import annotations

import torch
from torch import Tensor, nn

from mvparse.model.keys import find

#: A row's columns. The first three describe a word. GAP says how often two characters stood in one word, or in two.
COUNTS, LISTED, TAG, GAP = range(4)
#: A count's level is how many of these it reaches.
LEVEL_BOUNDS = (1, 2, 4, 10, 40, 200)
LEVELS = len(LEVEL_BOUNDS) + 1
#: Ids, of which 0 is nothing: a pair of levels for COUNTS, the same for GAP, then the tags and the listed classes.
FIRST_COUNTS, FIRST_GAP, FIRST_TAG = 1, 1 + LEVELS**2, 1 + 2 * LEVELS**2
PARTS = 64


def is_repeated(rows: Tensor) -> Tensor:
    """Whether each string was a word at least twice, as it must be to have an embedding."""
    return rows[..., COUNTS] >= FIRST_COUNTS + 2 * LEVELS


def is_common_pair(gaps: Tensor) -> Tensor:
    """From GAP ids: whether two characters stood together at least three times, as they must to have an embedding."""
    levels = (gaps - FIRST_GAP).clamp(min=0)
    return levels // LEVELS + levels % LEVELS >= 3


class Usage(nn.Module):
    keys: Tensor
    rows: Tensor
    #: Only in training: the rows that change without a part, by `place * PARTS + part`.
    held_out_keys: Tensor | None
    held_out_rows: Tensor | None

    def __init__(self, strings: int, columns: int = GAP + 1) -> None:
        super().__init__()
        self.register_buffer("keys", torch.zeros(strings, dtype=torch.long))
        self.register_buffer("rows", torch.zeros(strings + 1, columns, dtype=torch.int16))
        self.register_buffer("held_out_keys", None, persistent=False)
        self.register_buffer("held_out_rows", None, persistent=False)

    def look_up(self, keys: Tensor, parts: Tensor | None) -> Tensor:
        """int [..., columns]. `parts`, which broadcasts over the keys, is the part that each must not learn from."""
        places = find(self.keys, keys)
        rows = nn.functional.embedding(places, self.rows)
        if parts is not None and self.held_out_keys is not None and self.held_out_rows is not None:
            changed = find(self.held_out_keys, places * PARTS + parts)
            rows = torch.where(changed[..., None] > 0, nn.functional.embedding(changed, self.held_out_rows), rows)
        return rows.int()


def summed(ids: Tensor, table: Tensor) -> Tensor:
    """The sum of the table's rows over the last dimension of the ids."""
    return nn.functional.embedding_bag(ids.flatten(0, -2), table, mode="sum").view(*ids.shape[:-1], -1)
