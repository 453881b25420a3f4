"""Moses's XML trees, a line each, escaped as its tokenizer escapes."""

from __future__ import annotations

from mvparse.formats.blocks import unspaced_forms, written_tags
from mvparse.trees.checks import checked_heads, dependents_of
from mvparse.trees.phrase import Phrase
from mvparse.trees.sentence import Sentence

_ESCAPES = str.maketrans(
    {"&": "&amp;", "|": "&#124;", "<": "&lt;", ">": "&gt;", "'": "&apos;", '"': "&quot;", "[": "&#91;", "]": "&#93;"}
)


def _xml(tree: Phrase) -> str:
    parts = []
    pending: list[Phrase | None] = [tree]
    while pending:
        node = pending.pop()
        if node is None:
            parts.append("</tree>")
        elif node.start < node.end:
            parts.append(f'<tree label="{node.category.translate(_ESCAPES)}">')
            parts += [] if node.children else [node.form.translate(_ESCAPES)]
            pending += [None, *reversed(node.children)]
    return " ".join(parts) + "\n"


def write_phrases(sentence: Sentence) -> str:
    unspaced_forms(sentence)
    return _xml(sentence.tree) if sentence.tree else "\n"


def write_dependencies(sentence: Sentence) -> str:
    """As Moses's own conll2mosesxml has it: under `sent`, a node for each word, labelled with its relation."""
    if not sentence.words:
        return "\n"
    dependents = dependents_of(checked_heads(sentence, projective=True))
    forms, tags = unspaced_forms(sentence), written_tags(sentence)
    nodes = [Phrase(label, end=1) for label in ("sent", *(word.relation for word in sentence.words))]
    for at, below in enumerate(dependents):
        own = [(at, Phrase(tags[at - 1], end=1, form=forms[at - 1]))] if at else []
        nodes[at].children = tuple(node for _, node in sorted([*own, *((other, nodes[other]) for other in below)]))
    return _xml(nodes[0])
