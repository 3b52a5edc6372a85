"""Draws of the fading: the true channel, and the channel as the APs know it."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from ..base.arrays import Complexes, Floats, Ints, read_only
from .arrays import correlated, correlations, steering
from .estimation import assigned_pilots, mmse_estimates
from .known import Channel, check_channel_room
from .links import Links
from .variates import Stream, uniform

# APs are worked on in batches of about this many values, which bounds the memory beside the result.
_BATCH_VALUES = 2**18

_Aps = Ints | slice
_Ids = tuple[int, ...]


@lru_cache(maxsize=4)
def _powers_and_phases(
    seed: int, stream: Stream, size: int, draws: _Ids, aps: _Ids, senders: _Ids
) -> tuple[Floats, Complexes]:
    """(senders, APs, D, N) of unit Gaussians. They do not depend on places, so the steps of a drag share them."""
    parts = np.arange(2 * size).reshape(size, 2).T[:, None, None, None]
    ends = np.array(aps)[:, None, None], np.array(senders)[:, None, None, None]
    power, turn = uniform(seed, stream, np.array(draws)[:, None], parts, *ends)
    return read_only(-np.log(power)), read_only(np.exp(2j * np.pi * turn))


@dataclass(frozen=True, eq=False)
class Draws:
    """The first `count` draws of set `number`. A link's values depend only on the seed, its two ids and the draw.

    Under a `held` pairing, the direct path has a new phase in each draw.
    """

    links: Links
    antennas: Ints  # (M,)
    number: int
    count: int = 1
    held: bool = False

    def true(self) -> Complexes:
        """(D, K, A), over the noise amplitude."""
        return self._made(None)[0]

    def known(self) -> Channel:
        links, count = self.links, self.links.radio.pilots
        pilots = None if count is None else assigned_pilots(links.amplitude**2, count)
        h, error = self._made(pilots)
        gains = np.ascontiguousarray(links.amplitude.T**2) if self.held else None
        return Channel._unchecked(h if self.count > 1 else h[0], self.antennas, error, gains, pilots)

    def _made(self, pilots: Ints | None) -> tuple[Complexes, np.ndarray | None]:
        """The channel, or with pilots its estimate and the error."""
        (ues, aps), most = self.links.gain_db.shape, int(self.antennas.max(initial=1))
        check_channel_room(self.count, ues, self.antennas, pilots is not None)
        h = np.empty((self.count, ues, self.antennas.sum()), complex)
        error = None if pilots is None else np.zeros((ues, aps, most, most), complex)
        for batch, columns, size in self._batches():
            rows, blocks = self._batch(batch, size, pilots)
            h[:, :, columns] = rows.transpose(2, 0, 1, 3).reshape(self.count, ues, rows.shape[1] * size)
            if error is not None:
                error[:, batch, :size, :size] = blocks
        return h, error[:, :, 0, 0].real.copy() if error is not None and most == 1 else error

    def _batches(self) -> Iterator[tuple[_Aps, _Aps, int]]:
        """APs with the same number of antennas, their columns, and that number."""
        sizes = set(self.antennas.tolist())
        for size in sizes:
            step = max(_BATCH_VALUES // max(len(self.links.gain_db) * size * max(size, self.count), 1), 1)
            if len(sizes) == 1:
                for first in range(0, len(self.antennas), step):
                    yield slice(first, first + step), slice(first * size, (first + step) * size), size
            else:
                alike, starts = np.flatnonzero(self.antennas == size), np.cumsum(self.antennas) - self.antennas
                for batch in np.split(alike, range(step, len(alike), step)):
                    yield batch, (starts[batch, None] + np.arange(size)).ravel(), size

    def _batch(self, aps: _Aps, size: int, pilots: Ints | None) -> tuple[Complexes, Complexes | float]:
        """The rows, (K, APs, D, N), and the covariances of their errors. The direct path counts as known."""
        links, radio = self.links, self.links.radio
        amplitude = links.amplitude[:, aps, None, None]
        if not radio.fading:
            return amplitude * self._direct_path(aps, size), 0.0
        rice = links.rice[:, aps, None, None]
        fading = self._gaussians(Stream.SCATTER, links.site.ue_ids, aps, size, 1 + rice)
        correlation = np.ones((1, 1), complex)
        if size > 1:
            correlation = self._correlation(aps, size)
            fading = correlated(fading, correlation)
        direct = 0.0 if radio.propagation == "nlos" else np.sqrt(rice / (1 + rice)) * self._direct_path(aps, size)
        if pilots is None or radio.pilots is None:
            return amplitude * (fading + direct), 0.0
        noise = self._gaussians(Stream.PILOT_NOISE, np.arange(pilots.max() + 1), aps, size, 1.0)
        covariances: np.ndarray = amplitude**2 / (1 + rice) * correlation
        energy = radio.pilot_power_w * radio.pilots
        estimates, error = mmse_estimates(amplitude * fading, covariances, pilots, noise, energy)
        return estimates + amplitude * direct, error

    def _correlation(self, aps: _Aps, size: int) -> Complexes:
        return correlations(*self._directions(aps), size)

    def _gaussians(self, stream: Stream, senders: Ints, aps: _Aps, size: int, precision: Floats | float) -> Complexes:
        """(senders, APs, D, N) independent values of variance 1/precision."""
        site = self.links.site
        keys = (tuple(ids.ravel().tolist()) for ids in (self._keys, site.ap_ids[aps], senders))
        power, phase = _powers_and_phases(site.seed, stream, size, *keys)
        return np.sqrt(power / precision) * phase

    def _direct_path(self, aps: _Aps, size: int) -> Complexes:
        # The true phase turns once per wavelength, far finer than any position is known, so it is drawn. If it stood
        # still over the draws of a held pairing, the pairing would be fitted to it.
        site = self.links.site
        keys = (Stream.TURNING_PHASE, self._keys) if self.held else (Stream.DIRECT_PHASE,)
        phase = np.exp(2j * np.pi * uniform(site.seed, *keys, *self._ends(aps, site.ue_ids)))
        return phase if size == 1 else phase * steering(*self._directions(aps), size)[:, :, None]

    @property
    def _keys(self) -> Ints:
        """(D, 1). A set's number has 32 bits, so no two sets share a draw."""
        return self.number + (np.arange(self.count, dtype=np.int64)[:, None] << 32)

    def _ends(self, aps: _Aps, senders: Ints) -> tuple[Ints, Ints]:
        return self.links.site.ap_ids[aps, None, None], senders[:, None, None, None]

    def _directions(self, aps: _Aps) -> tuple[Floats, Floats]:
        azimuths, elevations = self.links.directions
        return azimuths[:, aps], elevations[:, aps]


class UncorrelatedDraws(Draws):
    """For links whose directions are not known: each antenna fades on its own."""

    def _correlation(self, aps: _Aps, size: int) -> Complexes:
        return np.eye(size, dtype=complex)

    def _direct_path(self, aps: _Aps, size: int) -> Complexes:
        values = self._gaussians(Stream.TURNING_PHASE, self.links.site.ue_ids, aps, size, 1.0)
        return values / np.abs(values)
