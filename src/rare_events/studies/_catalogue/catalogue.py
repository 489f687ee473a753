"""The studies, samples and outputs that config/ describes, checked and brought to one scale."""

import json
from collections.abc import Iterable, Mapping
from dataclasses import fields
from functools import cached_property
from os.path import relpath
from pathlib import Path
from typing import Any

from rare_events.studies._cache.fingerprint import defining_file, keywords
from rare_events.studies._catalogue import own_source
from rare_events.studies._catalogue.captions import fill_caption
from rare_events.studies._catalogue.overrides import (
    Entry,
    at_scale,
    differences,
    merged,
    study_at_scale,
    with_numbers,
)
from rare_events.studies._catalogue.references import check_reference
from rare_events.studies._catalogue.schemas import check as check
from rare_events.studies._catalogue.schemas import check_names as check_names
from rare_events.studies._catalogue.schemas import check_overrides
from rare_events.studies._catalogue.schemas import read_checked as read_checked
from rare_events.studies._catalogue.written_rules import written_rules
from rare_events.studies.study import Study

_KINDS = ("studies", "samples", "outputs")


class Catalogue:
    """`studies`, `samples` and `outputs` map a name to its entry. Outputs have rule names.

    `own` is a user's file, which becomes one more source. `overrides` has the same three keys,
    and its entries are laid over those of config/.
    """

    def __init__(
        self,
        root: Path,
        sources: Iterable[str],
        scale: str,
        own: Path | None = None,
        overrides: Mapping[str, Any] | None = None,
    ) -> None:
        self.root = root
        self.files = {source: root / "config" / f"{source}.yaml" for source in sources}
        self.titles: dict[str, str] = {}
        self.studies: dict[str, Entry] = {}
        self.samples: dict[str, Entry] = {}
        self.outputs: dict[str, Entry] = {}
        self._paper_studies: dict[str, Entry] = {}
        self._changes: dict[tuple[str, str], list[str]] = {}
        for source in self.files:
            self._add_source(source, read_checked(root, f"config/{source}.yaml", "source"), scale)
        if own is not None:
            self.files[own_source.SOURCE] = own
            self._add_source(own_source.SOURCE, own_source.read(root, own), scale)
        self._override(overrides or {}, scale)
        for name, entry in (self.studies | self.outputs).items():
            needed = [*entry.get("studies", []), *filter(None, [entry.get("reference")])]
            check_names(f"{name}: study", needed, self.studies)
            check_names(f"{name}: samples", entry.get("samples", []), self.samples)
        for name in self.studies:
            if self.is_own(name) or self.changes("studies", name):
                self.check_reference(name)
        terms = read_checked(root, "config/terms.yaml", "terms")
        for name, entry in self.outputs.items():
            self._complete_output(name, entry, terms)

    @cached_property
    def defaults(self) -> Entry:
        return read_checked(self.root, "config/config.yaml", "config")

    def study(self, name: str) -> Study:
        return _study(name, self.studies[name])

    def is_own(self, study: str) -> bool:
        return self.studies[study]["source"] == own_source.SOURCE

    def changes(self, kind: str, name: str) -> list[str]:
        """What an override changed in this entry, in words."""
        found = self._changes.get((kind, name))
        return [f"{name} has {', '.join(found)}"] if found else []

    def check_reference(self, name: str) -> None:
        """Refuse a reference of another model. The small scales may shrink either model."""
        entry = self._paper_studies[name]
        if reference := entry.get("reference"):
            study, other = _study(name, entry), _study(reference, self._paper_studies[reference])
            ignored = entry.get("reference_ignores", [])
            check_reference(study, other, code_file(study, "model"), ignored)

    def _add_source(self, source: str, content: Entry, scale: str) -> None:
        self.titles[source] = content["title"]
        for name, entry in content.get("studies", {}).items():
            _check_study(name, entry)
            origin = {"source": source, "paper_runs": entry["runs"]}
            _add(self.studies, name, study_at_scale(entry, scale) | origin)
            self._paper_studies[name] = study_at_scale(entry, "paper")
        for name, entry in content.get("samples", {}).items():
            _add(self.samples, name, at_scale(entry, scale))
        for stem, entry in content.get("outputs", {}).items():
            name = f"{source}_{stem}"
            place = {"source": source, "stem": stem} | _stated_by_rule(self.root, name, entry)
            self.outputs[name] = at_scale(entry, scale) | place

    def _override(self, overrides: Mapping[str, Any], scale: str) -> None:
        overrides = {kind: with_numbers(overrides[kind]) for kind in _KINDS if kind in overrides}
        check_overrides(self.root, overrides)
        for kind, changed in overrides.items():
            entries = getattr(self, kind)
            check_names(f"--configfile: {kind}:", changed, entries)
            for name, override in changed.items():
                entry = merged(entries[name], at_scale(override, scale))
                self._changes[kind, name], entries[name] = differences(entries[name], entry), entry
                if kind == "studies":
                    own_source.check_setting_names(name, override)
                    _check_keywords(_study(name, entry))
                    paper = self._paper_studies
                    paper[name] = merged(paper[name], at_scale(override, scale))

    def _complete_output(self, name: str, output: Entry, terms: Mapping[str, str]) -> None:
        studies = {study: self.studies[study] for study in output.get("studies", [])}
        if output.get("script") == "cost_error":
            _check_comparable(name, output, studies)
        check_names(f"{name}: term", output.get("terms", []), terms)
        caption = fill_caption(name, output["caption"], self._settings_behind(output))
        output["caption"] = " ".join([caption, *(terms[t] for t in output.get("terms", []))])
        if studies:
            estimators = {s: [entry["estimator"], self.is_own(s)] for s, entry in studies.items()}
            output["settings"] = output.get("settings", {}) | {"estimators": estimators}

    def _settings_behind(self, output: Entry) -> dict[str, list[Entry]]:
        """The settings at this scale of each study and samples entry that an output reads."""
        studies = {
            name: [
                point | {"runs": self.studies[name]["runs"]} for point in self.study(name).grid()
            ]
            for name in output.get("studies", [])
        }
        samples = {s: [self.samples[s].get("settings", {})] for s in output.get("samples", [])}
        return studies | samples | {"output": [output.get("settings", {})]}


def code_file(study: Study, role: str) -> Path:
    """The file that defines the study's "model" or "estimator"."""
    name, package = getattr(study, role), "rare_events.models" if role == "model" else "rare_events"
    if ":" in name:
        return Path(name.rpartition(":")[0])
    recipes = "rare_events.studies.recipes"
    file = defining_file(package, name) or defining_file(recipes, name)
    file = file or defining_file(recipes, f"_{name}")
    if file is None:
        raise ValueError(f"study {study.name}: {role} {name!r} is unknown")
    return file


def _add(entries: dict[str, Entry], name: str, entry: Entry) -> None:
    if name in entries:
        raise ValueError(f"the name {name!r} is defined twice; each study needs its own")
    entries[name] = entry


def _study(name: str, entry: Entry) -> Study:
    return Study(name, **{key.name: entry[key.name] for key in fields(Study) if key.name in entry})


def _check_study(name: str, entry: Entry) -> None:
    paper, quick, smoke = (
        _study(name, study_at_scale(entry, s)) for s in ("paper", "quick", "smoke")
    )
    _check_keywords(paper)
    _check_keywords(smoke)
    for setting in quick.grid():
        if setting not in paper.grid() or quick.runs > paper.runs:
            raise ValueError(
                f"study {name}: quick must be a subset of the paper's runs, "
                f"but has {quick.runs} runs of {json.dumps(setting)}"
            )


def _check_keywords(study: Study) -> None:
    of_model = set(study.model_settings)
    for role, names in (("model", of_model), ("estimator", set(study.setting_names) - of_model)):
        known = keywords(code_file(study, role), getattr(study, role).rpartition(":")[2])
        if known is not None:
            check_names(f"study {study.name}: {role} setting", sorted(names), known)


def _check_comparable(name: str, output: Entry, studies: Mapping[str, Entry]) -> None:
    references = {study: entry.get("reference") for study, entry in studies.items()}
    if len(set(references.values())) != 1 or None in references.values():
        raise ValueError(f"{name}: its studies need one and the same reference: {references}")
    error = output.get("settings", {}).get("error", "rmse")
    check_names(f"{name}: error", [str(error)], ["rmse", "trimmed_rmse"])


def _stated_by_rule(root: Path, name: str, entry: Entry) -> Entry:
    """The keys that an output's written rule gives, and that its entry must not contradict."""
    rule = written_rules(root).get(name)
    if rule is None or rule.script is None:
        return {}
    script = relpath(rule.script.with_suffix(""), (root / "workflow" / "scripts").resolve())
    stated = {
        "script": Path(script).as_posix(),
        "studies": rule.arguments("summaries"),
        "samples": rule.arguments("samples"),
        "claims": bool(rule.arguments("verdicts")),
        "data": "data=False" not in rule.text,
    }
    for key, value in stated.items():
        if entry.get(key, value) != value:
            raise ValueError(f"{name}: `{key}` is set by its rule; change it in {rule.file}")
    return stated | {"rule_file": rule.file}
