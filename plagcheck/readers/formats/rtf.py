"""The reader is in the office package."""

from plagcheck.readers.formats.office.rtf import read

__all__ = ["read"]
