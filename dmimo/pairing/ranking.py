"""From each UE's order of preference among the APs to a legal pairing."""

import numpy as np

from ..base.arrays import Bools, Floats, Ints
from ..formulation.problem import Problem


def take_preferred(problem: Problem, preference: Floats, sizes: Ints) -> Bools:
    """UE k gets sizes[k] APs: its forced ones, one that it hears, then those it prefers. Ties go by index."""
    preference = np.where(problem.forced, np.inf, np.where(problem.allowed, preference, -np.inf))
    ues = np.arange(problem.ues)
    preference[np.where(problem.audible, preference, -np.inf).argmax(axis=0), ues] = np.inf
    pairing = np.empty(preference.shape, bool)
    pairing[np.argsort(-preference, axis=0, kind="stable"), ues] = np.arange(problem.aps)[:, None] < sizes
    return pairing


def strongest_links(problem: Problem, sizes: Ints) -> Bools:
    return take_preferred(problem, np.abs(problem.channel.T), sizes)
