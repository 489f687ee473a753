"""The studies, samples and outputs that config/ describes, checked and brought to one scale."""

import difflib
import json
from collections.abc import Collection, Iterable, Mapping
from dataclasses import fields
from pathlib import Path
from typing import Any

import jsonschema

from rare_events.studies._cache.fingerprint import defining_file, keywords
from rare_events.studies._catalogue import own_source
from rare_events.studies._catalogue.captions import fill_caption
from rare_events.studies.study import Study
from rare_events.yaml_file import read_yaml

Entry = dict[str, Any]
_OVERRIDES = {"paper": [], "published": [], "quick": ["quick"], "smoke": ["quick", "smoke"]}


class Catalogue:
    """`studies`, `samples` and `outputs` map a name to its entry. Outputs have rule names.

    `own` is a user's file, which becomes one more source.
    """

    def __init__(
        self, root: Path, sources: Iterable[str], scale: str, own: Path | None = None
    ) -> None:
        self.root = root
        self.files = {source: root / "config" / f"{source}.yaml" for source in sources}
        self.titles: dict[str, str] = {}
        self.studies: dict[str, Entry] = {}
        self.samples: dict[str, Entry] = {}
        self.outputs: dict[str, Entry] = {}
        contents = {
            name: read_checked(root, f"config/{name}.yaml", "source") for name in self.files
        }
        if own is not None:
            self.files[own_source.SOURCE], contents[own_source.SOURCE] = own, _read_own(root, own)
        for source, content in contents.items():
            self.titles[source] = content["title"]
            for name, entry in content.get("studies", {}).items():
                _check_study(name, entry)
                origin = {"source": source, "paper_runs": entry["runs"]}
                _add(self.studies, name, _study_at_scale(entry, scale) | origin)
            for name, entry in content.get("samples", {}).items():
                _add(self.samples, name, _at_scale(entry, scale))
            for stem, entry in content.get("outputs", {}).items():
                place = {"source": source, "stem": stem}
                self.outputs[f"{source}_{stem}"] = _at_scale(entry, scale) | place
        for name, entry in (self.studies | self.outputs).items():
            needed = [*entry.get("studies", []), *filter(None, [entry.get("reference")])]
            check_names(f"{name}: study", needed, self.studies)
            check_names(f"{name}: samples", entry.get("samples", []), self.samples)
        terms = read_checked(root, "config/terms.yaml", "terms")
        for name, entry in self.outputs.items():
            if entry.get("script") == "cost_error":
                entry["settings"] = entry.get("settings", {}) | self._compared(name, entry)
            check_names(f"{name}: term", entry.get("terms", []), terms)
            caption = fill_caption(name, entry["caption"], self._settings_behind(entry))
            entry["caption"] = " ".join([caption, *(terms[t] for t in entry.get("terms", []))])

    def study(self, name: str) -> Study:
        return _study(name, self.studies[name])

    def is_own(self, study: str) -> bool:
        return self.studies[study]["source"] == own_source.SOURCE

    def _compared(self, name: str, output: Entry) -> Entry:
        """What the script `cost_error` must know of the studies that it sets side by side."""
        studies = {study: self.studies[study] for study in output.get("studies", [])}
        references = {study: entry.get("reference") for study, entry in studies.items()}
        if len(set(references.values())) != 1 or None in references.values():
            raise ValueError(f"{name}: its studies need one and the same reference: {references}")
        error = output.get("settings", {}).get("error", "rmse")
        check_names(f"{name}: error", [str(error)], ["rmse", "trimmed_rmse"])
        return {"estimators": {s: [e["estimator"], self.is_own(s)] for s, e in studies.items()}}

    def _settings_behind(self, output: Entry) -> dict[str, list[Entry]]:
        """The settings at this scale of each study and samples entry that an output reads."""
        studies = {
            name: [
                point | {"runs": self.studies[name]["runs"]} for point in self.study(name).grid()
            ]
            for name in output.get("studies", [])
        }
        samples = output.get("samples", [])
        return studies | {name: [self.samples[name].get("settings", {})] for name in samples}


def read_checked(root: Path, file: str, schema: str) -> Any:
    content = read_yaml(root / file)
    check(root, content, schema, file)
    return content


def check(root: Path, content: Any, schema: str, place: str) -> None:
    """Raise a ValueError that names the first key or value which the schema refuses."""
    _validate(content, _schema(root, schema), place)


def _schema(root: Path, name: str) -> Any:
    return read_yaml(root / "workflow" / "schemas" / f"{name}.yaml")


def _read_own(root: Path, file: Path) -> Entry:
    content, rules = read_yaml(file), _schema(root, "source")
    own_source.open_schema(rules)
    _validate(content, rules, str(file))
    studies = content.get("studies", {})
    return content | {
        "studies": {name: own_source.resolve(name, studies[name], file.parent) for name in studies}
    }


def _validate(content: Any, rules: Any, place: str) -> None:
    errors = jsonschema.Draft202012Validator(rules).iter_errors(content)
    if error := max(errors, key=lambda error: len(error.absolute_path), default=None):
        keys = ".".join(map(str, error.absolute_path))
        raise ValueError(": ".join(filter(None, [place, keys, error.message])))


def check_names(place: str, names: Iterable[str], known: Collection[str]) -> None:
    for name in names:
        if name not in known:
            hint = "".join(
                f"; did you mean {n!r}?" for n in difflib.get_close_matches(name, known, 1)
            )
            raise ValueError(f"{place} {name!r} is unknown{hint}")


def code_file(study: Study, role: str) -> Path:
    """The file that defines the study's "model" or "estimator"."""
    name, package = getattr(study, role), "rare_events.models" if role == "model" else "rare_events"
    if ":" in name:
        return Path(name.rpartition(":")[0])
    file = defining_file(package, name) or defining_file("rare_events.studies.recipes", name)
    if file is None:
        raise ValueError(f"study {study.name}: {role} {name!r} is unknown")
    return file


def _add(entries: dict[str, Entry], name: str, entry: Entry) -> None:
    if name in entries:
        raise ValueError(f"the name {name!r} is defined twice; each study needs its own")
    entries[name] = entry


def _at_scale(entry: Entry, scale: str) -> Entry:
    """`quick` overrides the paper's values, and `smoke` overrides those in turn."""
    result = {key: value for key, value in entry.items() if key not in ("quick", "smoke")}
    for override in _OVERRIDES[scale]:
        for key, value in entry.get(override, {}).items():
            result[key] = result.get(key, {}) | value if isinstance(value, Mapping) else value
    return result


def _study_at_scale(entry: Entry, scale: str) -> Entry:
    """Unless they say otherwise, `quick` is one job and `smoke` is one job of two runs."""
    quick = {"jobs": 1} | entry.get("quick", {})
    smoke = {"jobs": 1, "runs": min(2, entry["runs"])} | entry.get("smoke", {})
    return {"jobs": 1} | _at_scale(entry | {"quick": quick, "smoke": smoke}, scale)


def _study(name: str, entry: Entry) -> Study:
    return Study(name, **{key.name: entry[key.name] for key in fields(Study) if key.name in entry})


def _check_study(name: str, entry: Entry) -> None:
    paper, quick, smoke = (
        _study(name, _study_at_scale(entry, s)) for s in ("paper", "quick", "smoke")
    )
    used = set(paper.setting_names + smoke.setting_names)
    for role, names in (
        ("model", set(smoke.model_settings)),
        ("estimator", used - set(smoke.model_settings)),
    ):
        known = keywords(code_file(paper, role), getattr(paper, role).rpartition(":")[2])
        if known is not None:
            check_names(f"study {name}: {role} setting", sorted(names), known)
    for setting in quick.grid():
        if setting not in paper.grid() or quick.runs > paper.runs:
            raise ValueError(
                f"study {name}: quick must be a subset of the paper's runs, "
                f"but has {quick.runs} runs of {json.dumps(setting)}"
            )
