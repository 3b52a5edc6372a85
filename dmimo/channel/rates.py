"""From SINR to spectral efficiency, and back."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ..base.arrays import Floats


@dataclass(frozen=True)
class RateMapping:
    """efficiency = scale·log2(1 + t/sinr_loss) in bit/s/Hz, zero below `min_sinr`, and at most `max_efficiency`."""

    label: str
    scale: float
    sinr_loss: float = 1.0
    min_sinr: float = 0.0
    max_efficiency: float = math.inf

    def efficiency(self, sinr: ArrayLike) -> Floats:
        sinr = np.asarray(sinr, dtype=float)
        curve = self.scale * np.log1p(sinr / self.sinr_loss) / math.log(2)
        return np.where(sinr < self.min_sinr, 0.0, np.minimum(curve, self.max_efficiency))

    def required_sinr(self, efficiency: float) -> float:
        """The least SINR that gives this positive efficiency, or infinity if none does."""
        exponent = efficiency * math.log(2) / self.scale
        if efficiency > self.max_efficiency or exponent > 700:
            return math.inf
        return max(self.sinr_loss * math.expm1(exponent), self.min_sinr)


RATE_MAPPINGS = {
    "lte": RateMapping("LTE fit", scale=0.75, sinr_loss=1.25),
    "shannon": RateMapping("Shannon", scale=1.0),
    "tr36942": RateMapping("3GPP TR 36.942", scale=0.6, min_sinr=0.1, max_efficiency=4.4),
}
