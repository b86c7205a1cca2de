"""The public functions and classes, which docs/python-api.md describes."""
