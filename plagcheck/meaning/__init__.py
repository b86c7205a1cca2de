"""Text comes in, and vectors that stand for its meaning go out. Needs the `deep` extra."""
