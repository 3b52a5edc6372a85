"""CLUST-1: each UE takes its n strongest APs."""

from ..formulation.problem import Problem
from ..formulation.solution import Solution
from .ranking import strongest_links
from .request import Request


def clust1(problem: Problem, budget: int, request: Request) -> Solution:
    return request.precode_rule(problem, strongest_links(problem, problem.links_per_ue(budget)))
