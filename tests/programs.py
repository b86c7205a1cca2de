"""Made-up homework in several languages, and the disguises that students use."""

import json
import random
from typing import NamedTuple


class Syntax(NamedTuple):
    function: str
    statements: tuple[str, ...]
    comment: str
    dead: str


def _braces(head, declare, show):
    return Syntax(
        head + " {{\n{body}\n    return {a};\n}}",
        (
            declare + " {a} = {x};",
            "if ({x} > {y}) {{\n        {a} = {z};\n    }}",
            "while ({a} < {x}) {{\n        {b} += {y};\n    }}",
            show + '("{word} // it\'s", {x});',
        ),
        "/* {} */",
        declare + " {} = 0;",
    )


SYNTAX = {
    "c": _braces("int {name}(int {a}, int {b})", "int", "printf"),
    "cpp": _braces("auto {name}(int& {a}, long {b})", "auto", "std::printf"),
    "java": _braces("static int {name}(int {a}, int {b})", "int", "System.out.printf"),
    "cs": _braces("public static int {name}(int {a}, int {b})", "var", "Console.WriteLine"),
    "js": _braces("function {name}({a}, {b})", "let", "console.log"),
    "ts": _braces("function {name}({a}: number, {b}: number): number", "let", "console.log"),
    "py": Syntax(
        "def {name}({a}, {b}):\n{body}\n    return {a}",
        (
            "{a} = {x}",
            "if {x} > {y}:\n        {a} = {z}",
            "while {a} < {x}:\n        {b} += {y}",
            'print("{word} # it\'s", {x})',
        ),
        "# {}",
        "{} = 0",
    ),
    "R": Syntax(
        "{name} <- function({a}, {b}) {{\n{body}\n    return({a})\n}}",
        (
            "{a} <- {x}",
            "if ({x} > {y}) {{\n        {a} <- {z}\n    }}",
            "while ({a} < {x}) {{\n        {b} <- {y}\n    }}",
            'cat("{word} # it\'s", {x})',
        ),
        "# {}",
        "{} <- 0",
    ),
    "m": Syntax(
        "function {a} = {name}({a}, {b})\n{body}\nend",
        (
            "{a} = ({x})';",
            "if {x} > {y}\n        {a} = {z};\n    end",
            "while {a} < {x}\n        {b} = {y};\n    end",
            "fprintf('{word} %d', {x});",
        ),
        "% {}",
        "{} = 0;",
    ),
    "sql": Syntax(
        "CREATE TABLE {name} ({a} INT, {b} INT);\n{body}",
        (
            "SELECT {x} FROM {a} WHERE {y} > {z};",
            "UPDATE {a} SET {b} = {x} WHERE {y} < 3;",
            "SELECT {a}, MAX({x}) FROM {b} GROUP BY {y};",
            "INSERT INTO {a} VALUES ('{word} -- so', {x});",
        ),
        "-- {}",
        "SELECT {};",
    ),
}


def program(suffix, seed, *, disguise=0, functions=3, statements=6):
    """The functions of one solution. Each nonzero `disguise` gives another copy of it.

    A copy has other names, comments and indentation, dead code, and its functions in reverse.
    """
    syntax, logic, looks = SYNTAX[suffix], random.Random(seed), random.Random(f"{seed} {disguise}")

    def word():
        return "".join(looks.choice("bdgkpvz") + looks.choice("aeiou") for _ in range(3))

    def expression(depth=2):
        if not depth or logic.random() < 0.2:
            return logic.choice([*names, str(logic.randrange(100))])
        return f"({expression(depth - 1)} {logic.choice('+-*/')} {expression(depth - 1)})"

    made = []
    for _ in range(functions):
        names, lines = [word() for _ in range(4)], []
        for _ in range(statements):
            (a, b), (x, y, z) = logic.sample(names, 2), (expression() for _ in range(3))
            lines.append(
                logic.choice(syntax.statements).format(a=a, b=b, x=x, y=y, z=z, word=word())
            )
            if disguise:
                lines += [
                    syntax.dead.format(word()),
                    syntax.comment.format(f"{word()} isn't {word()}"),
                ]
        body = "\n".join(f"    {line}" for line in lines)
        made.append(syntax.function.format(name=word(), a=names[0], b=names[1], body=body))
    return [each.replace("    ", "\t") for each in reversed(made)] if disguise else made


def source(suffix, seed, **options):
    return "\n\n".join(program(suffix, seed, **options)) + "\n"


def write_class(folder, suffix="py", size=8, starter=""):
    """Honest students, in files named s0, s1 and so on. Student n wrote solution n."""
    folder.mkdir(exist_ok=True)
    for seed in range(size):
        (folder / f"s{seed}.{suffix}").write_text(starter + source(suffix, seed))
    return folder


def notebook(cells, text="", language="python"):
    listed = [{"cell_type": "markdown", "source": [text]}] * bool(text)
    listed += [{"cell_type": "code", "source": cell.splitlines(True)} for cell in cells]
    about = {"kernelspec": {"language": language}}
    return json.dumps({"cells": listed, "metadata": about, "nbformat": 4}, indent=1)
