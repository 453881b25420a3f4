"""Both views of a sentence, drawn for a terminal or a browser."""
