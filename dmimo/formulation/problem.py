"""The checked input of a solve."""

from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

import numpy as np
from numpy.typing import ArrayLike

from ..base.arrays import Bools, Complexes, Floats, Ints, checked_array, read_only
from ..base.digest import digest
from ..base.errors import InputError
from ..base.limits import MAX_LINK_AMPLITUDE, MIN_LINK_AMPLITUDE
from ..channel.measured import checked_channel
from ..network.scenario import Scenario
from .demands import Demands
from .names import Names
from .rules import Rules


@dataclass(frozen=True, eq=False)
class Problem:
    channel: Complexes  # (K, M), divided by the noise amplitude
    power: Floats  # (M,) watts
    gain: Complexes  # (M, K): the channel's transpose times √power, so that every AP's limit is 1
    rules: Rules
    demands: Demands
    seed: int  # for a scheme that draws at random, unless the solve is given another

    @classmethod
    def of(cls, network: "Network", power: ArrayLike | None = None) -> "Problem":
        if isinstance(network, Problem | Scenario) and power is not None:
            raise InputError("A scenario carries its own power. Set it there, or pass scenario.channel() with power.")
        if isinstance(network, Problem):
            return network
        if isinstance(network, Scenario):
            if not network.aps or not network.ues:
                raise InputError(f"The scenario has no {'UE' if network.aps else 'AP'}. Add at least one.")
            capped = network.link_caps.min() < len(network.ues) or network.active_aps is not None
            if capped or network.hold > 1 or network.radio.pilots or network.antennas.max() > 1:
                raise InputError("The solver does not take antennas, pilots, a held pairing or caps on the APs.")
            names, seed, channel, watts = Names(network), network.seed, network.channel(), network.powers
            forced, allowed, demands = network.forced, ~network.forbidden, Demands.of(network)
        else:
            names, seed, channel = Names(), 0, checked_channel(network)
            watts, forced, allowed, demands = _defaults(*channel.shape[::-1])
            watts = watts if power is None else _checked_power(power, len(watts))
        gain = np.multiply(channel.T, np.sqrt(watts)[:, None], order="C")
        amplitude = np.abs(gain)
        rules = Rules(forced, allowed, allowed & (amplitude >= MIN_LINK_AMPLITUDE), names)
        _check_amplitudes(amplitude, rules)
        return cls(channel, watts, gain, rules, demands, seed)

    def within(self, budget: object, per_ue: bool = False) -> "Problem":
        """What a scheme is asked: the same network, with a budget among its rules."""
        return replace(self, rules=self.rules.within(budget, per_ue))

    @cached_property
    def key(self) -> bytes:
        """For caches: problems with equal keys have equal answers. The nodes' names do not count."""
        return digest(self)

    @property
    def aps(self) -> int:
        return self.gain.shape[0]

    @property
    def ues(self) -> int:
        return self.gain.shape[1]

    def strongest_links(self, sizes: Ints) -> Bools:
        """UE k gets sizes[k] APs, which are its strongest as far as the rules allow."""
        return self.rules.take_preferred(np.abs(self.channel.T), sizes)

    def ceiling(self) -> float:
        """A level that nothing passes: each UE alone, with every allowed AP at full power and in phase."""
        return self.demands.level((np.abs(self.gain) * self.rules.allowed).sum(axis=0) ** 2)


Network = Problem | Scenario | ArrayLike


@lru_cache(maxsize=8)
def _defaults(aps: int, ues: int) -> tuple[Floats, Bools, Bools, Demands]:
    """What a bare channel matrix comes with: 1 W an AP, no link forced, every link allowed, and equal demands."""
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
