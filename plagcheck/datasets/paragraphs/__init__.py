"""Cutting the paragraphs of a data set that were seen before, by a Bloom filter of n-grams."""
