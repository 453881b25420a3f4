"""Dependency and phrase-structure trees for raw Chinese text, in one pass.

The names here are the public interface. The submodules are internal.
"""

from __future__ import annotations

from mvparse.errors import MvparseError
from mvparse.pipeline import Parser, load
from mvparse.trees.phrase import Phrase
from mvparse.trees.sentence import Sentence, Word

__all__ = ["MvparseError", "Parser", "Phrase", "Sentence", "Word", "load"]
