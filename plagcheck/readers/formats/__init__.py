"""One module or package a format: a file's bytes come in, and a Document goes out."""
