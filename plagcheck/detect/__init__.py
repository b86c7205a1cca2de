"""Detection: documents and their sources come in, and Results go out. Start at `pipeline`."""
