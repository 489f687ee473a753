# A study's name is a target for its runs and its summary.

for study in CATALOGUE.studies:
    if defined_outside(workflow.snakefile, study):
        raise WorkflowError(f"study {study}: the workflow has a rule of that name; rename it")

    rule:
        name:
            study
        input:
            COMPUTED.runs(study),
            COMPUTED.summary(study),


# A module may rename them.
TARGET_OF = {study: getattr(rules, study).rule.name for study in CATALOGUE.studies}
