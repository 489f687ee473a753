"""Writing a file so that no reader sees a part of it, and listing files."""

import glob
import os
from pathlib import Path


def write_whole(path: Path, content: bytes) -> None:
    """Write so that a kill leaves the old file or the new one, never a part."""
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_name(f".{path.name}.{os.getpid()}.draft")
    draft.write_bytes(content)
    draft.replace(path)


def visible(folder: Path, pattern: str) -> list[Path]:
    """The matches in order, without hidden ones such as the `._` files that macOS leaves."""
    return sorted(folder / name for name in glob.glob(pattern, root_dir=folder, recursive=True))  # noqa: PTH207
