"""Supertags from tags and arcs alone, for dependency trees that have none."""

from __future__ import annotations

from mvparse.grammar.penn.nodes import Node
from mvparse.grammar.penn.tables import (
    APPOSITIVE,
    CONJUNCT,
    DEFAULT,
    NOMINALS,
    NOUNS,
    OBJECT,
    PARENTHETICAL,
    SUBJECT,
    Tables,
)

_ARGUMENTS = (SUBJECT, OBJECT, APPOSITIVE)


def guess_supertag(node: Node, tables: Tables) -> str:
    """The head's supertag must be known."""
    own, role = tables.supertag_of(node.tag), node.role
    above = role.head.supertag if role.head else ""
    if node.is_mark:
        return own
    if node.head and node.label == CONJUNCT:
        if node.head.supertag in ("P_ADJP", "P_VP") and node.tag in ("VBN", "VBG") and not _has(node, SUBJECT, OBJECT):
            return node.head.supertag
        if own == "P_NP" and node.is_alone and not node.head.left:
            return "P_PRENOM"
    is_premodifier = role.precedes_head and role.label == DEFAULT
    if own == "P_VP":
        return _verb(node, above, is_premodifier, tables)
    if own == "P_PP":
        return _preposition(node, above, is_premodifier)
    if own == "P_NP":
        return _noun(node, above, is_premodifier)
    if node.label == DEFAULT and is_premodifier and _is_wh(node) and above == "P_VP":
        return "P_WHADVP" if own in ("P_ADVP", "P_WHADVP") else own if own == "P_ADJP" else "P_WHNP"
    if own in ("P_DET", "P_FW", "P_PDT", "P_DOLLAR", "P_PRP$"):
        if role.label in _ARGUMENTS or node.right or not role.head:
            return "P_NP"
        if above == "P_VP":
            return "P_COMP" if node.word == "that" else "P_ADVP"
    if own in ("P_ADVP", "P_ADJP") and node.right and node.right[0].label == OBJECT and _is_noun(node.right[0]):
        return "P_PP"
    if own == "P_ADVP" and role.label in _ARGUMENTS:
        return "P_NP"
    if own == "P_ADVP" and above == "P_QP" and not node.is_alone:
        return "P_QP"
    return own


def _has(node: Node, *labels: str) -> bool:
    return any(other.label in labels for other in (*node.left, *node.right))


def _is_noun(node: Node) -> bool:
    return node.tag.startswith(("NN", "PRP", "CD"))


def _is_wh(node: Node) -> bool:
    """Whether the word, or one of the modifiers before it, is a question word."""
    return any(w.tag.startswith("W") for other in (node, *node.left) for w in (other, *other.left[-1:]))


def _verb(node: Node, above: str, is_premodifier: bool, tables: Tables) -> str:
    is_auxiliary = node.tag == "MD" or node.word in tables.words["auxiliaries"] or node.tag not in ("VBG", "VBN")
    if is_premodifier and node.is_alone and above == "P_VP" and is_auxiliary:
        return "P_AUX"
    if node.tag not in ("VBG", "VBN") and not (is_premodifier and above in NOUNS):
        return "P_VP"
    if node.word in tables.words["prepositions"] and node.right and not _has(node, SUBJECT):
        helped = any(other.tag.startswith(("VB", "MD")) for other in node.left)
        if not helped and not (above in NOUNS and node.word in ("based", "given", "combined")):
            return "P_PP"
    if is_premodifier and above in (*NOUNS, "P_ADJP"):
        return "P_ADJP"
    if node.label in _ARGUMENTS and any(other.tag in ("DT", "PRP$") for other in node.left):
        return "P_NP"
    is_predicate = (
        node.label == DEFAULT and above == "P_VP" and node.head and node.head.word in tables.words["auxiliaries"]
    )
    return "P_ADJP" if is_predicate and node.tag == "VBN" and node.head and node.head.right[:1] == [node] else "P_VP"


def _preposition(node: Node, above: str, is_premodifier: bool) -> str:
    if node.is_alone and is_premodifier and above == "P_VP":
        return "P_AUX" if node.tag == "TO" else "P_COMP"
    if any(_is_wh(other) and not other.tag.startswith(("VB", "MD")) for other in node.right[:1]):
        return "P_WHPP"
    if not node.right and any(other.tag == "RB" and other.word == "well" for other in node.left):
        return "P_CC"
    if not node.right and node.word == "than" and node.left and above != "P_QP":
        return "P_CC"
    if not node.right and node.left:
        return "P_QP" if above == "P_QP" else "P_ADVP"
    return "P_PP"


def _noun(node: Node, above: str, is_premodifier: bool) -> str:
    if node.label in (SUBJECT, PARENTHETICAL) or any(other.tag == "POS" for other in node.right):
        return "P_NP"
    if _is_wh(node) and (is_premodifier or above == "P_WHPP"):
        return "P_WHNP"
    if is_premodifier and above in NOMINALS:
        return "P_ADJP" if node.word == "%" and node.left else "P_PRENOM"
    if is_premodifier and above == "P_ADJP" and node.is_alone:
        return "P_PRENOM"
    return "P_NP"
