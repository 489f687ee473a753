# Which builds have an article, and where it goes.

ARTICLE = {"pdf": f"{FIGURES}/article.pdf", "findings": f"{RESULTS}/findings.md"}
JUDGED = ["article1", "article2", "article3", "cross_entropy", "lectures"]
MISSING_SOURCES = sorted({*JUDGED, "outlook"} - {*config["sources"]})
IS_FINAL = SCALE in ("paper", "published")


def article_files(wildcards):
    if not IS_FINAL:
        raise WorkflowError(
            f"the scale {SCALE} gives no verdicts, so it has no article; leave out `scale`"
        )
    if MISSING_SOURCES:
        raise WorkflowError(f"the article also needs the sources {', '.join(MISSING_SOURCES)}")
    return [*ARTICLE.values()]


def article_if_any(wildcards):
    """Part of a whole build, unless that was changed: the text may not fit other results."""
    is_whole = IS_FINAL and not MISSING_SOURCES and not PLAN.departures(*PLAN.tasks.values())
    return [*ARTICLE.values()] if is_whole else []
