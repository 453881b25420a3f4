"""Grammars, and the conversions between the two views."""
