"""CLUST-2: each UE takes the APs that help against the interference it causes.

A UE's home is its strongest AP. UE k takes its home, then the homes of the UEs that hear that AP best, and then its
own strongest remaining APs.
"""

import numpy as np

from ..formulation.problem import Problem
from ..formulation.solution import Solution
from .request import Request


def clust2(problem: Problem, request: Request) -> Solution:
    strength = problem.strengths
    homes = np.where(problem.rules.audible, strength, -1).argmax(axis=0)
    # Below 1 for an AP that is nobody's home, and above 1 by rank for the homes.
    preference = strength / (2 * strength.max(axis=0))
    ranks = np.arange(problem.ues, 0, -1.0)
    for ue, home in enumerate(homes):
        disturbed = np.argsort(-strength[home], kind="stable")
        np.maximum.at(preference[:, ue], homes[disturbed], ranks)
        preference[home, ue] = problem.ues + 1
    return request.precode_rule(problem, problem.rules.take_preferred(preference, problem.rules.even_sizes))
