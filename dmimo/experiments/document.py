"""An experiment's settings as JSON."""

import dataclasses
import json
from typing import Any

from ..base.errors import InputError, checked_integer, shown
from ..channel.radio import Radio
from ..files.text import parse_json
from .experiment import Experiment

SETTINGS = "experiment.json"
FORMAT = "dmimo-sweep"
VERSION = 1

_RELEASES = "dmimo_versions"
_KEY_OF_FIELD = {"side": "side_m", "power": "power_w", "time_limit": "time_limit_s"}
_KEYS = {field.name: _KEY_OF_FIELD.get(field.name, field.name) for field in dataclasses.fields(Experiment)}


def to_document(experiment: Experiment) -> dict[str, Any]:
    fields = dataclasses.asdict(experiment)
    del fields["radio"]["power_w"]
    settings = {_KEYS[name]: list(value) if isinstance(value, tuple) else value for name, value in fields.items()}
    return {"format": FORMAT, "version": VERSION, **settings}


def from_document(document: object) -> Experiment:
    if not isinstance(document, dict) or document.get("format") != FORMAT:
        raise InputError(f'These are not the settings of a sweep: they lack "format": "{FORMAT}".')
    if (version := checked_integer("The sweep's version", document.get("version"), 1)) > VERSION:
        raise InputError(
            f"The sweep has version {shown(version)}, and this dmimo reads up to {VERSION}. Please upgrade dmimo."
        )
    # A setting that a file lacks takes its default, so that files stay readable when a setting is added.
    fields = {name: document[key] for name, key in _KEYS.items() if key in document}
    radio, known = fields.get("radio", {}), {field.name for field in dataclasses.fields(Radio)}
    if not isinstance(radio, dict) or not known.issuperset(radio):
        raise InputError(f'"radio" must be a JSON object with keys among {", ".join(sorted(known))}.')
    fields["radio"] = Radio(**radio)
    return Experiment(**fields)


def settings_file(experiment: Experiment, releases: list[str]) -> bytes:
    """A line for each setting. `releases` are the versions of dmimo that solved the drops."""
    document = to_document(experiment) | {_RELEASES: releases}
    lines = [f'  "{key}": {json.dumps(value)}' for key, value in document.items()]
    return ("{\n" + ",\n".join(lines) + "\n}\n").encode()


def read_settings(data: bytes, name: str = SETTINGS) -> tuple[Experiment, list[str]]:
    try:
        document = parse_json(data)
        experiment = from_document(document)
    except InputError as error:
        raise InputError(f"{name}: {error}") from None
    releases = document.get(_RELEASES)
    return experiment, [str(release) for release in releases] if isinstance(releases, list) else []


def differences(stored: Experiment, asked: Experiment) -> list[str]:
    """What keeps a run of `asked` from going on with the results of `stored`. More drops do not."""
    old, new = (to_document(experiment) for experiment in (stored, asked))
    old, new = old | old.pop("radio"), new | new.pop("radio")
    new["drops"] = min(new["drops"], old["drops"])
    return [f"{key} is {as_typed(old[key])}, not {as_typed(new[key])}" for key in old if old[key] != new[key]]


def as_typed(value: object) -> str:
    """A setting as it is typed, with every digit."""
    if isinstance(value, list | tuple):
        return ",".join(map(as_typed, value))
    return "unset" if value is None else str(value).removesuffix(".0")
