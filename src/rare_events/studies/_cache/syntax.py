"""What the workflow must know of a Python file, read from its syntax tree and never by import."""

import ast
import contextlib
import hashlib
import json
import sys
from collections.abc import Iterator, Mapping
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

from rare_events._files import write_whole

# Reading every tree takes seconds, and each call of Snakemake needs them all.
_CACHE = Path(__file__).parents[4] / ".cache" / "syntax"
_READER = sys.version.encode() + Path(__file__).read_bytes()
_DOCUMENTED = (ast.Module, ast.ClassDef, ast.FunctionDef, ast.AsyncFunctionDef)


class Outline(NamedTuple):
    digest: str  # blind to comments, docstrings and layout
    imports: list[tuple[int, str, str, str]]  # leading dots, module, name, local name
    attributes: list[str]  # dotted names, such as models.convex
    keywords: dict[str, list[str] | None]  # of each top-level function; None if it takes any
    names: list[str]  # all that it assigns, defines or imports
    defaults: Mapping[str, dict[str, Any]] = {}  # of each top-level function, if literal


@cache
def outline(file: Path) -> Outline:
    """As the file was when this process first asked."""
    return _outline(file)


def digest(file: Path) -> str:
    """Of a Python file's syntax, or of another file's bytes, as they are now."""
    if file.suffix == ".py":
        return _outline(file).digest
    return hashlib.sha256(_content(file)).hexdigest()


def _content(file: Path) -> bytes:
    try:
        return file.read_bytes()
    except OSError as error:
        raise ValueError(f"{file}: {error.strerror}") from None


def _outline(file: Path) -> Outline:
    return _outline_of(_content(file), str(file))


@cache
def _outline_of(source: bytes, file: str) -> Outline:
    stored = _CACHE / f"{hashlib.sha256(_READER + source).hexdigest()}.json"
    with contextlib.suppress(OSError, ValueError, TypeError):
        return Outline(*json.loads(stored.read_bytes()))
    try:
        found = _read(ast.parse(source, file))
    except SyntaxError as error:
        raise ValueError(f"{file}, line {error.lineno}: {error.msg}") from None
    with contextlib.suppress(OSError):
        write_whole(stored, json.dumps(found).encode())
    return found


def _read(tree: ast.Module) -> Outline:
    imports, attributes, names = [], set(), set()
    for node in ast.walk(tree):
        if isinstance(node, _DOCUMENTED):
            node.body = [statement for statement in node.body if not _is_text(statement)]
            names.add(getattr(node, "name", ""))
        elif isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store):
            names.add(node.id)
        elif isinstance(node, ast.Attribute) and (dotted := _dotted(node)):
            attributes.add(dotted)
        elif isinstance(node, ast.ImportFrom):
            imports += [
                (node.level, node.module or "", a.name, a.asname or a.name) for a in node.names
            ]
        elif isinstance(node, ast.Import):
            for alias in node.names:
                module, _, last = alias.name.rpartition(".")
                imports.append((0, module, last, alias.asname or alias.name))
    keywords = {
        node.name: None
        if node.args.kwarg
        else [a.arg for a in node.args.args + node.args.kwonlyargs]
        for node in tree.body
        if isinstance(node, ast.FunctionDef)
    }
    names |= {local for *_, local in imports}
    defaults = {
        n.name: dict(_defaults(n.args)) for n in tree.body if isinstance(n, ast.FunctionDef)
    }
    syntax = hashlib.sha256(ast.dump(tree).encode()).hexdigest()
    return Outline(syntax, imports, sorted(attributes), keywords, sorted(names), defaults)


def _defaults(arguments: ast.arguments) -> Iterator[tuple[str, Any]]:
    positional = zip(reversed(arguments.args), reversed(arguments.defaults), strict=False)
    for argument, node in (
        *positional,
        *zip(arguments.kwonlyargs, arguments.kw_defaults, strict=True),
    ):
        with contextlib.suppress(ValueError, TypeError):
            if node and isinstance(value := ast.literal_eval(node), int | float | str):
                yield argument.arg, value


def _is_text(statement: ast.stmt) -> bool:
    return isinstance(statement, ast.Expr) and isinstance(statement.value, ast.Constant)


def _dotted(node: ast.expr) -> str | None:
    if isinstance(node, ast.Attribute):
        return (owner := _dotted(node.value)) and f"{owner}.{node.attr}"
    return node.id if isinstance(node, ast.Name) else None
