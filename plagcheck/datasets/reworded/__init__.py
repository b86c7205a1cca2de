"""Finding the places where texts reword or translate the items of a benchmark."""
