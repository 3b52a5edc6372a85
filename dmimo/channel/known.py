"""The channel as the APs know it: what a solve is given."""

from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from ..base.arrays import Complexes, Floats, Ints, checked_array, read_only
from ..base.errors import InputError, shown
from ..base.limits import MAX_ANTENNAS, MAX_APS, MAX_CHANNEL_VALUES, MAX_HOLD, MAX_UES

if TYPE_CHECKING:
    from ..network.scenario import Scenario

# A covariance from single precision is Hermitian and positive only to about this share of its trace.
_COVARIANCE_ROUNDING = 1e-5


class Channel:
    """The estimated channel between K UEs and the A antennas of M APs, divided by the noise amplitude.

    Args:
        H: (K, A) for an instant, or (D, K, A) for a pairing that is held over D draws. An AP's antennas are adjacent.
        antennas: One count for all APs, or one for each.
        error: The estimation error, as (K, M) variances on each of an AP's antennas, or as (K, M, N, N) covariances.
            N is the largest count, and an AP with fewer antennas uses the top left corner.
        gains: (M, K) each link's mean power gain per antenna, where that is known better than `H` tells it.
        pilots: (K,) the zero-based pilot of each UE, for schemes that go by it.

    Raises:
        InputError: If a shape does not fit, a value is not finite, or a limit is passed.

    Example:
        >>> import dmimo
        >>> dmimo.Channel([[3, 4, 0, 1]], antennas=2).gains.tolist()
        [[12.5], [0.5]]
    """

    def __init__(
        self,
        H: ArrayLike,
        antennas: int | ArrayLike = 1,
        error: ArrayLike | None = None,
        *,
        gains: ArrayLike | None = None,
        pilots: ArrayLike | None = None,
    ) -> None:
        given = checked_array("The channel", H, "iufc")
        if given.ndim not in (2, 3) or not given.size:
            raise InputError(
                f"The channel has shape {given.shape}, but must be a (K, M) matrix: a row per UE. "
                "For several draws, give (D, K, A)."
            )
        self.antennas: Ints = read_only(_checked_antennas(antennas, given.shape[-1]))
        ues, aps = given.shape[-2], len(self.antennas)
        check_channel_size(ues, aps)
        has_covariances = error is not None and checked_array("The error", error, "iufc").ndim == 4
        check_channel_room(len(given) if given.ndim == 3 else 1, ues, self.antennas, has_covariances)
        self.h: Complexes = read_only(_checked_values(given))
        self.error = None if error is None else read_only(_checked_error(error, ues, self.antennas))
        self.pilots = None if pilots is None else read_only(_checked_pilots(pilots, ues))
        self._gains = None if gains is None else read_only(_checked_powers("The gains", gains, (aps, ues), "(M, K)"))

    @classmethod
    def of(cls, scenario: "Scenario", draw: int = 0) -> "Channel":
        """What the solver is given for a scenario.

        Args:
            scenario: The network.
            draw: The number of the set of fading draws. The scenario's own is 0, and the others are independent of it.

        Returns:
            The channel as the APs know it, with their power limits multiplied in, so that it is for 1 W at each AP.

        Raises:
            InputError: If the scenario has no AP or no UE, or its channel would pass a limit.

        Example:
            >>> import dmimo
            >>> site = dmimo.Scenario.random(aps=3, ues=2, radio=dmimo.Radio.preset("cell-free"))
            >>> dmimo.Channel.of(site.replace(hold=8))
            Channel(2 UEs, 3 APs, 12 antennas, 8 draws, with estimation error)
        """
        if not hasattr(scenario, "_known_channel"):
            raise InputError(f"Give a dmimo.Scenario, not {shown(scenario)}. For a matrix use dmimo.Channel(H).")
        return scenario._known_channel(draw)._for_one_watt(scenario.powers)

    def _for_one_watt(self, watts: Floats) -> "Channel":
        error, gains = self.error, self._gains
        return self._unchecked(
            self.h * np.repeat(np.sqrt(watts), self.antennas),
            self.antennas,
            None if error is None else error * (watts if error.ndim == 2 else watts[:, None, None]),
            None if gains is None else gains * watts[:, None],
            self.pilots,
        )

    @classmethod
    def _unchecked(
        cls, h: Complexes, antennas: Ints, error: np.ndarray | None, gains: Floats | None, pilots: Ints | None
    ) -> "Channel":
        """For arrays that a model made, and nobody else holds. Checking them would take longer than making them."""
        channel = cls.__new__(cls)
        channel.h, channel.antennas = read_only(h), read_only(antennas)
        channel.error = None if error is None else read_only(error)
        channel.pilots = None if pilots is None else read_only(pilots)
        channel._gains = None if gains is None else read_only(gains)
        return channel

    @property
    def gains(self) -> Floats:
        """(M, K), shaped like a pairing: each link's mean power gain per antenna, with that of its error."""
        if self._gains is None:
            with np.errstate(over="ignore"):
                powers = (np.abs(self.h) ** 2).reshape(-1, *self.h.shape[-2:]).mean(axis=0)
                gains = np.add.reduceat(powers, np.cumsum(self.antennas) - self.antennas, axis=1) / self.antennas
            if self.error is not None:
                gains += self.error if self.error.ndim == 2 else np.einsum("kmaa->km", self.error).real / self.antennas
            self._gains = read_only(np.ascontiguousarray(gains.T))
        return self._gains

    def __repr__(self) -> str:
        draws = f", {len(self.h)} draws" if self.h.ndim == 3 else ""
        error = "" if self.error is None else ", with estimation error"
        return f"Channel({self.h.shape[-2]} UEs, {len(self.antennas)} APs, {self.h.shape[-1]} antennas{draws}{error})"


def check_channel_size(ues: int, aps: int) -> None:
    if ues > MAX_UES or aps > MAX_APS:
        raise InputError(
            f"The channel has {ues} UEs (rows) and {aps} APs (columns), "
            f"and the limits are {MAX_UES} and {MAX_APS}. Transpose it or use a part of it."
        )


def checked_channel(values: ArrayLike) -> Complexes:
    """A copy, in C order."""
    given = checked_array("The channel", values, "iufc")
    if given.ndim != 2 or not given.size:
        raise InputError(f"The channel has shape {given.shape}, but must be a (K, M) matrix: a row per UE.")
    check_channel_size(*given.shape)
    with np.errstate(all="ignore"):  # a long double may overflow
        channel = given.astype(complex, order="C")
    if np.count_nonzero(np.isfinite(channel)) < channel.size:
        row, column = np.argwhere(~np.isfinite(channel))[0] + 1
        raise InputError(f"Row {row}, column {column} of the channel is not finite. Use 0 for a missing link.")
    return channel


def check_channel_room(draws: int, ues: int, antennas: Ints, has_covariances: bool) -> None:
    """Refuse a channel that is too large, before any of it is made."""
    if draws > MAX_HOLD:
        raise InputError(f"A pairing can be held over at most {MAX_HOLD:,} draws, not {draws:,}. Use fewer draws.")
    total = int(antennas.sum())
    if draws * ues * total > MAX_CHANNEL_VALUES:
        raise InputError(
            f"{draws:,} draws of {ues} UEs and {total:,} antennas make {draws * ues * total:,} values, and the limit "
            f"is {MAX_CHANNEL_VALUES:,}. Use fewer draws or antennas."
        )
    if 8 * ues * total > MAX_CHANNEL_VALUES:  # the solver keeps draws in blocks of eight
        raise InputError(
            f"{ues} UEs and {total:,} antennas make {ues * total:,} values in each draw, and the limit "
            f"is {MAX_CHANNEL_VALUES // 8:,}. Use fewer antennas or nodes."
        )
    entries = ues * len(antennas) * int(antennas.max(initial=1)) ** 2
    if has_covariances and entries > MAX_CHANNEL_VALUES:
        raise InputError(
            f"The covariances of {ues} UEs at {len(antennas)} APs of up to {antennas.max()} antennas have {entries:,} "
            f"values, and the limit is {MAX_CHANNEL_VALUES:,}. Use fewer antennas or nodes."
        )


def _checked_antennas(antennas: int | ArrayLike, columns: int) -> Ints:
    counts = checked_array("The number of antennas", antennas, "iuf")
    if counts.ndim > 1 or not counts.size or not np.isin(counts, np.arange(1, MAX_ANTENNAS + 1)).all():
        raise InputError(
            f"The number of antennas must be a whole number from 1 to {MAX_ANTENNAS}, or one such for each AP."
        )
    counts = counts.astype(np.int64)
    if counts.ndim == 0 and columns % counts == 0:
        return np.full(columns // counts, counts)
    if counts.ndim == 0 or counts.sum() != columns:
        asked = f"APs of {counts} antennas each" if counts.ndim == 0 else f"the APs' {counts.sum()} antennas"
        raise InputError(f"The channel has {columns} columns, which do not fit {asked}. Give a column per antenna.")
    return counts


def _checked_values(given: np.ndarray) -> Complexes:
    with np.errstate(all="ignore"):  # a long double may overflow
        values = given.astype(complex, order="C")
    if np.count_nonzero(np.isfinite(values)) < values.size:
        *draw, row, column = np.argwhere(~np.isfinite(values))[0] + 1
        where = f"draw {draw[0]} of the channel" if draw else "the channel"
        raise InputError(f"Row {row}, column {column} of {where} is not finite. Use 0 for a missing link.")
    return values


def _checked_powers(name: str, values: ArrayLike, shape: tuple[int, int], axes: str) -> Floats:
    powers = checked_array(name, values, "iuf")
    if powers.shape != shape:
        raise InputError(f"{name} have shape {powers.shape}, but must be {axes} = {shape}.")
    if not (np.isfinite(powers) & (powers >= 0)).all():
        raise InputError(f"{name} must be finite and not negative. Give them as linear powers, not in dB.")
    return powers.astype(float, order="C")


def _checked_error(error: ArrayLike, ues: int, antennas: Ints) -> np.ndarray:
    given, aps, most = checked_array("The error", error, "iufc"), len(antennas), int(antennas.max())
    if given.shape not in ((ues, aps), (ues, aps, most, most)):
        raise InputError(
            f"The error has shape {given.shape}, but must be (K, M) = {(ues, aps)} variances, or "
            f"(K, M, N, N) = {(ues, aps, most, most)} covariances."
        )
    if given.ndim == 2:
        return _checked_powers("The error's variances", given, (ues, aps), "(K, M)")
    exists = np.arange(most) < antennas[:, None]
    blocks = np.where(exists[:, :, None] & exists[:, None, :], given, 0).astype(complex, order="C")
    if not np.isfinite(blocks).all():
        raise InputError("The error's covariances must be finite.")
    hermitian = (blocks + blocks.conj().swapaxes(2, 3)) / 2
    slack = _COVARIANCE_ROUNDING * np.abs(blocks).max(axis=(2, 3))
    values, vectors = np.linalg.eigh(hermitian)
    wrong = (np.abs(blocks - hermitian).max(axis=(2, 3)) > slack) | (values[..., 0] < -slack)
    if wrong.any():
        ue, ap = np.argwhere(wrong)[0]
        raise InputError(
            f"The error of UE {ue} at AP {ap} (zero-based) is no covariance: it must be Hermitian, with no negative "
            "eigenvalue. Check the order of its axes, (K, M, N, N)."
        )
    # A negative eigenvalue that rounding left would count as less than no interference.
    return hermitian - (vectors * np.minimum(values, 0)[..., None, :]) @ vectors.conj().swapaxes(2, 3)


def _checked_pilots(pilots: ArrayLike, ues: int) -> Ints:
    indices = checked_array("The pilots", pilots, "iuf")
    if indices.shape != (ues,) or not ((indices >= 0) & (indices < 2**31) & (indices == np.floor(indices))).all():
        raise InputError(f"The pilots must be {ues} whole numbers from 0 up, one for each UE.")
    return indices.astype(np.int64)
