"""Hashes of the code that a job runs, blind to comments, docstrings and layout.

Snakemake does not notice edits to imported modules, so each job's key holds these hashes.
Nothing is imported here: the sources are read as syntax trees.
"""

import hashlib
import os
import re
import sys
from collections.abc import Iterator
from functools import cache
from importlib.metadata import PackageNotFoundError, version
from importlib.util import find_spec
from pathlib import Path

from rare_events._moved import current_place
from rare_events.studies._cache.syntax import digest, outline

PACKAGE = "rare_events"
SOURCE = Path(__file__).parents[3]
_COMPILES = re.compile(rb"^from (numba|rare_events\._jit)\b", re.MULTILINE)
# The distributions behind an imported name, where they are not just the one of that name.
_LIBRARIES = {
    "numpy": ["numpy"],
    "markdown_it": ["markdown-it-py"],
    "yaml": ["pyyaml"],
    "scipy": ["scipy", "numpy"],
    "numba": ["numba", "llvmlite", "numpy"],
    "llvmlite": ["llvmlite"],
    "skfem": ["scikit-fem", "scipy", "numpy"],
    "pandas": ["pandas", "numpy"],
    "matplotlib": ["matplotlib", "numpy", "pillow", "fonttools"],
}


def fingerprint(*files: Path) -> str:
    """One hash of these files and of all that they use."""
    digests = sorted(map(digest, used_files(*files)))
    return hashlib.sha256("".join(digests).encode()).hexdigest()[:16]


def used_files(*files: Path) -> set[Path]:
    """These files, the modules that they import and those modules' templates."""
    modules = {module for file in files for module in _modules(file)}
    return modules.union(*map(_companions, modules))


@cache
def library_versions(lock: Path, *files: Path) -> str:
    """The installed and the locked version of each library that these files use."""
    imported = {name for f in files for used in _modules(f) for name in _top_level_imports(used)}
    imported -= {PACKAGE, "snakemake", *sys.stdlib_module_names}
    libraries = sorted({library for name in imported for library in _LIBRARIES.get(name, [name])})
    return ", ".join(_versions(library, lock) for library in libraries)


def user_path() -> list[Path]:
    folders = os.environ.get("PYTHONPATH", "").split(os.pathsep)
    return [Path(folder).absolute() for folder in folders if folder and Path(folder) != SOURCE]


def compiled_code_fingerprint() -> str:
    """A hash of all Numba code; its own cache misses edits to a function in another file."""
    sources = (SOURCE / PACKAGE).rglob("*.py")
    return fingerprint(*(file for file in sources if _COMPILES.search(file.read_bytes())))


@cache
def defining_file(module: str, name: str) -> Path | None:
    """The file behind `from module import name`, followed through re-exports and moves."""
    module, name = current_place(module, name)
    if (moved := current_place(f"{module}.{name}", "")[0]) != f"{module}.{name}":
        module = moved  # the name is that of a module
    if (file := _path(module).with_suffix(".py")).is_file():
        return file
    for listing in _path(module).glob("__init__.py*"):
        for origin, original, alias in _package_imports(listing):
            if alias == name and origin != module:
                return defining_file(origin, original)
    if (file := _path(f"{module}.{name}").with_suffix(".py")).is_file():
        return file
    file = _path(module) / "__init__.py"
    return file if file.is_file() and (name in outline(file).names or name[:2] == "__") else None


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


@cache
def _imports(file: Path) -> list[tuple[str, str, str]]:
    """(module, name, local name) of each import. The package's modules get their full names."""
    inside = file.relative_to(SOURCE).parts if file.is_relative_to(SOURCE) else ()
    return [
        (".".join([*inside[:-dots], *filter(None, [module])]), name, alias)
        for dots, module, name, alias in outline(file).imports
    ]


@cache
def _top_level_imports(file: Path) -> set[str]:
    return {(module or name).partition(".")[0] for module, name, _ in _imports(file)}


def _package_imports(file: Path) -> list[tuple[str, str, str]]:
    return [entry for entry in _imports(file) if (entry[0] or entry[1]).split(".")[0] == PACKAGE]


@cache
def _modules(entry: Path) -> set[Path]:
    """The file and all the Python files that it imports, apart from installed libraries."""
    seen: set[Path] = set()
    pending = [entry]
    while pending:
        if (file := pending.pop()) not in seen:
            seen.add(file)
            pending += _package_files(file)
            if not file.is_relative_to(SOURCE / PACKAGE):
                pending += _own_files(file, entry.parent)
    return seen


@cache
def _package_files(file: Path) -> list[Path]:
    packages, used = {}, list[Path]()
    for module, name, alias in _package_imports(file):
        if _path(full := f"{module}.{name}".lstrip(".")).is_dir():
            packages[alias] = full
        elif name == "*" and _path(module).is_dir():
            used += _path(module).rglob("*.py")
        elif found := defining_file(module, name):
            used.append(found)
        else:
            raise ValueError(f"{file} imports {name} from {module}, which does not have it")
    # Of an imported package, such as `models`, only the names in use count.
    for attribute in outline(file).attributes if packages else ():
        root, *inner, name = attribute.split(".")
        if root in packages and (found := defining_file(".".join([packages[root], *inner]), name)):
            used.append(found)
    return used


def _own_files(file: Path, folder: Path) -> Iterator[Path]:
    """What a user's file imports from its folder, from PYTHONPATH or from an editable install."""
    for top in _top_level_imports(file) - {PACKAGE, "snakemake", *_LIBRARIES}:
        places = [place / top for place in (folder, file.parent, *user_path())]
        for place in dict.fromkeys([*places, *_editable(top)]):
            yield from filter(Path.is_file, [place.with_name(f"{place.name}.py")])
            yield from place.rglob("*.py") if top not in sys.stdlib_module_names else ()


@cache
def _editable(top: str) -> list[Path]:
    spec = None if top in sys.stdlib_module_names or top in sys.modules else find_spec(top)
    places = spec and (spec.submodule_search_locations or filter(None, [spec.origin]))
    paths = [Path(place).with_suffix("") for place in places or ()]
    return [path for path in paths if not {"site-packages", "dist-packages"} & set(path.parts)]


@cache
def _companions(file: Path) -> list[Path]:
    """What importing a module of the package runs or reads besides it."""
    if not file.is_relative_to(SOURCE / PACKAGE):
        return []
    packages = [SOURCE / folder / "__init__.py" for folder in file.relative_to(SOURCE).parents[:-1]]
    kinds = ["*.jinja", "*.css"] if "jinja2" in _top_level_imports(file) else []
    return [*filter(Path.exists, packages), *(f for kind in kinds for f in file.parent.rglob(kind))]
