"""What every step works on: analysed texts, the matches between two, and their measures."""
