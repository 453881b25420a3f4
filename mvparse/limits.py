"""The sizes past which input is refused. docs/input.md states them for users."""

LINE_CHARACTERS = 2_000_000
SENTENCE_CHARACTERS = 30_000
BRACKET_DEPTH = 100_000
BEAM_WIDTH = 256
PICTURE_WORDS = 1_000
PICTURE_SENTENCES = 5_000
