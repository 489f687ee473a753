"""Delete the parts of studies, with their receipts and timings, whose keys are not in use."""

from pathlib import Path

unused = [
    file
    for folder in snakemake.params.folders
    for file in Path(folder).glob("*/*")
    if not file.name.startswith(tuple(snakemake.params.used))
]
for file in unused:
    file.unlink()
Path(snakemake.log[0]).write_text("".join(f"deleted {file}\n" for file in unused), "utf-8")
print(f"Deleted {len(unused)} files.")
