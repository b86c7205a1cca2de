"""How to add an optional extra to this very installation."""

from __future__ import annotations

import json

_DISTRIBUTION = "plagcheck-cli"


def how_to_install(extra: str) -> str:
    """A sentence with the command. Someone who installed from a git URL has no source folder."""
    from importlib import metadata

    try:
        origin = json.loads(metadata.distribution(_DISTRIBUTION).read_text("direct_url.json") or "")
        url = f"git+{origin['url']}@{origin['vcs_info']['commit_id']}"
    except (metadata.PackageNotFoundError, ValueError, KeyError):
        return f"In plagcheck's source folder, run: pip install '.[{extra}]'"
    return f'Run: pip install "{_DISTRIBUTION}[{extra}] @ {url}"'
