"""Step 5. Turn the accepted matches into a Result, with passages, lines and scores."""
