# A study's name is a target for its runs and its summary, unless another rule has that name.

for study in CATALOGUE.studies:
    if not rules.has(study):

        rule:
            name:
                study
            input:
                COMPUTED.runs(study),
                COMPUTED.summary(study),
