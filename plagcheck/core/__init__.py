"""Hashing, filters, MinHash and the checksummed file format: arrays in, arrays out."""
