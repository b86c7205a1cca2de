"""Results come in; text for a terminal, a page, or a format for machines goes out."""
