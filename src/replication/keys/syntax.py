"""What the workflow must know of a Python file, read from its syntax tree and never by import."""

import ast
import hashlib
import json
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

from rare_events.studies import _hashes
from rare_events.studies._hashes import syntax_hash
from replication.runs.files import write_whole

_CACHE = Path(__file__).parents[3] / ".cache" / "syntax"


class Outline(NamedTuple):
    digest: str
    imports: list[tuple[int, str, str, str]]  # leading dots, module, name, local name
    uses: list[str]  # each name at its full length, such as models.convex
    names: list[str]  # all that it assigns, defines or imports


@cache
def outline(file: Path) -> Outline:
    """As the file was when this process first asked."""
    return Outline(*read_tree(file, _outline))


def read_tree(file: Path, reader: Callable[[ast.Module], Any]) -> Any:
    """What `reader` finds. It is kept on disk, since reading all trees takes seconds."""
    try:
        source = file.read_bytes()
        stored = _CACHE / f"{hashlib.sha256(_source_of(reader) + source).hexdigest()}.json"
        with suppress(OSError, ValueError):
            return json.loads(stored.read_bytes())
        found = reader(ast.parse(source, file))
    except OSError as error:
        raise ValueError(f"{file}: {error.strerror}") from None
    except SyntaxError as error:
        raise ValueError(f"{file}, line {error.lineno}: {error.msg}") from None
    with suppress(OSError):
        write_whole(stored, json.dumps(found).encode())
    return found


@cache
def _source_of(reader: Callable[..., Any]) -> bytes:
    return b"".join(Path(f).read_bytes() for f in (reader.__code__.co_filename, _hashes.__file__))


def _outline(tree: ast.Module) -> Outline:
    imports, names = [], set()
    for node in ast.walk(tree):
        if isinstance(node, ast.ClassDef | ast.FunctionDef):
            names.add(node.name)
        elif isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store):
            names.add(node.id)
        elif isinstance(node, ast.ImportFrom):
            module = node.module or ""
            imports += [(node.level, module, a.name, a.asname or a.name) for a in node.names]
        elif isinstance(node, ast.Import):
            for alias in node.names:
                module, _, last = alias.name.rpartition(".")
                imports.append((0, module, last, alias.asname or alias.name))
                if module and not alias.asname:  # `import a.b` binds the name a
                    top = module.partition(".")[0]
                    imports.append((0, "", top, top))
    names |= {local for *_, local in imports}
    return Outline(syntax_hash(tree), imports, sorted(set(_uses(tree))), sorted(names))


def _uses(node: ast.AST) -> Iterator[str]:
    if dotted := _dotted(node):
        yield dotted
    else:
        for child in ast.iter_child_nodes(node):
            yield from _uses(child)


def _dotted(node: ast.AST) -> str | None:
    if isinstance(node, ast.Attribute):
        return (owner := _dotted(node.value)) and f"{owner}.{node.attr}"
    return node.id if isinstance(node, ast.Name) else None
