"""Hashes of the code that a job runs, blind to comments, docstrings and layout.

Snakemake does not notice edits to imported modules, so rules carry these hashes as parameters.
Nothing is imported here: the sources are read as syntax trees.
"""

import hashlib
import re
from collections.abc import Iterator
from functools import cache
from importlib.metadata import PackageNotFoundError, version
from pathlib import Path

from rare_events._moved import current_place
from rare_events.studies._cache.syntax import outline

PACKAGE = "rare_events"
SOURCE = Path(__file__).parents[3]
_COMPILES = re.compile(rb"^from (numba|rare_events\._jit)\b", re.MULTILINE)
# For each imported name, the distributions whose version can change a number or a picture.
_LIBRARIES = {
    "numpy": ["numpy"],
    "scipy": ["scipy", "numpy"],
    "numba": ["numba", "llvmlite", "numpy"],
    "llvmlite": ["llvmlite"],
    "skfem": ["scikit-fem", "scipy", "numpy"],
    "pandas": ["pandas", "numpy"],
    "matplotlib": ["matplotlib", "numpy"],
}


def fingerprint(*files: Path) -> str:
    """One hash of these files and of every module of the package, or neighbour, that they use."""
    digests = sorted(map(_digest, _with_used_files(files)))
    return hashlib.sha256("".join(digests).encode()).hexdigest()[:16]


def library_versions(lock: Path, *files: Path) -> str:
    """The installed and the locked version of each numerical library that these files use."""
    imported = {
        (module or name).partition(".")[0]
        for file in _with_used_files(files)
        for module, name, _ in _imports(file)
    }
    libraries = sorted({library for name in imported for library in _LIBRARIES.get(name, [])})
    return ", ".join(_versions(library, lock) for library in libraries)


def compiled_code_fingerprint() -> str:
    """A hash of all Numba code; its own cache misses edits to a function in another file."""
    sources = (SOURCE / PACKAGE).rglob("*.py")
    return fingerprint(*(file for file in sources if _COMPILES.search(file.read_bytes())))


@cache
def defining_file(module: str, name: str) -> Path | None:
    """The file behind `from module import name`, followed through re-exports and moves."""
    module, name = current_place(module, name)
    if (file := _path(module).with_suffix(".py")).is_file():
        return file
    for listing in _path(module).glob("__init__.py*"):
        for origin, original, alias in _package_imports(listing):
            if alias == name and origin != module:
                return defining_file(origin, original)
    if (file := _path(f"{module}.{name}").with_suffix(".py")).is_file():
        return file
    file = _path(module) / "__init__.py"
    return file if file.is_file() and name in outline(file).names else None


def keywords(file: Path, function: str) -> set[str] | None:
    """The parameter names of a function; None if it takes any keyword."""
    names = outline(file).keywords.get(function)
    return None if names is None else set(names)


@cache
def _versions(library: str, lock: Path) -> str:
    text = lock.read_text("utf-8") if lock.exists() else ""
    locked = re.findall(rf"^{library}==([^\s;]+)", text, re.MULTILINE)
    try:
        installed = version(library)
    except PackageNotFoundError:
        installed = "absent"
    return f"{library} {installed} (locked: {' or '.join(locked)})"


def _path(module: str) -> Path:
    return SOURCE.joinpath(*module.split("."))


def _digest(file: Path) -> str:
    return outline(file).digest


def _with_used_files(files: tuple[Path, ...]) -> set[Path]:
    seen: set[Path] = set()
    pending = list(files)
    while pending:
        if (file := pending.pop()) not in seen:
            seen.add(file)
            pending += _used_files(file)
    return seen


@cache
def _imports(file: Path) -> list[tuple[str, str, str]]:
    """(module, name, local name) of each import. The package's modules get their full names."""
    inside = file.relative_to(SOURCE).parts if file.is_relative_to(SOURCE) else ()
    return [
        (".".join([*inside[:-dots], *filter(None, [module])]), name, alias)
        for dots, module, name, alias in outline(file).imports
    ]


def _package_imports(file: Path) -> list[tuple[str, str, str]]:
    return [entry for entry in _imports(file) if (entry[0] or entry[1]).split(".")[0] == PACKAGE]


@cache
def _used_files(file: Path) -> list[Path]:
    return [used for used in (*_package_files(file), *_neighbours(file)) if used is not None]


def _package_files(file: Path) -> Iterator[Path | None]:
    packages = {}
    for module, name, alias in _package_imports(file):
        if _path(full := f"{module}.{name}".lstrip(".")).is_dir():
            packages[alias] = full
        else:
            yield defining_file(module, name)
    # Of an imported package, such as `models`, only the names in use count.
    for attribute in outline(file).attributes if packages else ():
        root, *inner, name = attribute.split(".")
        if root in packages:
            yield defining_file(".".join([packages[root], *inner]), name)


def _neighbours(file: Path) -> Iterator[Path]:
    """The modules and whole packages that a file outside ours imports from its own folder."""
    for module, name, _ in () if file.is_relative_to(SOURCE / PACKAGE) else _imports(file):
        top = (module or name).partition(".")[0]
        yield from file.parent.glob(f"{top}.py")
        if top != PACKAGE and (file.parent / top / "__init__.py").is_file():
            yield from (file.parent / top).rglob("*.py")
