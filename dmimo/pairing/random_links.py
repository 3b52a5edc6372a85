"""RANDOM: each UE takes n APs, uniformly, from the seed."""

import numpy as np

from ..formulation.problem import Problem
from ..formulation.solution import Solution
from .request import Request


def random_links(problem: Problem, request: Request) -> Solution:
    # Only NumPy's raw streams are stable across its releases. One row per UE, so adding a UE leaves the others' draws.
    draws = np.random.PCG64(request.seed).random_raw((problem.ues, problem.aps)).T.astype(float)
    return request.precode_rule(problem, problem.rules.take_preferred(draws, problem.rules.even_sizes))
