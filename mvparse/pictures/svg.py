"""Both trees side by side in SVG. Pointing works by CSS alone, so it needs no script and survives in a notebook."""

from __future__ import annotations

from collections.abc import Iterable
from html import escape
from itertools import accumulate
from typing import NamedTuple

from mvparse.pictures.layout import Layout, lay_out, printable, width_of
from mvparse.trees.sentence import Sentence

_MARGIN, _BETWEEN_VIEWS = 16, 48
_WORD_COLUMN, _LABEL_COLUMN, _GAP = 9.0, 7.5, 14  # pixels
_ARC_STEP, _PHRASE_STEP = 26, 32
_LIT = "#d1390b"
_STYLE = (
    ".mvparse{font:11px sans-serif;text-anchor:middle;color:#23303f}"
    ".mvparse text{fill:currentColor;cursor:default}"
    ".mvparse .form{font-size:17px}"
    ".mvparse .label{paint-order:stroke;stroke:#fff;stroke-width:5px}"
    ".mvparse path{fill:none;stroke:currentColor;stroke-opacity:.6}"
    ".mvparse .tip{fill:currentColor}"
)


class Drawing(NamedTuple):
    body: str
    width: int
    height: int
    #: How many things can be pointed at.
    keys: int


def style(keys: int) -> str:
    """Each thing has a key, and lists the keys of the things that light it up."""
    lit = (f'.mvparse:has([data-key="{key}"]:hover) [data-lit~="{key}"]' for key in range(keys))
    # A rule each, because browsers limit the length of one selector list.
    return f"<style>{_STYLE}{''.join(f'{selector}{{color:{_LIT}}}' for selector in lit)}</style>"


def _group(kind: str, key: int, lit_by: Iterable[int], *parts: str) -> str:
    return f'<g class="{kind}" data-key="{key}" data-lit="{" ".join(map(str, lit_by))}">{"".join(parts)}</g>'


def _text(kind: str, x: float, y: float, text: str) -> str:
    return f'<text class="{kind}" x="{x:.1f}" y="{y:.1f}">{escape(text)}</text>'


def _lighting(layout: Layout) -> tuple[list[list[int]], list[list[int]], list[list[int]]]:
    """What lights each word, each arc, and each node. A word's key is its index, and the nodes' keys follow.

    A phrase lights its words and the arcs that build it. A word lights its arc, and the phrases that it heads.
    """
    count = len(layout.forms)
    words, arcs = [[word] for word in range(count)], [[word] for word in range(count)]
    for key, node in enumerate(layout.nodes, count):
        for word in range(node.start, node.end) if node.children else ():
            words[word].append(key)
        for word in {layout.nodes[child].head_word for child in node.children} - {node.head_word}:
            arcs[word].append(key)
    return words, arcs, [[key, node.head_word] for key, node in enumerate(layout.nodes, count)]


def _arc(layout: Layout, word: int, centres: list[float], floor: float) -> list[str]:
    x, head, top = centres[word], layout.heads[word], floor - layout.levels[word] * _ARC_STEP
    parts = [f'<path class="tip" d="M{x:.1f} {floor}l-3 -7h6z"/>']
    if head < 0:
        return [*parts, f'<path d="M{x:.1f} {top}V{floor}"/>', _text("label", x, top, layout.relations[word])]
    way = 1 if word > head else -1
    start = centres[head] + way * (2 + 12 / layout.levels[word])
    bends = f"V{top + 6}q0 -6 {6 * way} -6H{x - 6 * way:.1f}q{6 * way} 0 {6 * way} 6V{floor}"
    label = _text("label", (start + x) / 2, top - 5, layout.relations[word])
    return [*parts, f'<path d="M{start:.1f} {floor}{bends}"/>', label]


def draw(sentence: Sentence) -> Drawing:
    layout = lay_out(sentence)
    widths = [
        max(width_of(form) * _WORD_COLUMN, width_of(tag) * _LABEL_COLUMN, (width_of(relation) + 1) * _LABEL_COLUMN)
        + _GAP
        for form, tag, relation in zip(layout.forms, layout.tags, layout.relations, strict=True)
    ]
    centres = [_MARGIN + end - width / 2 for end, width in zip(accumulate(widths), widths, strict=True)]
    shift = sum(widths) + _BETWEEN_VIEWS
    floor = _MARGIN + 8 + max(max(layout.levels) * _ARC_STEP, layout.nodes[-1].height * _PHRASE_STEP)
    lit_words, lit_arcs, lit_nodes = _lighting(layout)
    parts = [f"<title>{escape(printable(' '.join(sentence.text.split())))}</title>"]
    for word, (form, tag) in enumerate(zip(layout.forms, layout.tags, strict=True)):
        parts.append(_group("arc", word, lit_arcs[word], *_arc(layout, word, centres, floor)))
        for view, x in (("ds", centres[word]), ("ps", centres[word] + shift)):
            texts = _text("tag", x, floor + 13, tag), _text("form", x, floor + 34, form)
            parts.append(_group(f"{view}-word", word, lit_words[word], *texts))
    places: list[tuple[float, float]] = []
    for key, (node, lit_by) in enumerate(zip(layout.nodes, lit_nodes, strict=True), len(widths)):
        below = [places[child] for child in node.children]
        x = (below[0][0] + below[-1][0]) / 2 if below else centres[node.start] + shift
        y = floor - node.height * _PHRASE_STEP
        places.append((x, y))
        if below:
            branches = "".join(f"M{x:.1f} {y + 16}L{to_x:.1f} {to_y + 2}" for to_x, to_y in below)
            parts.append(
                _group("phrase", key, lit_by, f'<path d="{branches}"/>', _text("label", x, y + 13, node.label))
            )
    width, height = round(shift + sum(widths)) + 2 * _MARGIN, floor + 34 + _MARGIN
    paper = f'<rect width="{width}" height="{height}" fill="#fff"/>'
    return Drawing(f'<g class="mvparse">{paper}{"".join(parts)}</g>', width, height, len(widths) + len(layout.nodes))
