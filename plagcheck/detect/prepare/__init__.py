"""Mark the words of a document that do not count, each with its reason."""
