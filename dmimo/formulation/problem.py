"""The checked input of a solve."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike

from ..base.arrays import Bools, Complexes, Floats, Ints, checked_array, read_only
from ..base.errors import InputError, checked_integer
from ..base.limits import MAX_LINK_AMPLITUDE, MIN_LINK_AMPLITUDE
from ..channel.measured import checked_channel
from ..network.scenario import Scenario
from .demands import Demands


@dataclass(frozen=True, eq=False)
class Problem:
    channel: Complexes  # (K, M), divided by the noise amplitude
    power: Floats  # (M,) watts
    gain: Complexes  # (M, K): the channel's transpose times √power, so that every AP's limit is 1
    forced: Bools  # (M, K)
    allowed: Bools  # (M, K): not forbidden
    audible: Bools  # (M, K): allowed, and the UE hears the AP
    demands: Demands
    scenario: Scenario | None = None

    @classmethod
    def of(cls, network: "Network", power: ArrayLike | None = None) -> "Problem":
        if isinstance(network, Problem | Scenario) and power is not None:
            raise InputError("A scenario carries its own power. Set it there, or pass scenario.channel() with power.")
        if isinstance(network, Problem):
            return network
        if isinstance(network, Scenario):
            if not network.aps or not network.ues:
                raise InputError(f"The scenario has no {'UE' if network.aps else 'AP'}. Add at least one.")
            scenario, channel, watts = network, network.channel(), network.powers
            forced, allowed, demands = network.forced, ~network.forbidden, Demands.of(network)
        else:
            scenario, channel = None, checked_channel(network)
            watts, forced, allowed, demands = _defaults(*channel.shape[::-1])
            watts = watts if power is None else _checked_power(power, len(watts))
        gain = np.multiply(channel.T, np.sqrt(watts)[:, None], order="C")
        amplitude = np.abs(gain)
        audible = allowed & (amplitude >= MIN_LINK_AMPLITUDE)
        problem = cls(channel, watts, gain, forced, allowed, audible, demands, scenario)
        problem._check_links(amplitude)
        return problem

    @property
    def aps(self) -> int:
        return self.gain.shape[0]

    @property
    def ues(self) -> int:
        return self.gain.shape[1]

    @property
    def min_sizes(self) -> Ints:
        """The fewest links of each UE: its forced ones, and one more if it hears none of those."""
        return self.forced.sum(axis=0) + ~(self.forced & self.audible).any(axis=0)

    @property
    def min_budget(self) -> int:
        return int(self.min_sizes.sum())

    @property
    def max_budget(self) -> int:
        return int(self.allowed.sum())

    def ap_name(self, ap: int) -> str:
        return self.scenario.ap_names[ap] if self.scenario else f"AP {ap} (zero-based)"

    def ue_name(self, ue: int) -> str:
        return self.scenario.ue_names[ue] if self.scenario else f"UE {ue} (zero-based)"

    def checked_budget(self, budget: object) -> int:
        links = checked_integer("The budget", budget)
        if links < self.ues:
            raise InputError(f"A budget of {links} is below K = {self.ues}: every UE needs a link. Raise the budget.")
        if links < self.min_budget:
            raise InputError(
                f"A budget of {links} conflicts with the forced links {self._forced_names(self.min_sizes > 1)}: with a "
                f"link for every other UE they need {self.min_budget}. Raise the budget or free a link."
            )
        return links

    def links_per_ue(self, budget: int) -> Ints:
        """n = ⌊budget/K⌋ for each UE, or all its allowed links if those are fewer."""
        share = min(budget // self.ues, self.aps)
        crowded = self.min_sizes > share
        if crowded.any():
            raise InputError(
                f"The forced links {self._forced_names(crowded)} conflict with a per-UE share of {share}. "
                f"Raise the budget to {self.min_sizes.max() * self.ues} or free a link."
            )
        return np.minimum(self.allowed.sum(axis=0), share)

    def checked_pairing(self, pairing: ArrayLike) -> Bools:
        links = checked_array("The pairing", pairing, "biuf")
        if links.shape != self.gain.shape:
            raise InputError(
                f"The pairing has shape {links.shape}, but must be (M, K) = {self.gain.shape}: a row for each AP."
            )
        if links.dtype != bool and not ((links == 0) | (links == 1)).all():
            raise InputError("The pairing must hold only 0 and 1, or False and True.")
        links = links.astype(bool, order="C")
        broken = np.where(links, ~self.allowed, self.forced)
        if np.count_nonzero(broken):
            ap, ue = np.argwhere(broken)[0]
            fault = "uses the forbidden" if links[ap, ue] else "lacks the forced"
            raise InputError(f"The pairing {fault} link {self._link_name(ap, ue)}. Change it, or free that link.")
        served = (links & self.audible).any(axis=0)
        if np.count_nonzero(served) < self.ues:
            raise InputError(f"The pairing gives {self.ue_name(int(served.argmin()))} no AP that it hears. Add a link.")
        return links

    def admits(self, pairing: Bools, budget: int, most_links: Ints) -> bool:
        """Whether the pairing is legal, within the budget, and within each UE's number of links."""
        try:
            self.checked_pairing(pairing)
        except InputError:
            return False
        return bool(pairing.sum() <= budget and (pairing.sum(axis=0) <= most_links).all())

    def ceiling(self) -> float:
        """A level that nothing passes: each UE alone, with every allowed AP at full power and in phase."""
        return self.demands.level((np.abs(self.gain) * self.allowed).sum(axis=0) ** 2)

    def _link_name(self, ap: int, ue: int) -> str:
        return f"{self.ap_name(ap)} – {self.ue_name(ue)}"

    def _forced_names(self, of_ues: Bools) -> str:
        links = np.argwhere(self.forced & of_ues)
        more = f" and {len(links) - 6} more" if len(links) > 6 else ""
        return ", ".join(self._link_name(ap, ue) for ap, ue in links[:6]) + more

    def _check_links(self, amplitude: Floats) -> None:
        if np.count_nonzero(amplitude > MAX_LINK_AMPLITUDE):
            ap, ue = divmod(int(amplitude.argmax()), self.ues)
            raise InputError(
                f"The link {self._link_name(ap, ue)} is more than 200 dB above the noise, which is the "
                "limit. Check the units of the channel and the power."
            )
        served = self.audible.any(axis=0)
        if np.count_nonzero(served) < self.ues:
            ue = int(served.argmin())
            if amplitude[:, ue].max() >= MIN_LINK_AMPLITUDE:
                raise InputError(f"Every link to an AP that {self.ue_name(ue)} hears is forbidden. Free one of them.")
            raise InputError(
                f"{self.ue_name(ue)} hears no AP: all its links are zero or 200 dB below the noise. "
                "Remove it, or check that the channel is divided by the noise amplitude."
            )


Network = Problem | Scenario | ArrayLike


@lru_cache(maxsize=8)
def _defaults(aps: int, ues: int) -> tuple[Floats, Bools, Bools, Demands]:
    """What a bare channel matrix comes with: 1 W an AP, no link forced, every link allowed, and equal demands."""
    none = np.zeros((aps, ues), bool)
    return read_only(np.ones(aps)), read_only(none), read_only(~none), Demands.equal(ues)


def _checked_power(power: ArrayLike, aps: int) -> Floats:
    watts = checked_array("The power", power, "iuf")
    if watts.shape not in ((), (aps,)):
        raise InputError(f"The power has shape {watts.shape}. Give one value in watts, or one for each of {aps} APs.")
    if not (np.isfinite(watts) & (watts > 0)).all():
        raise InputError("The power must be positive and finite, in watts. Remove an AP that does not transmit.")
    return np.full(aps, watts, dtype=float)
