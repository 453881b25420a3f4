"""A Hugging Face encoder in place of the character BiLSTMs, read a token per character."""

from __future__ import annotations

from typing import Any

import torch
from torch import Tensor, nn

from mvparse.errors import MvparseError, import_extra
from mvparse.model.batches import HIDDEN, Characters
from mvparse.model.keys import SpanKeys
from mvparse.model.layers import length_mask
from mvparse.model.lexicon import Lexicon
from mvparse.text.folding import fold

_PLANES = 0x30000  # the code points that may have a token


def fetch_pretrained(name: str) -> tuple[dict[str, Any], dict[str, Tensor]]:
    """A hub model's or local folder's description, which a saved model keeps, and its weights."""
    transformers = import_extra("transformers", "pretrained")
    try:
        tokenizer = transformers.AutoTokenizer.from_pretrained(name, trust_remote_code=False)
        model = transformers.AutoModel.from_pretrained(name, trust_remote_code=False)
    except (OSError, ValueError) as error:
        raise MvparseError(f"cannot load the pretrained encoder: {str(error).splitlines()[0]}", name) from error
    vocabulary = {token: index for token, index in tokenizer.get_vocab().items() if len(token) == 1}
    special = [tokenizer.unk_token_id, tokenizer.cls_token_id, tokenizer.sep_token_id, tokenizer.mask_token_id]
    if None in special or not vocabulary:
        raise MvparseError("the encoder must be BERT-like, with a token for each character", name)
    tokens = {token.upper(): index for token, index in vocabulary.items() if len(token.upper()) == 1} | vocabulary
    tokens = {fold(token): index for token, index in sorted(tokens.items())} | tokens
    description = {"config": model.config.to_dict(), "tokens": tokens, "special": special}
    return description, {name: weight.float() for name, weight in model.state_dict().items()}


class PretrainedEncoder(nn.Module):
    token_ids: Tensor

    def __init__(self, description: dict[str, Any]) -> None:
        super().__init__()
        transformers = import_extra("transformers", "pretrained")
        config = transformers.AutoConfig.for_model(**description["config"])
        self.model = transformers.AutoModel.from_config(config, trust_remote_code=False).float()
        self.size: int = config.hidden_size
        self.window: int = config.max_position_embeddings - 4  # the two marks, and RoBERTa's offset
        unknown, self.opening, self.closing, self.hidden = description["special"]
        token_ids = torch.full((_PLANES + 1,), unknown)
        known = {ord(token): index for token, index in description["tokens"].items() if ord(token) < _PLANES}
        token_ids[list(known)] = torch.tensor(list(known.values()))
        self.register_buffer("token_ids", token_ids, persistent=False)

    def forward(self, batch: Characters, keys: SpanKeys | None = None, lexicon: Lexicon | None = None) -> Tensor:
        """[sentences, characters, size]. A text longer than the encoder's window is read in pieces."""
        tokens = torch.where(batch.codes == HIDDEN, self.hidden, self.token_ids[batch.codes.clamp(max=_PLANES)])
        pieces = []
        for index, piece in enumerate(tokens.split(self.window, dim=1)):
            lengths = (batch.lengths - index * self.window).clamp(0, piece.shape[1])
            marked = nn.functional.pad(piece, (1, 1), value=self.opening).scatter(1, lengths[:, None] + 1, self.closing)
            mask = length_mask(lengths + 2, marked.shape[1]).long()
            pieces.append(self.model(input_ids=marked, attention_mask=mask).last_hidden_state[:, 1:-1])
        return torch.cat(pieces, dim=1)
