"""The files and libraries that a job's code uses, which Snakemake does not follow."""

import os
import sys
from collections.abc import Iterator
from functools import cache
from importlib import metadata
from importlib.util import find_spec
from pathlib import Path

from rare_events.studies._guard import is_in_environment
from rare_events.studies._hashes import file_hash, short_hash
from replication.keys.syntax import outline
from replication.runs.files import visible

_PACKAGES = ("rare_events", "replication")
SOURCE = Path(__file__).parents[2]
# The distributions behind each name that we import. Looking them up takes half a second.
_LIBRARIES = {
    "jinja2": ["jinja2"],
    "llvmlite": ["llvmlite"],
    "markdown_it": ["markdown-it-py"],
    "matplotlib": ["matplotlib", "numpy", "pillow", "fonttools"],
    "numba": ["numba", "llvmlite", "numpy"],
    "numpy": ["numpy"],
    "pandas": ["pandas", "numpy"],
    "scipy": ["scipy", "numpy"],
    "skfem": ["scikit-fem", "scipy", "numpy"],
    "typst": ["typst"],
    "yaml": ["pyyaml"],
}
content_hash = cache(file_hash)
_distributions = cache(metadata.packages_distributions)


@cache
def used_files(*files: Path) -> list[Path]:
    """These files, the modules that they import and those modules' templates."""
    modules = set().union(*map(_modules, files))
    return sorted(modules.union(*map(_companions, modules)), key=str)


@cache
def digest(file: Path) -> str:
    """Of a module's syntax, or of a template's bytes."""
    of_bytes = content_hash(file)  # now, so that the guard of a job knows the same version
    return outline(file).digest if file.suffix == ".py" else of_bytes


@cache
def library_versions(*files: Path) -> dict[str, str]:
    """Of each installed library that these files use."""
    versions: dict[str, str] = {}
    for module in set().union(*map(_modules, files)):
        for name in imported_names(module) - {*_PACKAGES, "snakemake", *sys.stdlib_module_names}:
            if name in _LIBRARIES:
                versions |= {library: _version(library) for library in _LIBRARIES[name]}
            elif not is_ours(module) and _is_installed(name):
                versions |= {library: _build(library) for library in _distributions().get(name, [])}
    return dict(sorted(versions.items()))


def user_path() -> list[Path]:
    folders = os.environ.get("PYTHONPATH", "").split(os.pathsep)
    return [Path(folder).absolute() for folder in folders if folder and Path(folder) != SOURCE]


@cache
def defining_file(module: str, name: str) -> Path | None:
    """The file behind `from module import name`, followed through re-exports."""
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


@cache
def imported_names(file: Path) -> set[str]:
    return {(module or name).partition(".")[0] for module, name, _ in _imports(file)}


@cache
def _version(library: str) -> str:
    try:
        return metadata.version(library)
    except metadata.PackageNotFoundError:
        return "absent"


@cache
def _build(library: str) -> str:
    """People install their own package again without raising its version."""
    installed = metadata.distribution(library)
    return f"{installed.version} {short_hash(installed.read_text('RECORD'))}"


def _path(module: str) -> Path:
    return SOURCE.joinpath(*module.split("."))


@cache
def _is_package(module: str) -> bool:
    return (_path(module) / "__init__.py").exists()


@cache
def is_ours(file: Path) -> bool:
    return any(file.is_relative_to(SOURCE / package) for package in _PACKAGES)


@cache
def _imports(file: Path) -> list[tuple[str, str, str]]:
    """(module, name, local name) of each import. The package's modules get their full names."""
    inside = file.relative_to(SOURCE).parts if is_ours(file) else ()
    return [
        (".".join([*inside[:-dots], *filter(None, [module])]), name, alias)
        for dots, module, name, alias in outline(file).imports
    ]


def _package_imports(file: Path) -> list[tuple[str, str, str]]:
    return [entry for entry in _imports(file) if (entry[0] or entry[1]).split(".")[0] in _PACKAGES]


@cache
def _modules(entry: Path) -> set[Path]:
    """The file and all the Python files that it imports, apart from installed libraries."""
    seen: set[Path] = set()
    pending = [entry]
    while pending:
        if (file := pending.pop()) not in seen:
            seen.add(file)
            pending += _package_files(file)
            if not is_ours(file):
                pending += _own_files(file, entry.parent)
    return seen


@cache
def _package_files(file: Path) -> list[Path]:
    packages, used = {}, list[Path]()
    for module, name, alias in _package_imports(file):
        if _is_package(full := f"{module}.{name}".lstrip(".")):
            packages[alias] = full
        elif name == "*" and _is_package(module):
            used += visible(_path(module), "**/*.py")
        elif found := defining_file(module, name):
            used.append(found)
        else:
            raise ValueError(f"{file} imports {name} from {module}, which does not have it")
    # Of an imported package, such as `models`, only the names in use count.
    for first, *names in (use.split(".") for use in outline(file).uses):
        if package := packages.get(first):
            while names and _is_package(f"{package}.{names[0]}"):
                package += f".{names.pop(0)}"
            if not names:  # as in getattr(models, name)
                used += visible(_path(package), "**/*.py")
            elif found := defining_file(package, names[0]):
                used.append(found)
    return used


def _own_files(file: Path, folder: Path) -> Iterator[Path]:
    """What a user's file imports from its folder, from PYTHONPATH or from an editable install."""
    for name in imported_names(file) - {*_PACKAGES, "snakemake", *_LIBRARIES}:
        places = [place / name for place in (folder, file.parent, *user_path())]
        places += [place for place in _import_places(name) if not is_in_environment(place)]
        for place in dict.fromkeys(places):
            yield from filter(Path.is_file, [place.with_name(f"{place.name}.py")])
            if name not in sys.stdlib_module_names:
                yield from visible(place, "**/*.py")


def _is_installed(name: str) -> bool:
    return any(map(is_in_environment, _import_places(name)))


@cache
def _import_places(name: str) -> list[Path]:
    spec = None if name in {"", "__main__", *sys.stdlib_module_names} else find_spec(name)
    places = spec and (spec.submodule_search_locations or filter(None, [spec.origin]))
    return [Path(place).with_suffix("") for place in places or ()]


@cache
def _companions(file: Path) -> list[Path]:
    """What importing a module of the package runs or reads besides it."""
    if not is_ours(file):
        return []
    packages = [SOURCE / folder / "__init__.py" for folder in file.relative_to(SOURCE).parents[:-1]]
    kinds = ["**/*.jinja", "**/*.css"] if "jinja2" in imported_names(file) else []
    templates = [template for kind in kinds for template in visible(file.parent, kind)]
    return [*filter(Path.exists, packages), *templates]
