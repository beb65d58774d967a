"""What split, combine and verify need: reading shares, hidden typing and private files."""
