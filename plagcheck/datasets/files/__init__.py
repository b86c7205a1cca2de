"""The files of a data set: reading their records in batches, and writing some of them again."""
