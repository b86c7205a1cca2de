"""Finding the places where texts hold the items of a benchmark."""
