"""The one error that means "the input is wrong", as opposed to "the program is"."""

from __future__ import annotations

import importlib
from types import ModuleType


class MvparseError(Exception):
    """A fault the user can mend. Its text is one line: `file:line: cause`."""

    def __init__(self, cause: str, source: object = None, line: int | None = None) -> None:
        self.cause = cause
        self.source = str(source) if source else None
        self.line = line or None
        place = ":".join(str(part) for part in (self.source, self.line) if part)
        if self.line and not self.source:
            place = f"line {place}"
        super().__init__(f"{place}: {cause}" if place else cause)

    def __reduce__(self) -> tuple[type[MvparseError], tuple[str, str | None, int | None]]:
        return type(self), (self.cause, self.source, self.line)


def import_extra(module: str, extra: str) -> ModuleType:
    """Import a package that only an optional extra installs."""
    try:
        return importlib.import_module(module)
    except ImportError as error:
        raise MvparseError(missing_extra(module, extra)) from error


def missing_extra(module: str, extra: str) -> str:
    return f"this needs the {module} package; in mvparse's folder run: pip install '.[{extra}]'"
