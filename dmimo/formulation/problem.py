"""The checked input of a solve."""

from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..base.arrays import Bools, Complexes, Floats, Ints, checked_array, read_only
from ..base.digest import digest
from ..base.errors import InputError
from ..base.limits import MAX_LINK_AMPLITUDE, MIN_LINK_AMPLITUDE
from ..channel.known import Channel, checked_channel
from ..network.scenario import Scenario
from .caps import Caps
from .demands import Demands
from .names import Names
from .rules import Rules


@dataclass(frozen=True, eq=False)
class Problem:
    """K UEs, and M APs with A antennas in all, over D draws. The paper's problem has A = M, one draw and no error."""

    channel: Complexes  # (K, A) or (D, K, A), divided by the noise amplitude
    antennas: Ints  # (M,)
    error: Complexes | None  # (K, M, N, N) covariances, or (K, M, 1, 1) variances on each antenna
    strengths: Floats  # (M, K) the root of each link's mean gain, by which rules rank links
    pilots: Ints | None  # (K,)
    power: Floats  # (M,) watts
    # Shaped like a precoder, (A, K) or (D, A, K): the channel's transpose times √power, so that every AP's limit is 1
    gain: Complexes = field(compare=False)
    amplitudes: Floats = field(compare=False)  # (M, K) the root of each link's mean SNR at full power
    rules: Rules
    demands: Demands
    seed: int  # for a scheme that draws at random, unless the solve is given another
    known: Channel = field(compare=False)  # as it was given, for users' schemes
    derived: dict[str, Any] = field(compare=False, default_factory=dict)  # other forms of the channel, made once

    @classmethod
    def of(
        cls,
        network: "Network",
        power: ArrayLike | None = None,
        max_links: ArrayLike | None = None,
        active_aps: int | None = None,
    ) -> "Problem":
        if isinstance(network, Problem | Scenario):
            if power is not None:
                raise InputError(
                    "A scenario carries its own power. Set it there, or pass scenario.channel() with power."
                )
            if max_links is not None or active_aps is not None:
                raise InputError("A scenario carries its own max_links and active_aps. Set them there, with replace().")
            return network if isinstance(network, Problem) else cls.of_draws(network)
        known = network if isinstance(network, Channel) else _bare(network)
        aps, ues = len(known.antennas), known.h.shape[-2]
        watts, forced, allowed, demands = _defaults(aps, ues)
        watts = watts if power is None else _checked_power(power, aps)
        is_capped = max_links is not None or active_aps is not None
        caps = Caps.of(max_links, active_aps, np.zeros(aps, bool), ues) if is_capped else None
        return cls._checked(known, watts, Rules(forced, allowed, allowed, Names(), caps), demands, 0)

    @classmethod
    def of_draws(cls, scenario: Scenario, draw: int = 0, hold: int | None = None) -> "Problem":
        """The scenario's problem on another set of fading draws, and of `hold` draws in place of its own count."""
        return cls.of_known(scenario, scenario._known_channel(draw, hold))

    @classmethod
    def of_known(cls, scenario: Scenario, known: Channel) -> "Problem":
        """The scenario's powers, rules and demands, on this channel."""
        built, allowed = np.array([ap.built for ap in scenario.aps], bool), ~scenario.forbidden
        caps = Caps.of(scenario.link_caps, scenario.active_aps, built, len(scenario.ues))
        rules = Rules(scenario.forced, allowed, allowed, Names(scenario), caps)
        return cls._checked(known, scenario.powers, rules, Demands.of(scenario), scenario.seed)

    @classmethod
    def _checked(cls, known: Channel, watts: Floats, rules: Rules, demands: Demands, seed: int) -> "Problem":
        """The rules do not yet know which links are audible."""
        channel, antennas, error = known.h, known.antennas, known.error
        with np.errstate(over="ignore"):
            gain = np.multiply(channel.swapaxes(-1, -2), np.sqrt(watts).repeat(antennas)[:, None], order="C")
            is_matrix = gain.size == rules.allowed.size
            amplitudes = np.abs(gain).reshape(len(watts), -1) if is_matrix else np.sqrt(link_powers(gain, antennas))
        if error is not None:
            error = np.asarray(error if error.ndim == 4 else error[:, :, None, None], complex) if error.any() else None
        is_bare = is_matrix and error is None and known._gains is None
        strengths = np.abs(channel).reshape(-1, len(watts)).T if is_bare else np.sqrt(known.gains)
        rules = Rules(
            rules.forced, rules.allowed, rules.allowed & (amplitudes >= MIN_LINK_AMPLITUDE), rules.names, rules.caps
        )
        problem = cls(
            channel, antennas, error, strengths, known.pilots, watts, gain, amplitudes, rules, demands, seed, known
        )
        _check_amplitudes(amplitudes, rules)
        if error is not None:
            _check_amplitudes(np.hypot(amplitudes, np.sqrt(np.abs(problem.unit_error).max(axis=(2, 3))).T), rules)
        if rules.caps:
            problem.strongest_links(rules.min_sizes)  # raises if the caps leave no pairing
        return problem

    def within(self, budget: object, per_ue: bool = False) -> "Problem":
        """What a scheme is asked: the same network, with a budget among its rules."""
        return replace(self, rules=self.rules.within(budget, per_ue))

    @cached_property
    def key(self) -> bytes:
        """For caches: problems with equal keys have equal answers. The nodes' names do not count."""
        return digest(self)

    @property
    def aps(self) -> int:
        return len(self.power)

    @property
    def ues(self) -> int:
        return self.gain.shape[-1]

    @property
    def draws(self) -> int:
        return len(self.gain) if self.gain.ndim == 3 else 1

    @property
    def is_plain(self) -> bool:
        """Whether it is the paper's problem."""
        return self.error is None and self.gain.size == self.amplitudes.size

    @property
    def gains_by_draw(self) -> Complexes:
        """`gain` as (D, A, K)."""
        return self.gain if self.gain.ndim == 3 else self.gain[None]

    @property
    def unit_error(self) -> Complexes:
        """`error` with every AP's limit scaled to 1. Zeros if there is none."""
        if self.error is None:
            return np.zeros((self.ues, self.aps, 1, 1), complex)
        return self.error * self.power[:, None, None]

    def error_at(self, ap: int) -> Complexes:
        """(K, N, N) the covariances on this AP's own antennas, with its limit scaled to 1."""
        assert self.error is not None
        count, error = self.antennas[ap], self.error[:, ap] * self.power[ap]
        return error * np.eye(count) if error.shape[1] == 1 else error[:, :count, :count]

    def strongest_links(self, sizes: Ints) -> Bools:
        """UE k gets sizes[k] APs, which are its strongest as far as the rules allow."""
        return self.rules.take_preferred(self.strengths, sizes)

    def ceiling(self) -> float:
        """A level that nothing passes: each UE alone, with every allowed AP at full power and in phase."""
        return self.demands.level((self.amplitudes * self.rules.allowed).sum(axis=0) ** 2)


Network = Problem | Scenario | Channel | ArrayLike


def link_powers(values: Complexes, antennas: Ints) -> Floats:
    """(M, K) from (A, K) or (D, A, K): the mean over the draws of the squared norm on each AP's antennas."""
    powers = values.real**2 + values.imag**2
    powers = powers.mean(axis=0) if powers.ndim == 3 else powers
    return powers if len(powers) == len(antennas) else np.add.reduceat(powers, np.cumsum(antennas) - antennas)


def _bare(network: ArrayLike) -> Channel:
    values = checked_array("The channel", network, "iufc")
    if values.ndim == 3:
        raise InputError(
            f"The channel has shape {values.shape}, but must be a (K, M) matrix: a row per UE. "
            "For draws or antennas, give a dmimo.Channel."
        )
    return Channel._unchecked(checked_channel(values), np.ones(values.shape[-1], np.int64), None, None, None)


@lru_cache(maxsize=8)
def _defaults(aps: int, ues: int) -> tuple[Floats, Bools, Bools, Demands]:
    """What a bare channel comes with: 1 W an AP, no link forced, every link allowed, and equal demands."""
    none = np.zeros((aps, ues), bool)
    return read_only(np.ones(aps)), read_only(none), read_only(~none), Demands.equal(ues)


def _check_amplitudes(amplitude: Floats, rules: Rules) -> None:
    if np.count_nonzero(amplitude > MAX_LINK_AMPLITUDE):
        link = rules.names.link(*divmod(int(amplitude.argmax()), amplitude.shape[1]))
        raise InputError(
            f"The link {link} is more than 200 dB above the noise, which is the limit. "
            "Check the units of the channel and the power."
        )
    served = rules.audible.any(axis=0)
    if np.count_nonzero(served) < served.size:
        ue = int(served.argmin())
        if amplitude[:, ue].max() >= MIN_LINK_AMPLITUDE:
            raise InputError(f"Every link to an AP that {rules.names.ue(ue)} hears is forbidden. Free one of them.")
        raise InputError(
            f"{rules.names.ue(ue)} hears no AP: all its links are zero or 200 dB below the noise. "
            "Remove it, or check that the channel is divided by the noise amplitude."
        )


def _checked_power(power: ArrayLike, aps: int) -> Floats:
    watts = checked_array("The power", power, "iuf")
    if watts.shape not in ((), (aps,)):
        raise InputError(f"The power has shape {watts.shape}. Give one value in watts, or one for each of {aps} APs.")
    if not (np.isfinite(watts) & (watts > 0)).all():
        raise InputError("The power must be positive and finite, in watts. Remove an AP that does not transmit.")
    return np.full(aps, watts, dtype=float)
