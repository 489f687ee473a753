# A rule for each output that has none written, as in a user's own file, and a target for each source.

DRAWN = {source: [] for source in CATALOGUE.titles}

for output_name, entry in CATALOGUE.outputs.items():
    DRAWN[entry["source"]] += outputs.files(entry, FIGURES).values()
    if "rule_file" not in entry:

        rule:
            name:
                output_name
            input:
                **summaries(*entry.get("studies", [])),
                **samples(*entry.get("samples", [])),
                **verdicts(*[entry["source"]] * entry.get("claims", False)),
                stamp=stamp(output_name),
            output:
                **shown(f"{entry['source']}/{entry['stem']}", list(outputs.files(entry))),
            log:
                f"{LOGS}/draw/{output_name}.log",
            conda:
                ENVIRONMENT
            params:
                job=job,
                script=lambda wildcards, entry=entry: os.path.relpath(
                    outputs.script_file(ROOT, entry)
                ),
            script:
                "../scripts/run_script.py"


OWN_FILES = [
    *DRAWN.get("own", []),
    *summaries(*filter(CATALOGUE.is_own, CATALOGUE.studies)).values(),
]

for source in CATALOGUE.titles:

    rule:
        name:
            source
        input:
            DRAWN[source]
            or [
                COMPUTED.summary(study)
                for study, entry in CATALOGUE.studies.items()
                if entry["source"] == source
            ],
