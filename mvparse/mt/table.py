"""Counting and scoring rules in a SQLite file, so that memory does not grow with the corpus."""

from __future__ import annotations

import sqlite3
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from pathlib import Path
from statistics import fmean

from mvparse.mt.bitext import Pair
from mvparse.mt.rules import Rule
from mvparse.trees.phrase import escape

_HELD_IN_MEMORY = 100_000
#: What an unaligned word is aligned to.
_NULL = ""
_SETUP = """
PRAGMA journal_mode = OFF;
PRAGMA synchronous = OFF;
PRAGMA temp_store = FILE;
PRAGMA cache_size = -32000;
CREATE TABLE rules (source TEXT, target TEXT, links TEXT, count INTEGER);
CREATE TABLE links (source TEXT, target TEXT, count INTEGER);
"""
_WORD_TABLE = """
CREATE TABLE words AS
SELECT source, target,
       1.0 * SUM(count) / SUM(SUM(count)) OVER (PARTITION BY source) AS forward,
       1.0 * SUM(count) / SUM(SUM(count)) OVER (PARTITION BY target) AS backward
FROM links GROUP BY source, target;
CREATE INDEX by_pair ON words (source, target);
"""
# A rule seen with several alignments keeps the most frequent.
_RULE_TABLE = """
SELECT source, target, links, total,
       SUM(total) OVER (PARTITION BY source), SUM(total) OVER (PARTITION BY target)
FROM (
    SELECT source, target, links, SUM(SUM(count)) OVER (PARTITION BY source, target) AS total,
           ROW_NUMBER() OVER (PARTITION BY source, target ORDER BY SUM(count) DESC, links) AS place
    FROM rules GROUP BY source, target, links
)
WHERE place = 1 ORDER BY source, target
"""


def terminals(side: str) -> list[str | None]:
    """A rule side's items: each one's word, or None for a variable."""
    items = (token.strip("()") for token in side.split(" "))
    return [None if "[" in item else item for item in items if ("[" in item) == ("]" in item)]


class RuleTable:
    def __init__(self, folder: Path) -> None:
        self._database = sqlite3.connect(folder / "counts.sqlite")
        quoted = str(folder).replace("'", "''")
        self._database.executescript(f"PRAGMA temp_store_directory = '{quoted}';{_SETUP}")
        self._counts: dict[str, Counter[tuple[str, ...]]] = {"rules": Counter(), "links": Counter()}
        self._probabilities = lru_cache(_HELD_IN_MEMORY)(self._look_up)

    def close(self) -> None:
        self._database.execute("PRAGMA temp_store_directory = ''")  # it holds for the whole process
        self._database.close()

    def add(self, pair: Pair, rules: Iterable[Rule]) -> None:
        source, target = [escape(word.form) for word in pair.source.words], [escape(word) for word in pair.target]
        links = self._counts["links"]
        links.update((source[i], target[j]) for i, j in pair.links)
        links.update((source[i], _NULL) for i in set(range(len(source))) - {i for i, _ in pair.links})
        links.update((_NULL, target[j]) for j in set(range(len(target))) - {j for _, j in pair.links})
        self._counts["rules"].update(rule[:3] for rule in rules)
        if sum(map(len, self._counts.values())) > _HELD_IN_MEMORY:
            self._flush()

    def _flush(self) -> None:
        for (name, counts), places in zip(self._counts.items(), ("?, ?, ?, ?", "?, ?, ?"), strict=True):
            self._database.executemany(f"INSERT INTO {name} VALUES ({places})", ((*k, n) for k, n in counts.items()))
            counts.clear()
        self._database.commit()

    def lines(self) -> Iterator[str]:
        """`source ||| target ||| p(t|s) p(s|t) lex(t|s) lex(s|t) ||| links ||| counts`, sorted by source."""
        self._flush()
        self._database.executescript(_WORD_TABLE)
        for source, target, links, count, of_source, of_target in self._database.execute(_RULE_TABLE):
            weights = self._lexical_weights(terminals(source), terminals(target), links)
            scores = " ".join(f"{score:.6g}" for score in (count / of_source, count / of_target, *weights))
            yield f"{source} ||| {target} ||| {scores} ||| {links} ||| {count} {of_source} {of_target}\n"

    def _look_up(self, source: str, target: str) -> tuple[float, float] | None:
        query = "SELECT forward, backward FROM words WHERE source = ? AND target = ?"
        row: tuple[float, float] | None = self._database.execute(query, (source, target)).fetchone()
        return row

    def _lexical_weights(self, source: Sequence[str | None], target: Sequence[str | None], links: str) -> list[float]:
        """Koehn, Och and Marcu (2003). A word whose only partners lie outside the rule's own words counts as 1."""
        pairs = [tuple(map(int, link.split("-"))) for link in links.split()]
        weights = []
        for way, (given, made) in enumerate(((source, target), (target, source))):
            weight = 1.0
            for index, word in enumerate(made):
                if word is not None:
                    partners = [given[pair[way]] or _NULL for pair in pairs if pair[1 - way] == index] or [_NULL]
                    found = (self._probabilities(*((word, other) if way else (other, word))) for other in partners)
                    weight *= fmean(row[way] if row else 1.0 for row in found)
            weights.append(weight)
        return weights
