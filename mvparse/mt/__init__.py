"""The front end for dependency-to-string translation."""
