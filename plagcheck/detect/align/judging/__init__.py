"""A proposed match comes in, and a verdict goes out: its evidence, its odds, and acceptance."""
