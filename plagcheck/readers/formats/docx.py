"""The reader is in the office package."""

from plagcheck.readers.formats.office.docx import read

__all__ = ["read"]
