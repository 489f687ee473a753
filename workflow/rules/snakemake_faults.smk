# Two faults that Snakemake 9.27 has in any workflow, and that would mislead a reviewer.

import shutil
from contextlib import suppress

from snakemake import persistence
from snakemake import workflow as snakemake_workflow

# `--list-changes params` also lists a file of each job that has not changed.
persistence.ParamsChange.__iter__ = lambda change: iter(change.files if change else ())

# Even a dry run writes to .snakemake, so in a read-only folder it gets a copy.
if not os.access(".", os.W_OK):
    COPY = workflow.snakemake_tmp_dir / "copy"
    for folder in ("metadata", "incomplete"):
        with suppress(OSError):
            shutil.copytree(f".snakemake/{folder}", COPY / folder)
    snakemake_workflow.FilePersistence = lambda **options: persistence.file.FilePersistence(
        **options | {"path": COPY}
    )
