import json
from importlib import metadata
from types import SimpleNamespace

import pytest

from plagcheck.extras import how_to_install


def installed_from(monkeypatch, origin):
    record = SimpleNamespace(read_text=lambda name: origin and json.dumps(origin))
    monkeypatch.setattr(metadata, "distribution", lambda name: record)


def test_an_install_from_git_is_extended_from_the_same_commit(monkeypatch):
    installed_from(monkeypatch, {"url": "https://example.org/p", "vcs_info": {"commit_id": "ab12"}})
    assert '"plagcheck-cli[deep] @ git+https://example.org/p@ab12"' in how_to_install("deep")


@pytest.mark.parametrize("origin", [None, {"url": "file:///source", "dir_info": {}}])
def test_any_other_install_is_extended_from_the_source_folder(monkeypatch, origin):
    installed_from(monkeypatch, origin)
    assert how_to_install("deep").endswith("pip install '.[deep]'")
