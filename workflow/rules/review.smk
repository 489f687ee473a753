# What a reviewer reads: the verdicts on the claims, the run times, and the build's front page.

import atexit
import shlex

INDEX = f"{FIGURES}/index.html"
CHECKS = f"{FIGURES}/checks.csv"
SHOWN = [*sum(DRAWN.values(), []), *page("claims").values(), CHECKS, *page("run_times").values()]
TITLE_OF_STUDY = {
    name: CATALOGUE.titles[entry["source"]] for name, entry in CATALOGUE.studies.items()
}


rule judge:
    """Measure one source's claims."""
    input:
        lambda wildcards: needed_by(f"judge/{wildcards.source}"),
        stamp=BUILD.stamp("judge/{source}"),
    output:
        csv=COMPUTED.verdicts("{source}"),
    log:
        f"{LOGS}/judge/{{source}}.log",
    conda:
        ENVIRONMENT
    params:
        script=f"{SCRIPTS}/judge.py",
        job=job_argument,
    shell:
        "python {params.script:q} {params.job:q} > {log:q} 2>&1"


rule claims:
    """Printed value, ours, interval and verdict for every claim."""
    input:
        **verdicts(*CATALOGUE.titles),
        stamp=stamp(
            "claims",
            {
                "titles": CATALOGUE.titles,
                "outputs": outputs.listing(CATALOGUE, "stem", "label", "file"),
            },
        ),
    output:
        html=report(page("claims")["html"], caption="../report/claims.rst", category="Review"),
        md=page("claims")["md"],
        csv=page("claims")["csv"],
        checks=CHECKS,
    log:
        f"{LOGS}/claims.log",
    conda:
        ENVIRONMENT
    params:
        job=job,
    script:
        "../scripts/claims.py"


rule run_times:
    """The core time that each study of the published record took."""
    input:
        stamp=stamp(
            "run_times",
            {"record": os.path.relpath(RECORD), "sources": TITLE_OF_STUDY},
            files=[RECORD / f"{study}.json" for study in CATALOGUE.studies],
        ),
    output:
        html=report(page("run_times")["html"], caption="../report/times.rst", category="Review"),
        md=page("run_times")["md"],
        csv=page("run_times")["csv"],
    log:
        f"{LOGS}/run_times.log",
    conda:
        ENVIRONMENT
    params:
        job=job,
    script:
        "../scripts/run_times.py"


rule index:
    """One offline page with the verdicts' counts and every figure and table."""
    input:
        **verdicts(*CATALOGUE.titles),
        tables=[file for file in SHOWN if file.endswith(".md")],
        # The page only links to the rest, so a redrawn figure does not change it.
        linked=[ancient(file) for file in SHOWN if not file.endswith(".md")],
        stamp=stamp(
            "index",
            {
                "titles": CATALOGUE.titles,
                "outputs": outputs.listing(CATALOGUE),
                "options": shlex.join([f"scale={SCALE}", *[f"own={OWN}"] * bool(OWN)]),
                "root": Path(os.path.relpath(ROOT, FIGURES)).as_posix(),
            },
        ),
    output:
        html=INDEX,
    log:
        f"{LOGS}/index.log",
    conda:
        ENVIRONMENT
    params:
        job=job,
    script:
        "../scripts/index.py"


onsuccess:
    # At exit, to come after Snakemake's own last lines.
    if OWN:
        atexit.register(print, f"Your figures and tables: {FIGURES}/own/", file=sys.stderr)
    elif BUILD.is_current("index"):
        atexit.register(print, f"Figures, tables and verdicts: {INDEX}", file=sys.stderr)
