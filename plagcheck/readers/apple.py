"""What macOS leaves in place of a document: iCloud placeholders, and packages that are folders."""

from __future__ import annotations

import os
import re

NOT_DOWNLOADED = "only a placeholder for a file in iCloud. Download it in the Finder"
IWORK = "a Pages, Keynote or Numbers document is not supported. Export it as DOCX or PDF"

_PLACEHOLDER = re.compile(r"((?:.*/)?)\.([^/]+)\.icloud")
_PACKAGE_SUFFIXES = (".pages", ".key", ".numbers")
_PACKAGE_INDEXES = ("Index.zip", "Index/Document.iwa", "index.xml.gz", "index.apxl.gz")
_PACKAGE_MEMBER = re.compile(
    r"(.*?[^/]\.(?:pages|key|numbers))/(?:Index\.zip|Index/.*\.iwa|index\.\w+\.gz|preview[\w-]*\.jpg"
    r"|Metadata/(?:\w+\.plist|DocumentIdentifier)|QuickLook/.*|Data/.*\.(?:png|jpe?g|tiff?))",
    re.IGNORECASE,
)


def behind_placeholder(path: str) -> str | None:
    """The path of the file that an iCloud placeholder, such as `.essay.docx.icloud`, stands for."""
    found = _PLACEHOLDER.fullmatch(path) if path.endswith(".icloud") else None
    return found[1] + found[2] if found else None


def is_package(folder: str) -> bool:
    return os.path.normpath(folder).lower().endswith(_PACKAGE_SUFFIXES) and any(
        os.path.exists(os.path.join(folder, index)) for index in _PACKAGE_INDEXES
    )


def package_around(member: str) -> str | None:
    """The package of which an archive's member is a part."""
    found = _PACKAGE_MEMBER.fullmatch(member)
    return found[1] if found else None
