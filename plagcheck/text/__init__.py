"""Normalising, tokens with offsets, n-grams and shingles."""
