"""The gain and the fading of every link. All matrices are (K, M)."""

from dataclasses import dataclass

import numpy as np

from ..base.arrays import Complexes, Floats, Ints
from .environments import ENVIRONMENTS
from .radio import Radio
from .variates import Stream, gaussian_field, uniform

# A link passes from NLOS to LOS over this many standard deviations of its state, so that no small move makes a jump.
LOS_TRANSITION = 0.2
# For the same reason, shadowing grows to its far value over this share of the breakpoint distance.
BREAKPOINT_TRANSITION = 0.1


@dataclass(frozen=True, eq=False)
class Links:
    """All that stays the same from one fading draw to the next."""

    gain_db: Floats  # path loss and shadowing
    los: Floats  # 1 in line of sight and 0 out of it
    rice: Floats  # direct over scattered power
    radio: Radio
    seed: int

    @classmethod
    def between(cls, ap_positions: Floats, ue_positions: Floats, radio: Radio, seed: int) -> "Links":
        place, geometry = ENVIRONMENTS[radio.environment], radio.geometry
        east, north = (ue_positions[:, None, axis] - ap_positions[None, :, axis] for axis in (0, 1))
        distance = np.hypot(east, north)

        def field(stream: Stream, scale_m: float) -> Floats:
            return gaussian_field(seed, stream, ap_positions, ue_positions, scale_m)

        los_scale_m = place.los_shadowing.decorrelation_m
        if radio.propagation == "mixed":
            los = _soft_los(place.los_probability(distance), field(Stream.LOS_STATE, los_scale_m))
        else:
            los = np.full(distance.shape, float(radio.propagation == "los"))

        gain_db, rice = np.zeros(distance.shape), np.zeros(distance.shape)
        if radio.propagation != "los":
            loss = place.nlos_loss_db(east, north, geometry)
            if radio.shadowing:
                shadowing = place.nlos_shadowing
                loss = loss + shadowing.sigma_db * field(Stream.NLOS_SHADOWING, shadowing.decorrelation_m)
            gain_db -= (1 - los) * loss
        if radio.propagation != "nlos":
            loss = place.los_loss_db(distance, geometry)
            if radio.shadowing:
                far = np.clip((distance / place.breakpoint_m(geometry) - 1) / BREAKPOINT_TRANSITION, 0, 1)
                sigma_db = (1 - far) * place.los_shadowing.sigma_db + far * place.far_sigma_db
                loss = loss + sigma_db * field(Stream.LOS_SHADOWING, los_scale_m)
            gain_db -= los * loss
            mean_db, spread_db = place.rice_db
            rice = los * 10 ** ((mean_db + spread_db * field(Stream.RICE_FACTOR, los_scale_m)) / 10)
        return cls(gain_db, los, rice, radio, seed)

    def channel(self, ap_ids: Ints, ue_ids: Ints, draw: int) -> Complexes:
        """H over the noise amplitude. A link's scatter depends only on the seed, its two ids and the draw."""
        ids = (ap_ids[None, :], ue_ids[:, None])
        amplitude = 10 ** (self.gain_db / 20) / np.sqrt(self.radio.noise_w)
        if not self.radio.fading:
            return amplitude * self._direct_path(*ids)
        power, turn = uniform(self.seed, Stream.SCATTER, draw, np.arange(2)[:, None, None], *ids)
        fading = np.sqrt(-np.log(power) / (1 + self.rice)) * np.exp(2j * np.pi * turn)
        if self.radio.propagation != "nlos":
            fading += np.sqrt(self.rice / (1 + self.rice)) * self._direct_path(*ids)
        return amplitude * fading

    def _direct_path(self, ap_ids: Ints, ue_ids: Ints) -> Complexes:
        # The true phase turns once per wavelength, far finer than any position is known, so it is drawn.
        return np.exp(2j * np.pi * uniform(self.seed, Stream.DIRECT_PHASE, ap_ids, ue_ids))


def _soft_los(probability: Floats, state: Floats) -> Floats:
    """1 where the standard normal `state` is under its `probability` quantile, 0 above, and a short ramp between."""
    from scipy.special import ndtri  # slow to import, and only mixed propagation needs it

    return np.clip(0.5 + (ndtri(probability) - state) / LOS_TRANSITION, 0, 1)
