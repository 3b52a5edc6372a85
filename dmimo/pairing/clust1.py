"""CLUST-1: each UE takes its n strongest APs."""

from ..formulation.problem import Problem
from ..formulation.solution import Solution
from .request import Request


def clust1(problem: Problem, request: Request) -> Solution:
    return request.precode_rule(problem, problem.strongest_links(problem.rules.even_sizes))
