"""Step 1. A suspect and an index come in; the stretches of sources worth aligning go out."""
