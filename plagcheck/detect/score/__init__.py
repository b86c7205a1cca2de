"""Turn the accepted matches into a Result, with passages, lines and scores."""
