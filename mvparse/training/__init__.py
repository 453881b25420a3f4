"""Treebanks and the training loop."""
