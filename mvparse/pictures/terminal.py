"""Both trees in box-drawing characters: a word a row, with its arc on the left and its phrases on the right."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from mvparse.pictures.layout import Layout, lay_out, width_of
from mvparse.trees.sentence import Sentence

_UP, _DOWN, _LEFT, _RIGHT = 1, 2, 4, 8
_STROKES = " │││─┘┐┤─└┌├─┴┬┼"  # by the sum of the directions that leave a cell


class _Grid:
    def __init__(self, rows: int, columns: int) -> None:
        self.strokes = [[0] * columns for _ in range(rows)]
        self.texts: dict[tuple[int, int], str] = {}

    def across(self, row: int, first: int, last: int) -> None:
        for column in range(first, last):
            self.strokes[row][column] |= _RIGHT
            self.strokes[row][column + 1] |= _LEFT

    def down(self, column: int, first: int, last: int) -> None:
        for row in range(first, last):
            self.strokes[row][column] |= _DOWN
            self.strokes[row + 1][column] |= _UP

    def write(self, row: int, column: int, text: str) -> None:
        self.texts |= {(row, column + index): "" if index else text for index in range(width_of(text))}

    def lines(self) -> list[str]:
        return [
            "".join(self.texts.get((row, column), _STROKES[cell]) for column, cell in enumerate(cells))
            for row, cells in enumerate(self.strokes)
        ]


def _arcs(layout: Layout) -> list[str]:
    edge = 2 * max(layout.levels)
    grid = _Grid(len(layout.forms), edge + 1)
    for word, (head, level) in enumerate(zip(layout.heads, layout.levels, strict=True)):
        column = edge - 2 * level
        grid.across(word, column, edge)
        grid.write(word, edge, ">")
        if head >= 0:
            grid.across(head, column, edge)
            grid.down(column, min(word, head), max(word, head))
    return grid.lines()


def _phrases(layout: Layout) -> list[str]:
    """Each phrase stands in its head word's row."""
    step = max(width_of(node.label) for node in layout.nodes if node.children or len(layout.nodes) == 1) + 3
    grid = _Grid(len(layout.forms), step * (layout.nodes[-1].height + 1))
    ends: list[int] = []
    for node in layout.nodes:
        joint = step * (node.height - 1) + 1
        ends.append(joint + 2 + width_of(node.label) if node.children else 0)
        if node.children:
            rows = [layout.nodes[child].head_word for child in node.children]
            for child, row in zip(node.children, rows, strict=True):
                grid.across(row, ends[child], joint)
            grid.down(joint, rows[0], rows[-1])
            grid.across(node.head_word, joint, joint + 2)
            grid.write(node.head_word, joint + 2, node.label)
    return grid.lines()


def _padded(texts: list[str]) -> list[str]:
    widest = max(map(width_of, texts))
    return [text + " " * (widest - width_of(text)) for text in texts]


def draw(sentence: Sentence) -> str:
    layout = lay_out(sentence)
    columns = [_arcs(layout), *map(_padded, (layout.relations, layout.forms, layout.tags)), _phrases(layout)]
    return "".join(" ".join(row).rstrip() + "\n" for row in zip(*columns, strict=True))


def text_file(sentences: Iterable[Sentence]) -> Iterator[str]:
    return ("\n" * bool(index) + draw(sentence) for index, sentence in enumerate(sentences))
