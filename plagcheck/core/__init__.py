"""Hashing, arrays, MinHash and LSH: arrays come in, and arrays go out."""
