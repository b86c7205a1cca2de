"""Documents come in; the pairs and groups of near-duplicates go out, or a file to search later."""
