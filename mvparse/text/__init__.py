"""From bytes to the characters that the model reads."""
