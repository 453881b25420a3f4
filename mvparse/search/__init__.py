"""Items, moves and the beam, as batched tensors."""
