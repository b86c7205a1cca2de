"""Named arrays come in, and go out as a checksummed file that is replaced atomically."""
