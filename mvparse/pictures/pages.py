"""Drawings as self-contained files, and as a notebook's output."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from mvparse import limits
from mvparse.pictures.svg import draw, style
from mvparse.trees.sentence import Sentence

_HTML_HEAD = """<!DOCTYPE html>
<html><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<title>mvparse trees</title></head>
<body style="font-family:sans-serif;background:#fff;color:#23303f">
<p>Point at a word or a phrase to see it in the other view.</p>
"""


def _svg(width: int, height: int, content: str) -> str:
    size = f'width="{width}" height="{height}" viewBox="0 0 {width} {height}"'
    return f'<svg xmlns="http://www.w3.org/2000/svg" {size}>{content}</svg>'


def html_fragment(sentence: Sentence) -> str:
    drawing = draw(sentence)
    return (
        f'<div style="overflow-x:auto">{_svg(drawing.width, drawing.height, style(drawing.keys) + drawing.body)}</div>'
    )


def html_file(sentences: Iterable[Sentence]) -> Iterator[str]:
    yield _HTML_HEAD
    keys = 0
    for drawing in map(draw, _few(sentences)):
        keys = max(keys, drawing.keys)
        yield f'<div style="overflow-x:auto">{_svg(drawing.width, drawing.height, drawing.body)}</div>\n'
    yield f"{style(keys)}</body></html>\n"


def svg_file(sentences: Iterable[Sentence]) -> Iterator[str]:
    """The sentences, one under the other."""
    rows, width, height, keys = [], 1, 0, 0
    for drawing in map(draw, _few(sentences)):
        rows.append(f'<g transform="translate(0 {height})">{drawing.body}</g>\n')
        width, height, keys = max(width, drawing.width), height + drawing.height, max(keys, drawing.keys)
    yield _svg(width, max(height, 1), style(keys) + "\n" + "".join(rows)) + "\n"


def _few(sentences: Iterable[Sentence]) -> Iterator[Sentence]:
    for count, sentence in enumerate(sentences, 1):
        if count > limits.PICTURE_SENTENCES:
            raise sentence.error(f"an SVG or HTML file holds at most {limits.PICTURE_SENTENCES:,} sentences")
        yield sentence
