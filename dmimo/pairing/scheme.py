"""What the rest of the program knows about a scheme."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

from ..formulation.problem import Problem
from ..formulation.solution import Solution
from .sizes import Size, always_prompt

if TYPE_CHECKING:
    from .request import Request

Run = Callable[[Problem, "Request"], Solution]  # the problem's rules hold the budget


@dataclass(frozen=True)
class Scheme:
    name: str
    label: str
    summary: str
    colour: str  # apart from the others for colour-blind readers too
    run: Run
    effort: int  # comparisons run the schemes in this order; 0 is a rule that solves one precoder
    exact: bool = False
    per_ue: bool = False  # every UE gets ⌊budget/K⌋ links
    is_prompt: Callable[[Size], bool] = always_prompt
    run_at_budgets: Callable[[Problem, Sequence[int], "Request"], Iterator[tuple[int, Solution]]] | None = None
    on_request: bool = False  # it is in no default list, and is none of an exact scheme's own starts

    def bounds(self, other: "Scheme") -> bool:
        """Whether this scheme searches every pairing that the other, a quicker one, can give."""
        return self.exact and other.effort < self.effort and (other.per_ue or not self.per_ue)
