"""Imports run one way, counting those inside functions and those for type checkers."""

import ast
from graphlib import TopologicalSorter

from running import ROOT

LAYERS = [
    *(
        "__main__",
        "cli",
        "web",
        "course",
        "api",
        "report",
        "study",
        "datasets",
        "dupes",
        "classroom",
    ),
    *("code", "detect", "apparatus", "index", "meaning", "readers", "text", "core", "parallel"),
    *("extras", "errors"),
]
# The same within `detect`, where the steps stand last to first: none may import a later one.
DETECT = [
    *("within_set", "against_source", "against_index", "pipeline", "hidden_prose"),
    *("verdict", "score", "judge", "align", "retrieve", "prepare"),
    *("corpus", "texts", "settings", "baseline", "result", "tuning"),
]
FILES = {
    ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"): path
    for path in (ROOT / "plagcheck").rglob("*.py")
}


def imported(node):
    if isinstance(node, ast.Import):
        yield from (alias.name for alias in node.names)
    if isinstance(node, ast.ImportFrom):
        for alias in node.names:
            inner = f"{node.module}.{alias.name}"
            yield inner if inner in FILES else node.module
    for child in ast.iter_child_nodes(node):
        yield from imported(child)


IMPORTS = {
    name: set(imported(ast.parse(path.read_text("utf-8"))))
    for name, path in FILES.items()
    if name != "plagcheck"
}


def layer(module):
    return LAYERS.index(module.split(".")[1])


def test_imports_run_down_the_layers():
    edges = [(a, b) for a, others in IMPORTS.items() for b in others if b in IMPORTS]
    assert [(a, b) for a, b in edges if layer(b) < layer(a)] == []


def test_no_step_of_detection_imports_a_later_one():
    step = {name: DETECT.index(name.split(".")[2]) for name in IMPORTS if ".detect." in name}
    assert [(a, b) for a in step for b in IMPORTS[a] if step.get(b, step[a]) < step[a]] == []


def test_only_the_index_knows_its_hashing_versions():
    steps = [path for name, path in FILES.items() if ".detect." in name and "baseline" not in name]
    assert [
        path.name
        for path in steps
        if "hashing" in path.read_text("utf-8").replace("core.hashing", "")
    ] == []


def test_no_import_runs_in_a_circle():
    assert set(TopologicalSorter(IMPORTS).static_order()) >= set(IMPORTS)


def test_only_the_command_line_knows_click():
    users = {name for name, others in IMPORTS.items() if "click" in others}
    assert {name.split(".")[1] for name in users} == {"cli"}


def test_only_the_web_layer_knows_http():
    servers = ("flask", "waitress", "werkzeug")
    users = {name for name, others in IMPORTS.items() if any(o.startswith(servers) for o in others)}
    assert {name.split(".")[1] for name in users} == {"web"}
