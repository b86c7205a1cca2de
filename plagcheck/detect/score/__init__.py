"""Step 4. Matches, in tokens, come in; a Result with passages, lines and scores goes out."""
