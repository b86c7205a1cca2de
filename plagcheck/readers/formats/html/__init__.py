"""HTML comes in, and the text that a browser would show goes out."""
