"""A file of records (JSON, tables) comes in, and a Document for each record goes out."""
