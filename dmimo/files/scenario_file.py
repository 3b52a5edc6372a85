"""The scenario file: JSON that a person can read and edit."""

import dataclasses
import json
from functools import cache
from typing import Any

from ..base.errors import InputError, checked_integer, shown
from ..base.limits import MAX_APS, MAX_UES, MAX_WALLS
from ..channel.radio import Radio
from ..network.ground import Origin
from ..network.nodes import AccessPoint, Node, User
from ..network.scenario import Scenario, checked_scenario
from ..network.walls import Wall
from .channel_entry import channel_entry, channel_from
from .disk import FilePath, read_bytes, write_atomically
from .text import check_keys, looks_like_json, parse_json

FORMAT = "dmimo-scenario"
VERSION = 1

_KEY_OF_FIELD = {name: f"{name}_m" for name in ("x", "y", "x1", "y1", "x2", "y2")}
_REQUIRED = ("format", "version", "side_m", "aps", "ues")
_PLAIN = (
    *("seed", "budget", "algorithm", "wanted_bps", "hold", "max_links", "active_aps"),
    *("has_positions", "forced_links", "forbidden_links", "background"),
)


def to_document(scenario: Scenario) -> dict[str, Any]:
    """The file's content as plain JSON values. What is not set is left out."""
    checked_scenario(scenario)
    document = {
        "format": FORMAT,
        "version": VERSION,
        "side_m": scenario.side,
        "depth_m": scenario.depth,
        "seed": scenario.seed,
        "budget": scenario.budget,
        "algorithm": scenario.algorithm,
        "wanted_bps": scenario.wanted_bps,
        "hold": scenario.hold if scenario.hold > 1 else None,
        "max_links": scenario.max_links,
        "active_aps": scenario.active_aps,
        "radio": _radio_entry(scenario.radio),
        "aps": [_entry(ap) for ap in scenario.aps],
        "ues": [_entry(ue) for ue in scenario.ues],
        "walls": [_entry(wall) for wall in scenario.walls] or None,
        "forced_links": sorted(map(list, scenario.forced_links)) or None,
        "forbidden_links": sorted(map(list, scenario.forbidden_links)) or None,
        "origin": scenario.origin and dataclasses.asdict(scenario.origin),
        "has_positions": None if scenario.has_positions else False,
        "channel": None if scenario.measured is None else channel_entry(scenario.measured),
        "background": scenario.background,
    }
    return {key: value for key, value in document.items() if value is not None}


def from_document(document: object) -> Scenario:
    if isinstance(document, dict) and document.get("type") == "FeatureCollection":
        raise InputError("This is GeoJSON, and not a scenario file. Import it as positions.")
    if not isinstance(document, dict) or document.get("format") != FORMAT:
        raise InputError(f'This is not a scenario file: it lacks "format": "{FORMAT}". Open a file saved by dmimo.')
    version = checked_integer("The scenario's version", document.get("version"), 1)
    if version > VERSION:
        raise InputError(
            f"The file has version {shown(version)}, and this dmimo reads up to {VERSION}. Please upgrade dmimo."
        )
    check_keys(document, "The scenario", _REQUIRED, (*_PLAIN, "depth_m", "walls", "radio", "origin", "channel"))
    given = {key: value for key, value in document.items() if value is not None}
    return Scenario(
        aps=_records(document["aps"], AccessPoint, "AP", MAX_APS),
        ues=_records(document["ues"], User, "UE", MAX_UES),
        walls=_records(given.get("walls", []), Wall, "wall", MAX_WALLS),
        side=document["side_m"],
        depth=given.get("depth_m"),
        radio=_record(given.get("radio", {}), Radio, '"radio"'),
        origin=_record(given["origin"], Origin, '"origin"') if "origin" in given else None,
        measured=channel_from(given["channel"]) if "channel" in given else None,
        **{key: given[key] for key in _PLAIN if key in given},
    )


def dumps(scenario: Scenario) -> str:
    """JSON with a line per node, wall, link and matrix row."""
    return _laid_out(to_document(scenario), "") + "\n"


def loads(data: bytes | str) -> Scenario:
    return from_document(parse_json(data))


def save(scenario: Scenario, path: FilePath) -> None:
    """Write a scenario file. A failure leaves any earlier file as it was.

    Args:
        scenario: The network.
        path: The file to write, which holds JSON. One that exists is replaced.

    Raises:
        InputError: If `scenario` is not a `Scenario`, or the file cannot be written.

    Example:
        >>> import dmimo
        >>> dmimo.save(dmimo.Scenario.random().replace(budget=12), "network.json")
        >>> dmimo.load("network.json").budget
        12
    """
    write_atomically(path, dumps(scenario).encode())


def load(path: FilePath) -> Scenario:
    """Read a scenario file.

    Args:
        path: A file from `save`, the dashboard or the command line, or one that was written by hand.

    Returns:
        The scenario, which gives the same channel as the one that was saved.

    Raises:
        InputError: If the file cannot be read, is not a scenario, has an unknown key or a bad value, or is in a newer
            version of the format.

    Example:
        >>> import dmimo
        >>> scenario = dmimo.Scenario.random(seed=7)
        >>> dmimo.save(scenario, "network.json")
        >>> dmimo.load("network.json") == scenario
        True
    """
    data = read_bytes(path)
    if not is_scenario_file(data, str(path)):
        raise InputError(
            f"{path} is not a scenario file. Use import_channel for a matrix, import_positions for positions, "
            "and figures.load for a figure."
        )
    return loads(data)


def is_scenario_file(data: bytes, name: str) -> bool:
    """Whether it is meant as one. It may still be damaged."""
    return name.lower().endswith(".json") or looks_like_json(data)


def _laid_out(value: Any, indent: str) -> str:
    inner = indent + "  "
    if isinstance(value, dict):
        lines = [f'{inner}"{key}": {_laid_out(item, inner)}' for key, item in value.items()]
        return "{\n" + ",\n".join(lines) + f"\n{indent}}}"
    if isinstance(value, list) and value:
        return "[\n" + ",\n".join(inner + json.dumps(item, ensure_ascii=False) for item in value) + f"\n{indent}]"
    return json.dumps(value)


def _radio_entry(radio: Radio) -> dict[str, Any]:
    """Arrays and pilots are named only where they are set, so that a release without them reads any other file."""
    return {
        field.name: getattr(radio, field.name)
        for field in dataclasses.fields(radio)
        if not field.kw_only or getattr(radio, field.name) != field.default
    }


def _entry(record: Node | Wall) -> dict[str, Any]:
    return {
        _KEY_OF_FIELD.get(field.name, field.name): getattr(record, field.name)
        for field in dataclasses.fields(record)
        if getattr(record, field.name) != field.default
    }


def _records(entries: object, kind: type, noun: str, limit: int) -> tuple[Any, ...]:
    key = f'"{noun.lower()}s"'
    if not isinstance(entries, list) or len(entries) > limit:
        raise InputError(f"{key} must be a list of at most {limit} {noun}s.")
    # In a file written by hand, an entry without an id takes its place in the list.
    return tuple(
        _record({"id": place, **entry} if isinstance(entry, dict) else entry, kind, f"Entry {place} of {key}")
        for place, entry in enumerate(entries, 1)
    )


def _record(entry: Any, kind: type, where: str) -> Any:
    required, names = _keys_of(kind)
    check_keys(entry, where, required, names)
    return kind(**{names[key]: value for key, value in entry.items()})


@cache
def _keys_of(kind: type) -> tuple[list[str], dict[str, str]]:
    """The required keys, and the field of every key."""
    fields = {_KEY_OF_FIELD.get(field.name, field.name): field for field in dataclasses.fields(kind)}
    required = [key for key, field in fields.items() if field.default is dataclasses.MISSING]
    return required, {key: field.name for key, field in fields.items()}
