"""The index: its format, building, updating and look-up."""
