"""The projections of nouns, numbers, adjectives, adverbs and prepositions."""

from __future__ import annotations

from mvparse.grammar.penn.clauses import is_subject, opens_clause
from mvparse.grammar.penn.nodes import Node, Tower, always, before_first, content, through_last
from mvparse.grammar.penn.tables import APPOSITIVE, CONJUNCT, DEFAULT, NOMINALS, OBJECT, PARENTHETICAL, SUBJECT, Tables

_CURRENCY = ("P_DOLLAR", "P_POUND")
_DETERMINERS = ("P_DET", "P_PRP$", "P_PDT", "P_NP")


def own_left(tower: Tower) -> int:
    """The dependents on the left that are inside the word's own phrase, and not in a small clause over it."""
    inside = tower.left[
        : before_first(tower.left, lambda other: is_subject(other) or other.supertag in ("P_COMP", "P_AUX"))
    ]
    if any(map(is_subject, tower.left)):
        inside = inside[: before_first(inside, opens_clause)]
    return content(inside)


def is_argument(node: Node) -> bool:
    return node.role.label in (SUBJECT, OBJECT, APPOSITIVE)


def _is_premodifier(node: Node) -> bool:
    role = node.role
    return role.head is not None and role.precedes_head and role.label == DEFAULT and role.head.supertag != "P_VP"


def _flat_coordination(tower: Tower) -> int:
    """How many dependents on the right make a coordination of single words, which gets no inner brackets."""
    conjuncts = tower.conjuncts()
    is_flat = conjuncts and not tower.before_conjuncts() and all(other.is_alone for other in conjuncts)
    return tower.through_conjuncts() if is_flat else 0


def _base_right(tower: Tower) -> int:
    """What stays beside a noun: its complement clause, the possessive ending, and lone words such as `Inc.`."""

    def is_base(other: Node) -> bool:
        is_plain = other.is_alone and other.label == DEFAULT and other.supertag not in ("P_NP", "P_PP", "P_VP", "P_CC")
        return other.label == OBJECT or (is_plain and not other.is_mark and other.supertag not in ("P_ADVP", "P_ADJP"))

    return through_last(tower.right[: tower.before_conjuncts()], is_base)


def project_noun(tower: Tower, tables: Tables) -> None:
    node = tower.node
    category = "WHNP" if node.supertag == "P_WHNP" else "NP"
    possessive = any(other.supertag == "P_POS" for other in node.right)
    if node.supertag == "P_PRENOM" and _is_premodifier(node):
        category = "JJP" if node.tag.startswith(("JJ", "VBN")) else "NML"
    elif node.supertag == "P_PRENOM" and not node.is_alone:
        _shared_modifiers(tower)
        return
    elif _is_premodifier(node) and node.right and not possessive and node.head and node.head.supertag == "P_NP":
        tower.wrap("NAC", len(tower.left), len(tower.right), always)
        return
    flat = _flat_coordination(tower)
    if flat and not tower.left[: own_left(tower)] and all(other.supertag != "P_NP" for other in tower.conjuncts()):
        tower.wrap(category, 0, max(flat, through_last(tower.right, lambda other: other.supertag == "P_POS")), always)
    else:
        tower.wrap(category, own_left(tower), _base_right(tower), _is_bare_in_noun_phrase)
    postmodify(tower)


def _is_bare_in_noun_phrase(other: Node) -> bool:
    return other.label == DEFAULT


def _shared_modifiers(tower: Tower) -> None:
    """An NML that heads a noun phrase, or is a conjunct in one that does: `the (NML (NML red cars) and (NML vans))`."""
    is_first = tower.node.label != CONJUNCT
    inside = before_first(tower.left, lambda other: is_first and other.supertag in _DETERMINERS)
    flat = 0 if inside else _flat_coordination(tower)
    tower.wrap("NML", content(tower.left[:inside]), flat or _base_right(tower), always)
    if tower.conjuncts():
        tower.wrap("NML", 0, tower.through_conjuncts())
    if is_first:
        tower.wrap("NP", own_left(tower), 0, always)
    postmodify(tower)


def postmodify(tower: Tower) -> None:
    """Adjoin a noun phrase's modifiers, all at one level; then its appositives; then its conjuncts."""
    category = tower.phrase.category
    while count := tower.before_conjuncts():
        modifiers = tower.right[:count]
        apposed = through_last(modifiers, lambda other: other.label == APPOSITIVE)
        restrictive = content(modifiers[: before_first(modifiers, lambda other: other.label == APPOSITIVE)])
        is_wh = any(other.phrase.category == "WHPP" for other in modifiers)
        tower.wrap("WHNP" if is_wh else category, 0, restrictive if apposed and restrictive else count)
    if conjuncts := tower.conjuncts():
        alike = all(other.phrase.category == category or other.is_alone for other in conjuncts)
        for other in conjuncts:
            if other.is_alone and other.supertag in NOMINALS:
                other.phrase.category = category
        paired = through_last(tower.left[:1], lambda other: other.supertag == "P_CC")
        tower.wrap(category if alike else "UCP", paired, tower.through_conjuncts())
        if count := content(tower.right):
            tower.wrap(category, 0, count)


def project_number(tower: Tower, tables: Tables) -> None:
    """A number with modifiers is a QP. A currency sign does not count as one."""
    node = tower.node

    def quantifies(other: Node) -> bool:
        is_number = other.supertag == "P_QP" and other.tag == "CD"
        return is_number or other.supertag in ("P_PP", "P_ADVP") or other.word in tables.words["approximators"]

    def is_quantity(other: Node) -> bool:
        return quantifies(other) or other.supertag in (*_CURRENCY, "P_CC") or other.tag in ("JJR", "JJS", "HYPH", "SYM")

    is_modifier = _is_premodifier(node) and not any(other.supertag == "P_POS" for other in node.right)
    own = tower.left[: own_left(tower)]
    inside = (
        own if is_modifier else own[: before_first(own, lambda o: o.supertag in _DETERMINERS and not quantifies(o))]
    )
    inside = inside[: through_last(inside, is_quantity)] if not is_modifier else inside
    priced = any(other.supertag in _CURRENCY for other in (*own, *node.right))
    is_name = any(other.supertag == "P_PRENOM" for other in inside)
    counted = [other for other in inside if not other.is_mark and other.supertag not in _CURRENCY]
    if is_modifier and node.right and not priced:
        tower.wrap("QP", len(inside), content(tower.right), always)
    elif counted and not is_name:
        tower.wrap("QP", len(inside), 0, always)
    if is_modifier and node.head and node.head.supertag in NOMINALS:
        if priced or not tower.phrase.children:
            tower.wrap("ADJP" if priced else "NML" if is_name else "QP", own_left(tower), content(tower.right), always)
        return
    if is_modifier and tower.phrase.children:
        return
    tower.wrap("NP", own_left(tower), _flat_coordination(tower) or _base_right(tower), always)
    postmodify(tower)


def project_modifier(tower: Tower, tables: Tables) -> None:
    """An adjective or an adverb. As a subject or an object, or after a determiner, an adjective heads a noun phrase."""
    node = tower.node
    own = tower.left[: own_left(tower)]
    is_determined = any(other.tag in ("DT", "PRP$") for other in own[-1:]) and not _is_premodifier(node)
    if node.supertag == "P_ADJP" and not any(map(is_subject, node.left)) and (is_argument(node) or is_determined):
        project_noun(tower, tables)
        return
    category = node.supertag.removeprefix("P_")
    category = f"WH{category}" if any(other.tag == "WRB" for other in own) and category[:2] != "WH" else category

    def is_bare(other: Node) -> bool:
        return (
            other.label == CONJUNCT
            or (other.precedes_head and other.supertag != "P_NP")
            or not other.head
            or other.supertag in ("P_ADVP", "P_PP")
        )

    def compares(other: Node) -> bool:
        first = other.phrase.children[0] if other.phrase.children else other.phrase
        is_graded = node.tag in ("JJR", "RBR") or any(w.tag in ("JJR", "RBR") or w.word in ("as", "so") for w in own)
        is_result = first.form == "that" and any(w.word == "so" for w in own)
        return (
            is_result
            or (is_graded and first.form.lower() in tables.words["comparisons"])
            or other.label == PARENTHETICAL
        )

    if _flat_coordination(tower):
        alike = all(other.supertag == node.supertag for other in tower.conjuncts())
        tower.wrap(category if alike else "UCP", len(own), content(tower.right), is_bare)
        return
    inside = tower.right[: tower.before_conjuncts()]
    tower.wrap(category, len(own), content(inside[: before_first(inside, compares)]), is_bare)
    if count := tower.before_conjuncts():
        tower.wrap(category, 0, count)


def project_preposition(tower: Tower, tables: Tables) -> None:
    def is_bare(other: Node) -> bool:
        is_part = other.word in tables.words["compounding"] or other.word in tables.words["negations"]
        return other.label == CONJUNCT or (
            other.precedes_head and (is_part or other.supertag not in ("P_ADVP", "P_NP"))
        )

    right = content(tower.right) if _flat_coordination(tower) else tower.before_conjuncts()
    tower.wrap(tower.node.supertag.removeprefix("P_"), own_left(tower), right, is_bare)
