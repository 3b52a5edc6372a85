"""What each axis of an array holds and which part of it is wanted, written as in "ap*4,draw=0:50,ue"."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ...base.errors import InputError, shown
from ...base.limits import MAX_ANTENNAS, MAX_APS, MAX_CHANNEL_VALUES, MAX_HOLD, MAX_UES
from ...base.units import counted
from ..arrays import Stored
from ..arrays.stored import joined, shape_text
from ..channel_entry import storable_draws
from ..imported import option

INDEX, PARTS = "index", "re-im"
_ORDER = (PARTS, INDEX, "draw", "ue", "ap", "antenna")  # of the axes once they are read
_WORDS = {
    "ue": "ue user rx",
    "ap": "ap bs tx",
    "antenna": "antenna ant",
    "draw": "draw subcarrier frequency time symbol realization realisation sample snapshot",
    PARTS: PARTS,
}
_ROLE_OF = {word: role for role, words in _WORDS.items() for word in words.split()}
_LABEL = re.compile(r"([a-z-]+?)s?(?:[*×](\d{1,4}))?(?:=(.*))?", re.ASCII)
_SLICE = re.compile(r"(-?\d{1,12})?(:(-?\d{1,12})?(?::([1-9]\d{0,11})?)?)?", re.ASCII)


@dataclass(frozen=True)
class Axis:
    role: str  # one of _ORDER
    whole: range
    picked: range
    adjacent: int = 1  # antennas of each AP, where they lie along the axis of the APs. The ranges then count APs

    @property
    def part(self) -> str:
        """As it is typed. Empty for the whole axis."""
        picked = self.picked
        if self.role == INDEX:
            return str(picked.start)
        return "" if picked == self.whole else f"{picked.start}:{picked.stop}" + f":{picked.step}" * (picked.step > 1)

    def __str__(self) -> str:
        if self.role == INDEX:
            return self.part
        return self.role + f"*{self.adjacent}" * (self.adjacent > 1) + f"={self.part}" * bool(self.part)


@dataclass(frozen=True)
class Axes:
    axes: tuple[Axis, ...]

    @classmethod
    def of(cls, given: object, shape: Sequence[int], is_matlab: bool = False) -> "Axes":
        labels = _labels(given)
        if is_matlab:  # which drops trailing axes of length 1
            shape = (*shape, *[1] * (len(labels) - len(shape)))
        if len(labels) != len(shape):
            raise InputError(
                f"The array is {shape_text(shape)}, and {counted(len(labels), 'label')} cannot name its "
                f"{len(shape)} axes. Give one for each {option('axes')}."
            )
        axes = cls(tuple(map(_axis, labels, shape)))
        roles = [axis.role for axis in axes.axes]
        if roles.count("ue") != 1 or roles.count("ap") > 1 or not {"ap", "antenna"} & set(roles):
            raise InputError(f"Label one axis as that of the UEs, and one as that of the APs {option('axes')}.")
        if PARTS in roles and axes.count(PARTS) != 2:
            raise InputError("One axis of length 2 can hold the real and the imaginary part. Label no other re-im.")
        return axes

    def __str__(self) -> str:
        return ",".join(map(str, self.axes))

    def count(self, role: str) -> int:
        return math.prod(len(axis.picked) for axis in self.axes if axis.role == role)

    def nodes(self, role: str) -> Axis:
        """The axis of the UEs or of the APs. Without one of APs, there is a single AP."""
        return next((axis for axis in self.axes if axis.role == role), Axis(role, range(1), range(1)))

    @property
    def antennas(self) -> int:
        return self.count("antenna") * self.nodes("ap").adjacent

    @property
    def values_per_draw(self) -> int:
        return self.count("ue") * self.count("ap") * self.antennas

    def thinned(self, most_draws: int) -> "Axes":
        """With no more draws than this, and at least one, spread evenly over those that were picked."""
        axes, room = list(self.axes), min(max(most_draws, 1), MAX_HOLD)
        for place in sorted(range(len(axes)), key=lambda place: -len(axes[place].picked)):
            if (axis := axes[place]).role == "draw":
                axes[place] = replace(axis, picked=axis.picked[:: math.ceil(len(axis.picked) / room)])
                room //= len(axes[place].picked)
        return Axes(tuple(axes))

    def read(self, array: Stored) -> np.ndarray:
        """(D, K, A). The limits are checked before any value is read."""
        self.check_limits()
        if array.is_complex and self.count(PARTS) > 1:
            raise InputError("The array is complex already. Label no axis re-im.")
        picks = [
            axis.picked if axis.adjacent == 1 else range(*(axis.adjacent * end for end in _ends(axis.picked)))
            for axis in self.axes
        ]
        values = array.read(picks[: len(array.shape)]).reshape(list(map(len, picks)))
        for place, axis in enumerate(self.axes):
            if axis.adjacent > 1 and axis.picked.step > 1:
                values = values.compress(np.arange(len(picks[place])) // axis.adjacent % axis.picked.step == 0, place)
        values = values.transpose(sorted(range(len(picks)), key=lambda place: _ORDER.index(self.axes[place].role)))
        values = joined(values[0], values[1]) if self.count(PARTS) > 1 else values
        return values.reshape(self.count("draw"), self.count("ue"), -1)

    def check_limits(self) -> None:
        for role, noun, count, limit in (
            ("ue", "UEs", self.count("ue"), MAX_UES),
            ("ap", "APs", self.count("ap"), MAX_APS),
            ("antenna", "antennas at an AP", self.antennas, MAX_ANTENNAS),
        ):
            if count > limit:
                raise InputError(
                    f"With the axes {self} there are {count:,} {noun}, and the limit is {limit}. Label the axes "
                    f"otherwise, or take a part, as {role}=0:{min(limit, 32)} does {option('axes')}."
                )
        draws, per_draw = self.count("draw"), self.values_per_draw
        if draws > MAX_HOLD or draws * per_draw * self.count(PARTS) > MAX_CHANNEL_VALUES:
            part = self.thinned(storable_draws(16 * per_draw)) if draws > 1 else "ue=0:32"
            raise InputError(
                f"{counted(draws, 'draw')} of {per_draw:,} values are past the limit of {MAX_HOLD:,} draws or "
                f"{MAX_CHANNEL_VALUES:,} values. Take a part, as {part} does {option('axes')}."
            )


def _ends(picked: range) -> tuple[int, int]:
    return picked[0], picked[-1] + 1


def _labels(given: object) -> list[str]:
    if isinstance(given, str):
        text = re.sub(r" ?([=:*×]) ?", r"\1", " ".join(given.split())).strip("()[] ")
        given = re.split(r" ?[,;] ?| ", text)
    if not isinstance(given, list | tuple) or len(given) > 32:
        raise InputError(f'The axes must be text such as "ap,ue,draw", not {shown(given)}.')
    return [str(label).strip().lower() for label in given]


def _axis(label: str, length: int) -> Axis:
    if not 0 < length < 2**40:
        raise InputError(f"The array has an axis of length {shown(length)}. Check the file.")
    if re.fullmatch(r"-?\d+", label):
        return Axis(INDEX, range(length), _picked(label, label, length))
    match = _LABEL.fullmatch(label)
    role = match and (_ROLE_OF.get(match[1]) or _ROLE_OF.get(match[1] + "s"))
    if not match or not role or (match[2] and role != "ap"):
        raise InputError(
            f"{shown(label)} labels no axis. Write ue, ap, antenna, draw, re-im, ap*4 for APs of 4 adjacent antennas, "
            "or the one index to take, from 0."
        )
    adjacent = int(match[2] or 1)
    if not adjacent or length % adjacent:
        raise InputError(f"An axis of length {length} cannot hold APs of {adjacent} antennas each. Check {label}.")
    count = length // adjacent
    return Axis(role, range(count), range(count) if match[3] is None else _picked(label, match[3], count), adjacent)


def _picked(label: str, text: str, count: int) -> range:
    match = _SLICE.fullmatch(text)
    if not match or not text:
        raise InputError(f"{shown(label)} names no part of an axis. Write an index, or a slice such as 0:50 or 0:50:2.")
    start, stop, step = (int(number) if number else None for number in (match[1], match[3], match[4]))
    picked = range(count)[start:stop:step] if match[2] else range(count)[start:][:1]
    if not picked or max(abs(start or 0), abs(stop or 0)) > count:
        raise InputError(f"{shown(label)} does not fit an axis whose indices run from 0 to {count - 1}.")
    return picked
