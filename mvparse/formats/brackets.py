"""Bracketed trees. Written one a line; read as treebanks have them, over any number of lines."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from mvparse import limits
from mvparse.errors import MvparseError
from mvparse.text.decoding import ErrorHandler, Line, report
from mvparse.trees.phrase import NULL_TAG, NULL_TAGS, ROOT, TRACE, Phrase, number_spans, unescape
from mvparse.trees.sentence import Sentence, Word

# Only ASCII white space parts tokens: treebanks have words with a hair space or a no-break space inside.
_TOKEN = re.compile(r"[()]|[^()\s]+(?:[^\S\t-\r ]+[^()\s]+)*")
_BANNER = re.compile(r"\*x\*|;;|%%")  # the Penn Treebank's copyright lines, and comments
_MOST_NODES = 10 * limits.SENTENCE_CHARACTERS


@dataclass
class _Open:
    atoms: list[str] = field(default_factory=list)
    children: list[Phrase] = field(default_factory=list)


def read(lines: Iterable[Line], source: str, on_error: ErrorHandler | None = None) -> Iterator[Sentence]:
    """After a fault that `on_error` took, reading goes on at the next line that starts with a bracket."""
    stack: list[_Open] = []
    first_line = nodes = 0
    skipping = False
    for number, text in lines:
        skipping = skipping and not text.startswith("(")
        if skipping or (not stack and _BANNER.match(text)):
            continue
        if stack and re.match(rf"\((\s*\(|(?:{ROOT}|TOP)\b)", text):
            report(
                MvparseError("this tree's brackets are not closed before the next tree", source, first_line), on_error
            )
            stack = []
        try:
            for token in _TOKEN.findall(text):
                if token == "(":
                    first_line, nodes = (first_line, nodes + 1) if stack else (number, 1)
                    stack.append(_Open())
                    if len(stack) > limits.BRACKET_DEPTH or nodes > _MOST_NODES:
                        cause = f"brackets nest deeper than {limits.BRACKET_DEPTH:,}, or number over {_MOST_NODES:,}"
                        raise MvparseError(cause, source, number)
                elif not stack:
                    raise MvparseError(f"{token[:20]!r} stands outside any tree", source, number)
                elif token != ")":
                    if stack[-1].children or len(stack[-1].atoms) == 2:
                        raise MvparseError(f"the word {token[:20]!r} has no tag of its own", source, number)
                    stack[-1].atoms.append(token)
                elif len(stack) > 1 and stack[-1].children and not stack[-1].atoms:  # a spare pair of brackets
                    stack[-2].children += stack[-1].children
                    stack.pop()
                elif len(stack) > 1:
                    node = _close(stack.pop(), False, source, number)
                    stack[-1].children.append(node)
                else:
                    top = stack.pop()
                    tree = _close(top, True, source, number) if top.atoms or top.children else None
                    yield _sentence(tree, source, first_line)
        except MvparseError as error:
            report(error, on_error)
            stack, skipping = [], True
    if stack:
        report(MvparseError("the file ends before this tree's brackets are closed", source, first_line), on_error)


def _close(node: _Open, outermost: bool, source: str, line: int) -> Phrase:
    if len(node.atoms) == 2 and not node.children:
        tag, form = node.atoms
        if tag != NULL_TAG and TRACE.fullmatch(form):
            return Phrase(tag, (Phrase("", form=form),))
        return Phrase(tag, form=unescape(form))
    if node.children and outermost and node.atoms in ([], ["TOP"]):
        return Phrase(ROOT, tuple(node.children))
    if node.children and len(node.atoms) == 1:
        return Phrase(node.atoms[0], tuple(node.children))
    raise MvparseError("a bracket must hold a tag and a word, or a label and more brackets", source, line)


def _sentence(tree: Phrase | None, source: str, line: int) -> Sentence:
    leaves = number_spans(tree).leaves() if tree else []
    words = [Word(leaf.form, leaf.category, space_after=" ") for leaf in leaves if leaf.category not in NULL_TAGS]
    return Sentence(words, tree, source=source, line=line)


def parse_tree(text: str, source: str = "", line: int = 0) -> Phrase:
    found = list(read([Line(line, text)], source))
    if len(found) != 1 or found[0].tree is None:
        raise MvparseError("expected one bracketed tree", source, line)
    return found[0].tree


def write(sentence: Sentence) -> str:
    return f"{sentence.tree or ''}\n"


def write_penn(sentence: Sentence) -> str:
    """Travatar skips a blank line, which would shift every later sentence; `()` is its empty one."""
    return f"{sentence.tree or '()'}\n"
