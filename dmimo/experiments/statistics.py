"""Estimates from a sample of drops, each with its 95% confidence interval."""

import math
from typing import NamedTuple

import numpy as np

from ..base.arrays import Floats


class Estimate(NamedTuple):
    """NaN where there are too few drops."""

    value: float
    low: float
    high: float


UNKNOWN = Estimate(math.nan, math.nan, math.nan)
_RESAMPLES = 2000


def mean(sample: Floats) -> Estimate:
    """Student's t interval."""
    return _around(float(sample.mean()), sample) if sample.size else UNKNOWN


def ratio_of_means(part: Floats, whole: Floats) -> Estimate:
    """For two values of each drop. By the delta method, r = x̄/ȳ varies as the mean of (x − r·y)/ȳ."""
    if not whole.any():
        return UNKNOWN
    ratio = float(part.mean() / whole.mean())
    return _around(ratio, (part - ratio * whole) / whole.mean())


def resampled_means(sample: Floats) -> Floats:
    """The mean over drops, the first axis, and after it the means of seeded resamples. Too few drops give none."""
    drops = len(sample)
    if drops < 2:
        return sample if drops else np.full((1, *sample.shape[1:]), np.nan)
    generator, flat = np.random.default_rng(0), sample.reshape(drops, -1)
    counts = (np.bincount(generator.integers(drops, size=drops), minlength=drops) for _ in range(_RESAMPLES))
    return np.array([flat.mean(axis=0), *(count @ flat / drops for count in counts)]).reshape(-1, *sample.shape[1:])


def bootstrap(values: Floats) -> Estimate:
    """The percentile interval, for any function of `resampled_means`."""
    low, high = np.percentile(values[1:], (2.5, 97.5)) if len(values) > 1 else (math.nan, math.nan)
    return Estimate(float(values[0]), float(low), float(high))


def _around(value: float, sample: Floats) -> Estimate:
    from scipy.special import stdtrit  # slow to load, and workers have no use for it

    if sample.size < 2:
        return Estimate(value, math.nan, math.nan)
    margin = float(stdtrit(sample.size - 1, 0.975) * np.std(sample, ddof=1)) / math.sqrt(sample.size)
    return Estimate(value, value - margin, value + margin)
