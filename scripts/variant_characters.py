"""Write configs/variant-characters.txt from OpenCC's TSCharacters.txt, given as the one argument."""

from __future__ import annotations

import sys
from pathlib import Path

from mvparse.files import CONFIGS

HEADER = """\
# Pairs of a traditional or variant character and the simplified one that the model reads in its place.
# Derived by scripts/variant_characters.py from the character table of OpenCC (Carbo Kuo and contributors;
# Apache License 2.0), keeping the first reading of each character.
"""
# Taiwan's spellings that OpenCC treats in other tables.
EXTRA = {"著": "着", "妳": "你", "牠": "它"}
PAIRS_PER_LINE = 24


def main(table: str) -> None:
    rows = (line.split() for line in Path(table).read_text(encoding="utf-8").splitlines())
    simplified = {row[0]: row[1] for row in rows} | EXTRA
    pairs = [old + simplified.get(new, new) for old, new in sorted(simplified.items()) if old != new]
    lines = [" ".join(pairs[first : first + PAIRS_PER_LINE]) for first in range(0, len(pairs), PAIRS_PER_LINE)]
    (CONFIGS / "variant-characters.txt").write_text(HEADER + "\n".join(lines) + "\n", encoding="utf-8")


if __name__ == "__main__":
    main(sys.argv[1])
