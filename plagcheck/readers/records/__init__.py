"""Files of records, such as JSON Lines, CSV and Parquet. `reader` is the entry point."""
