"""What takes the place of the channel model: a channel that was measured or simulated elsewhere, or its mean gains."""

from collections.abc import Sequence
from dataclasses import dataclass, fields

import numpy as np
from numpy.typing import ArrayLike

from ..base.arrays import Complexes, Floats, Ints, read_only
from ..base.digest import digest
from ..base.errors import InputError
from ..base.frozen import set_fields
from .known import Channel, check_channel_size, checked_channel
from .links import Links
from .radio import Radio
from .site import Site


@dataclass(frozen=True, eq=False, repr=False)
class _Arrays:
    """Read-only arrays that compare by value."""

    def __post_init__(self) -> None:
        # Adding 0 copies, and turns −0 into 0, so that equal arrays have equal bytes.
        set_fields(self, **{name: read_only(np.add(array, 0, order="C")) for name, array in self.arrays.items()})

    @property
    def arrays(self) -> dict[str, np.ndarray]:
        return {field.name: array for field in fields(self) if (array := getattr(self, field.name)) is not None}

    @property
    def size(self) -> int:
        return sum(array.size for array in self.arrays.values())

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, _Arrays) or self.arrays.keys() != other.arrays.keys():
            return False
        return all(map(np.array_equal, self.arrays.values(), other.arrays.values()))

    def __hash__(self) -> int:
        return hash(digest(self))


@dataclass(frozen=True, eq=False, repr=False)
class MeasuredChannel(_Arrays):
    """The checked arrays of a `Channel`, over the noise amplitude. `of` makes one."""

    h: Complexes  # (D, K, A) as the APs know it
    antennas: Ints
    error: np.ndarray | None = None
    gains: Floats | None = None  # only where they are known better than `h` tells them
    pilots: Ints | None = None
    true: Complexes | None = None  # like `h`, where that is an estimate and the truth is known too

    @classmethod
    def of(cls, known: Channel, true: ArrayLike | None = None) -> "MeasuredChannel":
        h = known.h.reshape(-1, *known.h.shape[-2:])
        if true is not None:
            true = Channel(true, known.antennas).h
            if true.shape != known.h.shape:
                raise InputError(f"The true channel has shape {true.shape}, and its estimate {known.h.shape}.")
            true = true.reshape(h.shape)
        told = Channel._unchecked(known.h, known.antennas, known.error, None, None).gains
        gains = None if np.array_equal(told, known.gains) else known.gains
        return cls(h, known.antennas, known.error, gains, known.pilots, true)

    @property
    def shape(self) -> tuple[int, int]:
        """(K, M)."""
        return self.h.shape[1], len(self.antennas)

    @property
    def draws(self) -> int:
        return len(self.h)

    @property
    def values(self) -> Complexes:
        """(K, A), the truth of the first draw."""
        return (self.h if self.true is None else self.true)[0]

    @property
    def is_matrix(self) -> bool:
        return self.size == self.shape[0] * self.shape[1] + len(self.antennas)

    @property
    def gain_db(self) -> Floats:
        """(K, M), over the noise."""
        with np.errstate(divide="ignore", over="ignore"):
            if self.is_matrix:  # a square could overflow
                return 20 * np.log10(np.abs(self.values))
            return 10 * np.log10(self.known(0, self.draws, self.draws).gains.T)

    def true_draw(self, draw: int) -> Complexes:
        self._check_draws(draw + 1)
        return (self.h if self.true is None else self.true)[draw].copy()

    def known(self, draw: int, count: int, hold: int) -> Channel:
        """`count` draws from `draw` on, for a scenario that holds its pairing over the first `hold`."""
        self._check_draws(draw + count)
        if draw and max(count, hold) > 1:
            raise InputError("An imported channel has no other set of draws. Set hold to 1 to take them one by one.")
        h = self.h[draw] if count == 1 else self.h[:count]
        return Channel._unchecked(h, self.antennas, self.error, self.gains, self.pilots)

    def kept(self, ues: Sequence[bool], aps: Sequence[bool]) -> "MeasuredChannel":
        rows, nodes, columns = np.flatnonzero(ues), np.flatnonzero(aps), np.repeat(aps, self.antennas)
        error, most = self.error, self.antennas[nodes].max()
        if error is not None:
            error = error[rows][:, nodes] if error.ndim == 2 else error[rows][:, nodes, :most, :most]
        return MeasuredChannel(
            self.h[:, rows][..., columns],
            self.antennas[nodes],
            error,
            None if self.gains is None else self.gains[nodes][:, rows],
            None if self.pilots is None else self.pilots[rows],
            None if self.true is None else self.true[:, rows][..., columns],
        )

    def _check_draws(self, count: int) -> None:
        if count > self.draws:
            held = "is a single draw" if self.draws == 1 else f"has {self.draws} draws, numbered from 0"
            raise InputError(f"The imported channel {held}. Go back to the channel model for other draws.")

    def __repr__(self) -> str:
        return f"Measured{self.known(0, self.draws, self.draws)!r}"


@dataclass(frozen=True, eq=False, repr=False)
class MeanGains(_Arrays):
    """They stand for path loss and shadowing. The noise, the antennas, the pilots and the fading stay the radio's."""

    gain_db: Floats  # (K, M), and −∞ for a link that is not heard

    def __post_init__(self) -> None:
        if self.gain_db.ndim != 2 or not self.gain_db.size:
            raise InputError(f"The gains have shape {self.gain_db.shape}, but must be a (K, M) matrix: a row per UE.")
        check_channel_size(*self.shape)
        if not (self.gain_db <= 300).all():
            raise InputError("A gain is past 300 dB, or is not a number. Check the unit of the gains.")
        super().__post_init__()

    @property
    def shape(self) -> tuple[int, int]:
        return self.gain_db.shape[0], self.gain_db.shape[1]

    def links(self, site: Site, radio: Radio) -> Links:
        """With no direct path, and whatever walls there are already in the gains."""
        nowhere = np.zeros(self.shape)
        return Links(site, radio, radio.model.paths(site), self.gain_db, nowhere, nowhere.astype(bool))

    def kept(self, ues: Sequence[bool], aps: Sequence[bool]) -> "MeanGains":
        return MeanGains(self.gain_db[np.ix_(ues, aps)])

    def __repr__(self) -> str:
        return "MeanGains({} UEs, {} APs)".format(*self.shape)


Measured = MeasuredChannel | MeanGains


def as_measured(channel: ArrayLike | Channel | Measured) -> Measured:
    if isinstance(channel, Measured):
        return channel
    if isinstance(channel, Channel):
        return MeasuredChannel.of(channel)
    matrix = checked_channel(channel)
    return MeasuredChannel(matrix[None], np.ones(matrix.shape[1], np.int64))


def check_fit(measured: object, ues: int, aps: int, hold: int) -> None:
    if not isinstance(measured, Measured):
        raise InputError("Give a scenario its channel matrix through with_channel().")
    if isinstance(measured, MeasuredChannel) and hold > measured.draws:
        held = "is a single draw" if measured.draws == 1 else f"has {measured.draws} draws"
        raise InputError(
            f"The imported channel {held}, so no pairing can be held over {hold}. Set hold to {measured.draws}."
        )
    if measured.shape != (ues, aps):
        rows, columns = measured.shape
        raise InputError(
            f"The channel is {rows}×{columns}, but {ues} UEs and {aps} APs need {ues}×{aps}. "
            "Check its orientation and the nodes."
        )


def drawn_layout(measured: Measured, side: float) -> tuple[Floats, Floats]:
    """Places to draw the APs and the UEs, with each node near those that it hears best."""
    import networkx as nx

    (ues, aps), strength = measured.shape, measured.gain_db
    graph = nx.empty_graph(aps + ues)
    graph.add_edges_from((int(m), aps + k) for k in range(ues) for m in np.argsort(-strength[k], kind="stable")[:3])
    graph.add_edges_from((m, aps + int(k)) for m, k in enumerate(strength.argmax(axis=0)))
    places = nx.spring_layout(graph, seed=1, iterations=50 if aps + ues < 200 else 10)
    points = np.array([places[node] for node in range(aps + ues)])
    points = np.round(side * (0.5 + 0.44 * points), 2)
    return points[:aps], points[aps:]
