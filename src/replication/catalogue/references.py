"""An error is measured against a reference only if both are for the same model."""

from collections.abc import Collection, Mapping
from pathlib import Path

from replication.catalogue.interfaces import interface
from replication.runs.study import Setting, Study

_COARSE_LEVELS_ONLY = ("level_dependent_dimension",)


def check_reference(study: Study, reference: Study, model: Path, ignored: Collection[str]) -> None:
    """`model` is the file that defines the study's model, and so its defaults."""
    defaults = interface(model).defaults.get(study.model.rpartition(":")[2], {})
    skipped = {*ignored, *_COARSE_LEVELS_ONLY, "the model" if "model" in ignored else ""}
    here, there = _models(study, defaults), _models(reference, defaults)
    # If all of these pairs agree, then so does every other pair.
    for ours, theirs in [*((m, there[0]) for m in here), *((here[0], m) for m in there)]:
        for key in ours | theirs:
            if key not in skipped and ours.get(key) != theirs.get(key):
                raise ValueError(
                    f"study {study.name}: its reference {reference.name} is that of another "
                    f"model: {key} is {theirs.get(key)!r} there and {ours.get(key)!r} here. "
                    "Give both the same model and model_settings"
                )


def check_no_circle(name: str, references: Mapping[str, str | None]) -> None:
    chain = [name]
    while reference := references[chain[-1]]:
        if reference in chain:
            circle = " → ".join([*chain, reference])
            raise ValueError(f"study {name}: a study cannot be its own reference, as in {circle}")
        chain.append(reference)


def _models(study: Study, defaults: Setting) -> list[Setting]:
    chosen = ({key: setting[key] for key in study.model_settings} for setting in study.grid())
    return [{"the model": study.model} | defaults | keywords for keywords in chosen]
