"""A benchmark and texts come in; the places where a text holds a benchmark item go out."""
