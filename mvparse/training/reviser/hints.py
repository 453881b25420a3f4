"""What a pretrained encoder knows of each character, alone and in its text."""

from __future__ import annotations

from collections.abc import Iterable

import torch
from torch import Tensor

from mvparse.devices import mixed_precision, uses_bfloat16
from mvparse.model.batches import by_length, character_batch
from mvparse.model.pretrained import PretrainedEncoder, fetch_pretrained
from mvparse.text.folding import fold

#: Contextual vectors are kept as bytes, so many to 1.0.
BYTES_A_UNIT = 32
_BATCH_CHARACTERS = 1024
_STAND_INS = dict(zip("“”‘’—…", "\"\"''-.", strict=True))  # multilingual BERT has no token for these


def first_layers(name: str, layers: int) -> PretrainedEncoder:
    """So many layers of a hub model or local folder."""
    description, weights = fetch_pretrained(name)
    tokens = description["tokens"]
    stand_ins = {mark: tokens[plain] for mark, plain in _STAND_INS.items() if plain in tokens}
    config = description["config"] | {"num_hidden_layers": layers}
    encoder = PretrainedEncoder(description | {"config": config, "tokens": tokens | stand_ins})
    encoder.model.load_state_dict({key: weights[key] for key in encoder.model.state_dict()})
    return encoder.eval()


def character_vectors(encoder: PretrainedEncoder) -> dict[str, Tensor]:
    """The input embeddings of the Chinese characters that it has and that folding keeps."""
    vectors = encoder.model.get_input_embeddings().weight.detach()
    tokens = {chr(code): int(encoder.token_ids[code]) for code in range(ord("一"), ord("鿿") + 1)}
    unknown = int(encoder.token_ids[-1])
    return {text: vectors[token] for text, token in tokens.items() if token != unknown and fold(text) == text}


@torch.no_grad()
def contextual_vectors(encoder: PretrainedEncoder, texts: Iterable[str], device: torch.device) -> dict[str, Tensor]:
    """Each folded text's states, int8 [characters, size]."""
    encoder.to(device)
    ordered, vectors = sorted(texts), {}
    with mixed_precision(device, uses_bfloat16(device, "auto")):
        for indices in by_length([len(text) for text in ordered], _BATCH_CHARACTERS):
            batch = [ordered[index] for index in indices]
            states = encoder(character_batch(batch, None, device)).float() * BYTES_A_UNIT
            for text, row in zip(batch, states.round().clamp(-127, 127).to("cpu", torch.int8), strict=True):
                vectors[text] = row[: len(text)]
    return vectors
