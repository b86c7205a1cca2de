"""A file of a word processor or a slide program comes in, and its visible text goes out."""
