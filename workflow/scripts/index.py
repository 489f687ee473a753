"""One offline page for a build: the verdicts' counts, and every figure and table."""

from rare_events.studies.job import Job
from rare_events.studies.tables import as_html, scale_remark
from rare_events.studies.verdicts import load_verdicts
from replication.analysis.markup import link
from replication.pages.claims import DOCS, ClaimsPage
from replication.pages.overview import figure_with_caption, how_to_rebuild, overview

INTRODUCTION = f"""An independent reproduction of F. Wagner's dissertation *On efficient methods and
error bounds for rare event estimation* and of two related works. Everything here was computed by
this project. See [every claim](claims.md), the [findings]({DOCS}/findings.md) and
the [run times](run_times.md). "At full scale" in a caption means with the papers' own settings.
"""

job = Job.from_snakemake(snakemake)
folder = job.output("html").parent
titles, items = snakemake.params.titles, snakemake.params.outputs


def show(item: dict) -> str:
    files = item["files"]
    if "md" in files:
        body = (folder / files["md"]).read_text("utf-8").partition("\n")[2]
        body = body.replace(scale_remark(job), "").replace("\n## ", "\n#### ")
    else:
        body = figure_with_caption(item)
    names = {"csv": "Numbers (CSV)", "pdf": "PDF", "md": "Own page"}
    links = [link(name, files[kind]) for kind, name in names.items() if kind in files]
    rebuild = how_to_rebuild(item, links, snakemake.params.root, snakemake.params.options)
    return f"{body}\n\n{rebuild}"


counts = ClaimsPage(load_verdicts(job), titles, items).counts()
page = f"# Figures, tables and verdicts\n\n{scale_remark(job)}{INTRODUCTION}\n{counts}\n"
job.output("html").write_text(as_html(page + overview(titles, items, show)), encoding="utf-8")
