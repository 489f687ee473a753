# Rebuild the figures, tables and claims. See docs/workflow.md, and config/README.md for settings.

from pathlib import Path

from snakemake.utils import min_version

min_version("9.20")

ROOT = Path(str(workflow.current_basedir)).resolve()
GIVEN = dict(config)


configfile: ROOT / "config" / "config.yaml"


report: "workflow/report/workflow.rst"


include: "workflow/rules/common.smk"
include: "workflow/rules/snakemake_faults.smk"
include: "workflow/rules/simulate.smk"


# One file for each source, such as workflow/rules/article1.smk, has its figures and tables.
for source in config["sources"]:
    if (ROOT / "workflow" / "rules" / f"{source}.smk").exists():

        include: f"workflow/rules/{source}.smk"


include: "workflow/rules/outputs.smk"
include: "workflow/rules/review.smk"
include: "workflow/rules/article.smk"
include: "workflow/rules/record.smk"


rule all:
    """Every figure and table, the verdicts and the article; with `own`, only that file's."""
    default_target: True
    input:
        OWN_FILES if OWN else [*SHOWN, INDEX, article_if_any, *SUMMARIES, *RECOMPUTED],


include: "workflow/rules/studies.smk"
# Last, when every rule is known.
include: "workflow/rules/dependencies.smk"
include: "workflow/rules/hooks.smk"
