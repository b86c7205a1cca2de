"""A course: a folder that keeps the hand-ins, cases and decisions of a term."""
