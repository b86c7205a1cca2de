"""Paths come in; Documents go out, and a Failure for each file that cannot be read."""
