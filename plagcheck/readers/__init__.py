"""Finding files and turning each format into documents."""
