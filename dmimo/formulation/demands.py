"""What each UE must get, as a function of one number: the level that a solve maximises.

The level is the SINR of a UE of weight 1. A UE of weight w needs w times that UE's rate, and a guaranteed UE needs its
own fixed SINR. Every target grows with the level, so one search serves all three cases.
"""

import math
from dataclasses import dataclass

import numpy as np

from ..base.arrays import Floats
from ..base.errors import InputError
from ..channel.rates import RATE_MAPPINGS
from ..network.scenario import Scenario

# Below this level the guarantees shrink too. A solve that cannot meet them then still comes as close as it can.
_SHORTFALL_LEVEL = 1e-9
_MAX_EXPONENT = 100.0


def has_equal_demands(scenario: Scenario) -> bool:
    return all(ue.weight == 1 and ue.guaranteed_bps is None for ue in scenario.ues)


@dataclass(frozen=True, eq=False)
class Demands:
    weights: Floats  # (K,)
    guaranteed: Floats  # (K,) SINR, 0 where the UE follows the common rate
    sinr_loss: float = 1.0  # the rate is proportional to log(1 + SINR/sinr_loss)
    is_equal: bool = False  # every target is the level itself

    @classmethod
    def equal(cls, ues: int) -> "Demands":
        return cls(np.ones(ues), np.zeros(ues), is_equal=True)

    @classmethod
    def of(cls, scenario: Scenario) -> "Demands":
        if has_equal_demands(scenario):
            return cls.equal(len(scenario.ues))
        mapping = RATE_MAPPINGS[scenario.radio.rate_mapping]
        guaranteed = np.zeros(len(scenario.ues))
        for k, (ue, name) in enumerate(zip(scenario.ues, scenario.ue_names, strict=True)):
            if ue.guaranteed_bps is not None:
                guaranteed[k] = scenario.radio.required_sinr(ue.guaranteed_bps)
                if guaranteed[k] > math.exp(_MAX_EXPONENT):
                    efficiency = ue.guaranteed_bps / scenario.radio.bandwidth_hz
                    raise InputError(
                        f"The guaranteed rate of {name} is {efficiency:.3g} bit/s/Hz, which the {mapping.label} "
                        "mapping gives at no real SINR. Lower the guarantee or widen the bandwidth."
                    )
        return cls(np.array([ue.weight for ue in scenario.ues], dtype=float), guaranteed, mapping.sinr_loss)

    @property
    def is_proportional(self) -> bool:
        """Whether all targets are fixed multiples of the level. With every UE guaranteed, they grow together."""
        return self.is_equal or bool(self.guaranteed.all())

    def targets(self, level: float) -> Floats:
        """Each UE's SINR target at this level."""
        if self.is_equal:
            return self.weights * level
        if self.guaranteed.all():
            return self.guaranteed * (level / self.guaranteed.min())
        if level < _SHORTFALL_LEVEL:
            return self.targets(_SHORTFALL_LEVEL) * (level / _SHORTFALL_LEVEL)
        exponents = np.minimum(self.weights * math.log1p(level / self.sinr_loss), _MAX_EXPONENT)
        return np.where(self.guaranteed > 0, self.guaranteed, self.sinr_loss * np.expm1(exponents))

    def level(self, sinrs: Floats) -> float:
        """The highest level whose targets these SINRs all reach."""
        if self.is_equal:
            return float(sinrs[sinrs.argmin()])
        if self.guaranteed.all():
            return float((sinrs / self.targets(1.0)).min())
        share = float((sinrs / self.targets(_SHORTFALL_LEVEL)).min())
        if share < 1:
            return _SHORTFALL_LEVEL * share
        exponent = (np.log1p(sinrs / self.sinr_loss) / self.weights)[self.guaranteed == 0].min()
        return self.sinr_loss * math.expm1(min(exponent, _MAX_EXPONENT))

    def shortfall_db(self, sinrs: Floats) -> float:
        """How far the worst guaranteed UE is below its SINR."""
        if self.is_equal:
            return 0.0
        return 10 * math.log10(max(float((self.guaranteed / np.maximum(sinrs, 1e-200)).max()), 1.0))
