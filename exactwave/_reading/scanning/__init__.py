"""From characters to tokens, by the rules of the languages that a text may be in."""
