import math

import numpy as np
import pytest
from scipy import stats

from dmimo.experiments.statistics import bootstrap, mean, ratio_of_means, resampled_means


def test_the_mean_has_students_interval():
    sample = np.random.default_rng(1).gamma(2, size=7)
    assert mean(sample) == pytest.approx((sample.mean(), *stats.ttest_1samp(sample, 0).confidence_interval(0.95)))


def test_the_interval_of_a_share_covers_the_truth_95_times_in_100():
    generator, covered = np.random.default_rng(2), 0
    for _ in range(2000):
        whole = generator.gamma(4, size=100)
        share = ratio_of_means(whole * generator.uniform(0.4, 1.0, size=100), whole)
        covered += share.low <= 0.7 <= share.high
    assert 1860 <= covered <= 1935


def test_the_bootstrap_agrees_with_scipys():
    sample = np.random.default_rng(3).gamma(3, size=(80, 2))
    means = resampled_means(sample)
    peer = stats.bootstrap(
        sample.T, lambda x, y, axis: x.mean(axis) / y.mean(axis), paired=True, method="percentile", random_state=4
    )
    assert bootstrap(means[:, 0] / means[:, 1])[1:] == pytest.approx(peer.confidence_interval, rel=0.02)


def test_too_few_drops_give_no_interval():
    one = np.array([2.0])
    for estimate in (mean(one), ratio_of_means(2 * one, one), bootstrap(resampled_means(one))):
        assert estimate.value == 2 and math.isnan(estimate.low)
    for estimate in (mean(one[:0]), ratio_of_means(one, 0 * one), bootstrap(resampled_means(one[:0]))):
        assert math.isnan(estimate.value)
