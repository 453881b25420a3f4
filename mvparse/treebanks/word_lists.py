"""The reviser's word lists, none of which comes from the tagged corpus. Each maps a folded word to a class."""

from __future__ import annotations

import gzip
import math
import re
from collections import defaultdict
from pathlib import Path

from mvparse.errors import MvparseError
from mvparse.text.decoding import read_lines, read_text
from mvparse.text.folding import fold

_PHRASE_TABLES = ("large_pinyin", "zdic_cibs", "zdic_cybs")
_HEADWORD = re.compile(r"^ +'(.+?)':", re.MULTILINE)
_CEDICT_ENTRY = re.compile(r"^[^#\s]+ (\S+) \[(.*?)\] /(.*)", re.MULTILINE)
_COUNT_LEVEL = 1.2  # in natural logarithms
_KENLM_START, _KENLM_FIRST_WORD = b"mmap lm ", b"<unk>\0"


def phrase_table_words(folder: Path) -> dict[str, str]:
    """From pypinyin-dict's tables, which are read as text and not run: which of them have the word."""
    listed: dict[str, str] = defaultdict(str)
    for name in _PHRASE_TABLES:
        tables = (read_text(path) for path in folder.glob(f"{name}_*.py"))
        for word in {fold(word) for table in tables for word in _HEADWORD.findall(table)}:
            listed[word] += f"{name} "
    return dict(listed)


def cedict_words(path: Path) -> dict[str, str]:
    """From CC-CEDICT: whether the first entry is an idiom, a name of one part or of several, a verb, or none."""
    listed: dict[str, str] = {}
    for word, pinyin, senses in _CEDICT_ENTRY.findall(gzip.decompress(path.read_bytes()).decode()):
        capitals = min(sum(map(str.isupper, pinyin)), 2)
        plain = "verb" if senses.startswith("to ") else "other"
        listed.setdefault(fold(word), "idiom" if "idiom" in senses else f"name {capitals}" if capitals else plain)
    return listed


def input_method_words(essay: Path, language_model: Path) -> dict[str, str]:
    """How frequent Rime's essay.txt finds a word, and whether libime's language model has it."""
    rows = (line.text.split() for line in read_lines(essay))
    listed = {fold(word): str(int(math.log1p(int(count)) / _COUNT_LEVEL)) for word, count in rows}
    model = language_model.read_bytes()
    if not model.startswith(_KENLM_START) or _KENLM_FIRST_WORD not in model:
        raise MvparseError("expected a binary KenLM model that holds its vocabulary", language_model)
    vocabulary = {fold(word) for word in model.rpartition(_KENLM_FIRST_WORD)[2].decode().split("\0")}
    return listed | {word: listed.get(word, "") + " libime" for word in vocabulary}
