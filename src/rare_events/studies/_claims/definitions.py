"""Read config/claims.yaml, and find what each claim is measured from."""

from collections.abc import Iterator
from typing import Any

from rare_events.studies._catalogue.catalogue import Catalogue, check_names, read_checked
from rare_events.studies.study import as_list

COMBINATIONS = ("ratio", "saving", "difference", "relative_error", "cost_at_equal_error")
Check = dict[str, Any]
Claims = dict[str, dict[str, Any]]


def read_claims(catalogue: Catalogue) -> dict[str, Claims]:
    """The claims of each of the catalogue's sources, by name."""
    listed = read_checked(catalogue.root, "config/claims.yaml", "claims")
    files = [file.stem for file in (catalogue.root / "config").glob("*.yaml")]
    check_names("config/claims.yaml: source", listed, files)
    claims = {source: listed.get(source, {}) for source in catalogue.titles}
    for source, group in claims.items():
        stems = [entry["stem"] for entry in catalogue.outputs.values() if entry["source"] == source]
        for name, claim in group.items():
            check_names(f"claim {name}: output", as_list(claim.get("shown_in", [])), stems)
            for check in checks_of(claim):
                _validate(f"claim {name}:", check, catalogue)
    return claims


def checks_of(claim: dict[str, Any]) -> Iterator[Check]:
    """A claim's checks, each with the keys of the entries above it. `where` adds up."""
    own = {key: value for key, value in claim.items() if key != "checks"}
    if "checks" not in claim:
        yield own | (
            {"ours": _narrowed(own["ours"], own.get("where", {}))} if "ours" in own else {}
        )
    for check in claim.get("checks", []):
        yield from checks_of(own | check | {"where": own.get("where", {}) | check.get("where", {})})


def needs(claims: Claims) -> tuple[list[str], list[str]]:
    """The studies and the samples that these claims are measured from."""
    checks = [check for claim in claims.values() for check in checks_of(claim)]
    leaves = [leaf for check in checks for leaf in _leaves(check["ours"])]
    studies = {study for leaf in leaves for study in as_list(leaf.get("study", []))}
    return sorted(studies), sorted({leaf["samples"] for leaf in leaves if "samples" in leaf})


def combination(measure: dict[str, Any]) -> str | None:
    return next((key for key in COMBINATIONS if key in measure), None)


def _narrowed(measure: dict[str, Any], where: dict[str, Any]) -> dict[str, Any]:
    if kind := combination(measure):
        return measure | {kind: [_narrowed(part, where) for part in measure[kind]]}
    return measure | {"where": measure.get("where", {}) | where}


def _leaves(measure: dict[str, Any]) -> Iterator[dict[str, Any]]:
    if kind := combination(measure):
        for part in measure[kind]:
            yield from _leaves(part)
    else:
        yield measure


def _validate(place: str, check: Check, catalogue: Catalogue) -> None:
    required = ["quantity", "ours"] + ["accept"] * ("aside" not in check)
    required += ["printed"] * bool({"relative", "absolute"} & set(check.get("accept", {})))
    for key in required:
        if key not in check:
            raise ValueError(f"{place} {key!r} is a required property")
    for leaf in _leaves(check["ours"]):
        check_names(f"{place} samples", as_list(leaf.get("samples", [])), catalogue.samples)
        for study in as_list(leaf.get("study", [])):
            check_names(f"{place} study", [study], catalogue.studies)
            used = [*leaf["where"], *as_list(leaf.get("best_of", []))]
            check_names(
                f"{place} setting", used, [*catalogue.study(study).setting_names, "variant"]
            )
