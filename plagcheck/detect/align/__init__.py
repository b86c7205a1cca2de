"""Step 2. Two analysed texts come in; their verbatim and reworded matches go out."""
