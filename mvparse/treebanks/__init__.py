"""Finding, fetching and reading the treebanks that `mvparse train` knows."""
