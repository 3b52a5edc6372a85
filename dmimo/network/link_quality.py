"""How strong a scenario's links are, and whether the channel model can be trusted for them."""

import numpy as np

from ..base.arrays import Floats
from ..channel.measured import MeasuredChannel
from .scenario import Scenario, checked_scenario


def reference_snr_db(scenario: Scenario) -> float | None:
    """Say in one number how strong a scenario's links are.

    Args:
        scenario: The network. A measured channel counts as it is, without its zeros.

    Returns:
        The mean over all links, in dB, of (P/K)·gain/noise, with shadowing and without fading. None if there is no
        link.

    Raises:
        InputError: If `scenario` is not a `Scenario`.

    Example:
        >>> import dmimo
        >>> round(dmimo.reference_snr_db(dmimo.Scenario.random(aps=4, ues=3, seed=1)), 1)
        19.3
    """
    checked_scenario(scenario)
    if not scenario.aps or not scenario.ues:
        return None
    snr_db = mean_snr_db(scenario) + 10 * np.log10(scenario.powers / len(scenario.ues))
    heard = snr_db[np.isfinite(snr_db)]
    return float(heard.mean()) if heard.size else None


def mean_snr_db(scenario: Scenario) -> Floats:
    """(K, M) at 1 W, on one antenna."""
    if isinstance(scenario.measured, MeasuredChannel):
        return scenario.measured.gain_db
    return scenario._links().gain_db - 10 * np.log10(scenario.radio.noise_w)


def range_warnings(scenario: Scenario) -> list[str]:
    """Find the ways in which a scenario lies outside what its channel model specifies.

    Args:
        scenario: The network.

    Returns:
        A sentence each for a carrier outside the model's range, for links that are too short and for links that are
        too long. The list is empty if there is none of these, or if the channel is measured.

    Raises:
        InputError: If `scenario` is not a `Scenario`.

    Example:
        >>> import dmimo
        >>> dmimo.range_warnings(dmimo.Scenario(radio=dmimo.Radio(carrier_hz=28e9)))
        ['WINNER II covers 2 to 6 GHz, so the path loss at 28 GHz is extrapolated.']
    """
    return scenario._links().range_warnings() if checked_scenario(scenario).measured is None else []
