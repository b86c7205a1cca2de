"""The reader is in the office package."""

from plagcheck.readers.formats.office.odt import read

__all__ = ["read"]
