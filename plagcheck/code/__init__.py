"""Comparing programs, for --code: their tokens, their fingerprints, and how a match is judged."""
