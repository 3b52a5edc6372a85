"""An experiment's settings as JSON."""

import dataclasses
import json
from typing import Any

from ..base.errors import InputError, checked_integer, shown
from ..channel.radio import Radio
from ..files.text import parse_json
from .axes import NONE, PAPER_VALUES
from .experiment import Experiment
from .schemes import sources_of, stored_schemes

SETTINGS = "experiment.json"
FORMAT = "dmimo-sweep"
VERSION = 2  # written only where version 1 would be misread, so that its readers refuse the file

_RELEASES, _SOURCES = "dmimo_versions", "sources"
_KEY_OF_FIELD = {"side": "side_m", "power": "power_w", "time_limit": "time_limit_s", "depth": "depth_m"}
_KEYS = {field.name: _KEY_OF_FIELD.get(field.name, field.name) for field in dataclasses.fields(Experiment)}


def to_document(experiment: Experiment) -> dict[str, Any]:
    """What version 1 lacks is named only where it is set."""
    settings = _settings(experiment) | {_SOURCES: sources_of(experiment.algorithms)}
    defaults: dict[str, object] = {
        "depth_m": None,
        _SOURCES: {},
        **{name: [value] for name, value in PAPER_VALUES.items()},
    }
    later = {key: value for key, default in defaults.items() if (value := settings.pop(key)) != default}
    for field in dataclasses.fields(Radio):
        if field.kw_only and settings["radio"].get(field.name) == field.default:
            settings["radio"].pop(field.name, None)
    return {"format": FORMAT, "version": VERSION if later else 1, **settings, **later}


def _settings(experiment: Experiment) -> dict[str, Any]:
    fields = {key: getattr(experiment, name) for name, key in _KEYS.items()}
    radio = dataclasses.asdict(experiment.radio)
    fields["radio"] = {name: value for name, value in radio.items() if name not in ("power_w", *PAPER_VALUES)}
    fields["algorithms"] = list(map(str, experiment.algorithms))
    return {key: list(value) if isinstance(value, tuple) else value for key, value in fields.items()}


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
    if not isinstance(sources := document.get(_SOURCES, {}), dict):
        raise InputError(f'"{_SOURCES}" must be a JSON object.')
    if fields.get("algorithms") is not None:
        fields["algorithms"] = stored_schemes(fields["algorithms"], sources)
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
    old, new = _settings(stored), _settings(asked)
    old, new = old | old.pop("radio"), new | new.pop("radio")
    new["drops"] = min(new["drops"], old["drops"])
    found = [f"{key} is {as_typed(old[key])}, not {as_typed(new[key])}" for key in old if old[key] != new[key]]
    before, now = sources_of(stored.algorithms), sources_of(asked.algorithms)
    return found + [f"the code of {name} has changed" for name in now if before.get(name, now[name]) != now[name]]


def as_typed(value: object) -> str:
    """A setting as it is typed, with every digit."""
    if isinstance(value, list | tuple):
        return ",".join(map(as_typed, value))
    return NONE if value is None else str(value).removesuffix(".0")
