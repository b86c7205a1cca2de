"""One thin module a command: parsed options come in, and calls to the lower layers go out."""
