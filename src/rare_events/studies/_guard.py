"""A job keeps its results only if they are those that were planned.

Snakemake does not notice a file that is edited while a job reads it, nor a job that outlives a
killed build and writes over the files of the next.
"""

import ast
import sys
import sysconfig
from pathlib import Path

from rare_events.studies._hashes import file_hash, syntax_hash

_UNWATCHED = (sysconfig.get_path("stdlib"), str(Path(__file__).parents[2]))


class Guard:
    """The planned hashes of `files`, and of the `syntax` of those in which a comment may change.

    The file `lock` names the latest build.
    """

    def __init__(self, files: dict[str, str], syntax: dict[str, str], lock: str, build: str):
        self._lock, self._build = Path(lock), build
        # Unlike the content, this time also shows an edit that was undone.
        self._touched = {Path(file).resolve(): _last_touched(Path(file)) for file in files}
        for file, planned in files.items():
            if file_hash(Path(file)) == planned:
                continue
            if (
                file not in syntax
                or syntax_hash(ast.parse(Path(file).read_bytes())) != syntax[file]
            ):
                raise RuntimeError(f"{file} was edited during the build; start it again")

    def check(self) -> None:
        for path, before in self._touched.items():
            if _last_touched(path) != before:
                raise RuntimeError(f"{path} was edited during the build; start it again")
        for name, module in list(sys.modules.items()):
            file = str(getattr(module, "__dict__", {}).get("__file__"))
            if _is_own_code(name, file) and Path(file).resolve() not in self._touched:
                raise RuntimeError(
                    f"the import of {name} cannot be followed by reading the code, so an edit to "
                    f"{file} would go unnoticed. Put its folder on PYTHONPATH and import it by "
                    "its name, or list the file under `files`"
                )
        if self._lock.read_text().partition(" ")[0] != self._build:
            raise RuntimeError("the build that started this job has been replaced by another")


def is_in_environment(path: Path | str) -> bool:
    return "site-packages" in str(path) or "dist-packages" in str(path)


def _last_touched(file: Path) -> int | None:
    return file.stat().st_ctime_ns if file.exists() else None


def _is_own_code(name: str, file: str) -> bool:
    is_library = file.startswith(_UNWATCHED) or is_in_environment(file)
    is_python_s = name.startswith(("__", "sitecustomize", "usercustomize"))
    return file.endswith(".py") and not (is_library or is_python_s)
