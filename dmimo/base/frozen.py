"""Setting and changing the fields of frozen dataclasses."""

import dataclasses
from typing import Any

from .errors import checked_choice


def set_fields(record: object, **fields: object) -> None:
    """For a constructor, which stores the checked form of what it was given."""
    for name, value in fields.items():
        object.__setattr__(record, name, value)


def replaced(record: Any, fields: dict[str, Any]) -> Any:
    """As `dataclasses.replace`, but an unknown field is an InputError."""
    known = [field.name for field in dataclasses.fields(record)]
    for name in fields:
        checked_choice("The field to change", name, known)
    return dataclasses.replace(record, **fields)
