"""A table of mean gains, and how to tell that a matrix of amplitudes is probably one."""

import math

import numpy as np

from ...base.errors import InputError
from ...base.units import counted
from ...channel.measured import MeanGains
from ...channel.radio import Radio
from ..imported import Doubt, option

GAINS = {
    "db": "Mean path gains in dB, such as −72",
    "loss-db": "Mean path losses in dB, such as 72",
    "snr-db": "Mean SNRs at 1 W, in dB",
    "linear": "Mean power gains, such as 6e-8",
}
_LEAST_LOSS_DB, _MOST_LOSS_DB = 20, 250  # between which the usual link of any network lies


def mean_gains(values: np.ndarray, kind: str, radio: Radio) -> tuple[MeanGains, list[str]]:
    """From (K, M) values, in which NaN is a link that is not heard."""
    if np.nan_to_num(values.imag).any():
        raise InputError(f"The values are complex, so they are no mean gains. Give no kind of gains {option('gains')}.")
    given = values.real
    with np.errstate(all="ignore"):
        noise_db = 10 * math.log10(radio.noise_w)
        gain_db = {"db": given, "loss-db": -given, "snr-db": given + noise_db, "linear": 10 * np.log10(given)}[kind]
    if (wrong := ~np.isnan(given) & ~(gain_db < 0)).any():
        ue, ap = np.argwhere(wrong)[0]
        raise InputError(
            f"As {kind}, the {given[ue, ap]:g} of UE {ue + 1} and AP {ap + 1} is no path's gain. Check the kind of "
            f"gains {option('gains')}, and leave a missing link empty or NaN."
        )
    gain_db = np.where(np.isnan(given), -math.inf, gain_db)
    unheard = int(np.isinf(gain_db).sum())
    return MeanGains(gain_db), [f"The table has no gain for {counted(unheard, 'link')}."] if unheard else []


def refuse_decibels(values: np.ndarray) -> None:
    """As amplitudes, the weakest links would be the strongest."""
    given = values.real[np.isfinite(values) & (values != 0)]
    if given.size and not values.imag.any() and given.max() < 0 and _are_losses(-given):
        raise InputError(
            f"The values run from {given.max():.4g} to {given.min():.4g}, so they look like gains in dB, and not like "
            f"amplitudes. Import them as mean gains of the kind db {option('gains')}. If they are amplitudes, give "
            f"the layout plain {option('layout')}."
        )


def real_matrix_notes(values: np.ndarray) -> list[str]:
    if values.imag.any():
        return []
    given = values.real[values != 0]
    note = f"The matrix is real, and was read as amplitudes. If it holds powers or dB, say so {option('gains')}."
    return [Doubt(note) if given.size and _are_losses(given) else note]


def _are_losses(values: np.ndarray) -> bool:
    return bool(_LEAST_LOSS_DB < np.sort(values)[len(values) // 2] < _MOST_LOSS_DB)
