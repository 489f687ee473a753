"""Short hashes of values, of files and of a module's syntax."""

import ast
import hashlib
import json
from pathlib import Path
from typing import Any


def short_hash(value: Any) -> str:
    return hashlib.sha256(json.dumps(value).encode()).hexdigest()[:16]


def file_hash(file: Path) -> str:
    with file.open("rb") as stream:
        return hashlib.file_digest(stream, "sha256").hexdigest()[:16]


def syntax_hash(tree: ast.Module) -> str:
    """Blind to comments, docstrings, layout and the version of Python."""
    return short_hash(_plain(tree))


def _plain(node: Any) -> Any:
    """The tree without docstrings, and without the empty parts that versions of Python add."""
    if isinstance(node, ast.Constant):
        return ascii(node.value)
    if isinstance(node, ast.JoinedStr):
        return ["f", *(part for part in _plain(node.values) if part != "''")]
    if isinstance(node, ast.AST):
        fields = {name: _plain(value) for name, value in sorted(ast.iter_fields(node))}
        return [type(node).__name__, {k: v for k, v in fields.items() if v not in (None, [])}]
    if isinstance(node, list):
        return [_plain(item) for item in node if not _is_docstring(item)]
    return node


def _is_docstring(node: Any) -> bool:
    return isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant)
