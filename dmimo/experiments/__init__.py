"""Monte-Carlo experiments: their settings, their runs and their summaries."""

from .experiment import Experiment
from .folder import load_sweep
from .running import sweep
from .scoring import score_sweep

__all__ = ["Experiment", "load_sweep", "score_sweep", "sweep"]
