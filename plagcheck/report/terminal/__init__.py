"""Results come in, and lines for a person at a terminal go out."""
