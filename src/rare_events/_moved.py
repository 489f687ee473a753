"""Released import paths keep working through this one table."""

import sys
from functools import partial
from importlib import import_module
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from types import ModuleType
from typing import Any

_PREFIX = "rare_events."
# "module": "module" moves a whole module, and "module:name": "module:name" a single name, which
# takes precedence. A name that nothing uses any more moves to `_retired`.
MOVED = {
    "sampling.crossings": "_design_points.crossings",
    "sampling.degeneracy": "_assumptions.degeneracy",
    "sampling.design_point": "_design_points.search",
    "sampling.differences": "_design_points.differences",
    "sampling.doubts": "_assumptions.diagnostics",
    "sampling.failures": "_results.failures",
    "sampling.influence": "_results.influence",
    "sampling.linearisation": "_design_points.linearisation",
    "sampling.other_modes": "_assumptions.other_modes",
    "sampling.outcome": "_results.outcome",
    "sampling.recrossings": "_assumptions.recrossings",
    "sampling.run": "_results.run",
    "sampling.surface": "_assumptions.surface",
    "studies.captions": "studies._catalogue.captions",
    "studies.catalogue": "studies._catalogue.catalogue",
    "studies.check_text": "studies._pages.check_text",
    "studies.claim_list": "studies._claims.definitions",
    "studies.claims_page": "studies._pages.claims",
    "studies.csv_file": "_csv_file",
    "studies.fingerprint": "studies._cache.fingerprint",
    "studies.machine": "studies._record.machine",
    "studies.measures": "studies._claims.measures",
    "studies.outputs": "studies._catalogue.outputs",
    "studies.overview": "studies._pages.overview",
    "studies.own_source": "studies._catalogue.own_source",
    "studies.published": "studies._record.published",
    "studies.records": "studies._record.rows",
    "studies.replicates": "studies._claims.replicates",
    "studies.run_times": "studies._pages.run_times",
    "studies.syntax": "studies._cache.syntax",
    "studies.verdicts": "studies._claims.verdicts",
    "studies.verification": "studies._record.verification",
}
_OLD_MODULES = {_PREFIX + old.partition(":")[0] for old in MOVED}


def current_place(module: str, name: str) -> tuple[str, str]:
    """Where to find what `from module import name` once meant."""
    old = module.removeprefix(_PREFIX)
    if new := MOVED.get(f"{old}:{name}"):
        module, _, name = (_PREFIX + new).partition(":")
    elif old in MOVED:
        module = _PREFIX + MOVED[old]
    return module, name


def _moved_attribute(module: str, name: str) -> Any:
    new_module, new_name = current_place(module, name)
    if name.startswith("__") or (new_module, new_name) == (module, name):
        raise AttributeError(f"module {module!r} has no attribute {name!r}")
    return getattr(import_module(new_module), new_name)


class _Loader(SourceFileLoader):
    """Runs an old module's file, if it still has one, and forwards the names that it lacks."""

    def exec_module(self, module: ModuleType) -> None:
        namespace, old = vars(module), module.__name__.removeprefix(_PREFIX)
        namespace["__getattr__"] = partial(_moved_attribute, module.__name__)
        if self.path:
            super().exec_module(module)
            return
        names = [key.partition(":")[2] for key in MOVED if key.startswith(f"{old}:")]
        names += dir(import_module(_PREFIX + MOVED[old])) if old in MOVED else []
        namespace["__all__"] = [name for name in names if not name.startswith("_")]


class _Finder:
    @staticmethod
    def find_spec(name: str, path: Any, target: ModuleType | None = None) -> ModuleSpec | None:
        if name not in _OLD_MODULES:
            return None
        spec = PathFinder.find_spec(name, path) or ModuleSpec(name, None)
        spec.loader = _Loader(name, spec.origin or "")
        return spec


def forward_old_imports() -> None:
    sys.meta_path.insert(0, _Finder)
