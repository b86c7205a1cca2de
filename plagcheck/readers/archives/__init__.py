"""A ZIP or tar file comes in, and an entry for each member goes out. Nothing touches the disk."""
