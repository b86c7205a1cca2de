"""A class's submissions come in; its authors, and their pairs and groups, go out."""
