"""JSON Lines: an object a sentence, with character offsets."""

from __future__ import annotations

import json
from typing import Any

from mvparse.trees.sentence import BLANK, Sentence, Word

# Python's `splitlines`, among others, would end a line at these.
_LINE_ENDS = {code: f"\\u{code:04x}" for code in (0x85, 0x2028, 0x2029)}


def _present(fields: dict[str, Any]) -> dict[str, Any]:
    rounded = {name: round(value, 3) if isinstance(value, float) else value for name, value in fields.items()}
    return {name: value for name, value in rounded.items() if value is not None and (value != BLANK or name == "form")}


def _word(word: Word, start: int, arcs: bool) -> dict[str, Any]:
    start = start if word.start is None else word.start
    fields = {"form": word.form, "start": start, "end": start + len(word.form), "space_after": word.space_after}
    fields |= {"tag": word.tag, "upos": word.upos, "lemma": word.lemma, "feats": word.feats, "misc": word.misc}
    if arcs:
        fields |= {"head": word.head, "relation": word.relation, "confidence": word.confidence}
    if word.tag_probabilities:
        fields["tag_probabilities"] = {tag: float(f"{value:.3g}") for tag, value in word.tag_probabilities}
    return _present(fields)


def _analysis(sentence: Sentence, arcs: bool) -> dict[str, Any]:
    words, offset = [], 0
    for word in sentence.words:
        words.append(_word(word, offset, arcs))
        offset += len(word.form) + len(word.space_after)
    record: dict[str, Any] = {"score": sentence.score, "words": words}
    if sentence.tree:
        record["constituency"] = str(sentence.tree)
        record["phrases"] = [
            _present({"category": node.category, "words": [node.start, node.end], "confidence": node.confidence})
            for node in sentence.tree.walk()
            if node.children and node is not sentence.tree
        ]
    return _present(record)


def write(sentence: Sentence, arcs: bool = True) -> str:
    record = {"source": sentence.source, "line": sentence.line, "text": sentence.text, **_analysis(sentence, arcs)}
    if sentence.alternatives:
        record["alternatives"] = [_analysis(other, arcs) for other in sentence.alternatives]
    return json.dumps(record, ensure_ascii=False).translate(_LINE_ENDS) + "\n"
