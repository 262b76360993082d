"""Companies and their quotes."""
