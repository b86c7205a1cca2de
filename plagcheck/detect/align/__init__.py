"""Propose matches between a suspect and each of its candidates."""
