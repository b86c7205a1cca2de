"""Step 3. A suspect and its matches come in; they go out marked with what does not count."""
