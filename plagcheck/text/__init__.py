"""Text comes in; tokens with offsets, n-grams, sentences and shingles go out."""
