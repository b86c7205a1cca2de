"""A ZIP or tar file comes in, and an entry for each member goes out. Nothing touches the disk."""

from plagcheck.readers.archives.zips import unpack

__all__ = ["unpack"]
