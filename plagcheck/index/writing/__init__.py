"""Documents come in, and a new or updated index file goes out: build, add and remove."""
