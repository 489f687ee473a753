"""Delete the parts with another key than their study's. Those of unknown studies may be in use."""

from pathlib import Path

unused = [
    file
    for study, key in snakemake.params.keys_in_use.items()
    for file in Path(snakemake.params.folder, study).glob("*")
    if f".{key}-" not in file.name
]
for file in unused:
    file.unlink()
Path(snakemake.log[0]).write_text("".join(f"deleted {file}\n" for file in unused), "utf-8")
print(f"Deleted {len(unused)} files.")
