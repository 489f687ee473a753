# Which parts a study needs. That is known only once Snakemake has told what is forced.

from functools import cache


def is_forced(study):
    return PLAN.invocation.forces(TARGET_OF[study])


@cache
def parts_of(study):
    parts = COMPUTED.parts(study, forced=is_forced(study))
    if is_forced(study):
        workflow.dag.forcefiles.update(str(PLAN.prefix / part) for part in parts)
    return parts


def parts_and_reference(wildcards):
    with plain_errors():
        CATALOGUE.check_reference(wildcards.study)
    return [*parts_of(wildcards.study), *PLAN.tasks[COMPUTED.runs(wildcards.study)].inputs]
