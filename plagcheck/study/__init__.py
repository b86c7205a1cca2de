"""Experiments that measure the structures against their theory."""
