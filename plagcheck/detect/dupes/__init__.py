"""Near-duplicates: read a pile, find its pairs or groups, save it, and look texts up in it."""
