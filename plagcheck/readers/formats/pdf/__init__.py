"""A PDF comes in, and the text of its pages goes out in reading order."""
