"""Up to which size each scheme answers within a few seconds on a laptop. docs/performance.md has the timings."""


def always_prompt(aps: int, ues: int) -> bool:
    return True


def search_is_prompt(aps: int, ues: int) -> bool:
    """Proved, or with a bound that still moves within seconds."""
    return aps * ues <= 400


def approx_is_prompt(aps: int, ues: int) -> bool:
    """It solves M·K dense precoders."""
    return aps * ues <= 600
