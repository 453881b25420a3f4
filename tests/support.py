"""What several test files need."""

import os
import subprocess
import sys
from pathlib import Path

import pytest
from hypothesis import strategies as st

from mvparse.formats.reading import read_sentences
from mvparse.formats.tokens import read_inline
from mvparse.text.decoding import Line
from mvparse.treebanks.peoples_daily import DATA
from mvparse.trees.sentence import Sentence, Word

ROOT = Path(__file__).parent.parent
EVERYDAY = DATA / "everyday"
COMMAND = [sys.executable, "-m", "mvparse"]
ENVIRONMENT = os.environ | {"PYTHONPATH": str(ROOT), "OMP_NUM_THREADS": "1"}
TINY = {
    "character_size": 16,
    "bigram_size": 8,
    "word_size": 16,
    "character_hidden": 16,
    "character_layers": 1,
    "word_hidden": 16,
    "parser_layers": 1,
    "scorer_hidden": 32,
    "arc_size": 16,
    "hash_bits": 14,
}


def outside_data(name):
    """A third-party file that the project may not hold. The test skips without it."""
    path = Path(os.environ.get("MVPARSE_TEST_DATA", ROOT.parent / "shared" / "data")) / name
    if not path.exists():
        pytest.skip(f"needs {name}")
    return path


def inline(text):
    return next(read_inline([Line(1, text)], "test"))


def everyday(part="train", count=None):
    return list(read_sentences(EVERYDAY / f"{part}.txt"))[:count]


def arcs(sentence):
    return [(word.head, word.relation) for word in sentence.words]


def analysis(sentence):
    return [(word.form, word.tag, word.head, word.relation) for word in sentence.words], str(sentence.tree)


def in_subprocess(*arguments, stdin=b"", **environment):
    command = [*COMMAND, *map(str, arguments)]
    return subprocess.run(command, input=stdin, capture_output=True, env=ENVIRONMENT | environment, timeout=200)


@st.composite
def any_trees(draw, tags, relations, root, most=9):
    """Sentences with any tree at all, crossing arcs included."""
    order = draw(st.permutations(range(1, draw(st.integers(1, most)) + 1)))
    heads = {word: order[draw(st.integers(0, index - 1))] if index else 0 for index, word in enumerate(order)}
    words = []
    for at in sorted(heads):
        tag, relation = draw(st.sampled_from(tags)), draw(st.sampled_from(relations)) if heads[at] else root
        words.append(Word(f"w{at}", tag, heads[at], relation, upos=tag))
    return Sentence(words)
