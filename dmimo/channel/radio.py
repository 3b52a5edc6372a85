"""The radio settings of a scenario."""

from dataclasses import dataclass
from typing import overload

from ..base.arrays import Floats
from ..base.errors import InputError, checked_choice, checked_integer, checked_number, checked_switch, shown
from ..base.frozen import set_fields
from ..base.limits import MAX_POWER_W, MIN_POWER_W
from .environments import ENVIRONMENTS, Geometry
from .rates import RATE_MAPPINGS

PROPAGATIONS = {"nlos": "No line of sight", "los": "Line of sight", "mixed": "Mixed, by distance"}
THERMAL_NOISE_DBM_PER_HZ = -174.0


@dataclass(frozen=True)
class Radio:
    """The radio settings: the WINNER II environment, the resource unit, and how a SINR turns into a rate.

    Args:
        environment: "A1" (indoor office), "B1" (urban micro-cell), "C1" (suburban), "C2" (urban macro-cell) or
            "D1" (rural).
        propagation: "nlos" or "los" for every link, or "mixed", in which line of sight grows rarer with distance.
        carrier_hz: The carrier frequency.
        bandwidth_hz: The width of the resource unit, which sets the noise and scales the rates.
        power_w: The power limit of every AP that has none of its own.
        ap_height_m: The height of the APs. None means the environment's usual height.
        ue_height_m: The height of the UEs.
        noise_figure_db: The UEs' noise figure.
        shadowing: Whether links have log-normal shadowing.
        fading: Whether links have Rayleigh or Rice fading.
        rate_mapping: "lte", "shannon" or "tr36942".
        walls: The number of walls that a link crosses. It counts only in A1 without line of sight.

    Raises:
        InputError: If a setting is unknown or outside its range.

    Example:
        >>> import dmimo
        >>> street = dmimo.Radio("B1", "mixed", carrier_hz=3.5e9, power_w=0.2)
        >>> dmimo.Scenario.random(aps=2, ues=2, radio=street).powers.tolist()
        [0.2, 0.2]
    """

    environment: str = "C2"
    propagation: str = "nlos"
    carrier_hz: float = 2e9
    bandwidth_hz: float = 200e3
    power_w: float = 1.0
    ap_height_m: float | None = None
    ue_height_m: float = 1.5
    noise_figure_db: float = 0.0
    shadowing: bool = True
    fading: bool = True
    rate_mapping: str = "lte"
    walls: int = 1

    def __post_init__(self) -> None:
        checked_choice("The environment", self.environment, ENVIRONMENTS)
        checked_choice("The propagation", self.propagation, PROPAGATIONS)
        checked_choice("The rate mapping", self.rate_mapping, RATE_MAPPINGS)
        checked_switch("Shadowing", self.shadowing)
        checked_switch("Fading", self.fading)
        numbers = {
            "carrier_hz": checked_number("The carrier frequency", self.carrier_hz, 1e8, 1e11, "Hz"),
            "bandwidth_hz": checked_number("The bandwidth", self.bandwidth_hz, 1e2, 1e9, "Hz"),
            "power_w": checked_number("The power per AP", self.power_w, MIN_POWER_W, MAX_POWER_W, "W"),
            "ue_height_m": checked_number("The UE height", self.ue_height_m, 0.1, 100, "m"),
            "noise_figure_db": checked_number("The noise figure", self.noise_figure_db, 0, 50, "dB"),
            "walls": checked_integer("The number of walls", self.walls, 1, 20),
        }
        if self.ap_height_m is not None:
            numbers["ap_height_m"] = checked_number("The AP height", self.ap_height_m, 0.1, 200, "m")
        set_fields(self, **numbers)
        clutter_m = ENVIRONMENTS[self.environment].clutter_m
        if min(self.geometry.ap_height_m, self.ue_height_m) <= clutter_m:
            raise InputError(f"In {self.environment}, APs and UEs must be higher than {clutter_m:g} m. Raise them.")

    @property
    def geometry(self) -> Geometry:
        ap_height_m = self.ap_height_m or ENVIRONMENTS[self.environment].ap_height_m
        return Geometry(self.carrier_hz, ap_height_m, self.ue_height_m, self.walls)

    @property
    def noise_w(self) -> float:
        return self.bandwidth_hz * 10 ** ((THERMAL_NOISE_DBM_PER_HZ - 30 + self.noise_figure_db) / 10)

    @overload
    def rate_bps(self, sinr: float) -> float: ...

    @overload
    def rate_bps(self, sinr: Floats) -> Floats: ...

    def rate_bps(self, sinr: float | Floats) -> float | Floats:
        """Turn a SINR into a rate, with this bandwidth and rate mapping.

        Args:
            sinr: A linear SINR, or an array of them.

        Returns:
            The rate in bit/s: a float for one SINR, and an array of the same shape for an array.

        Example:
            >>> import dmimo
            >>> round(dmimo.Radio(bandwidth_hz=1e6, rate_mapping="shannon").rate_bps(3))
            2000000
        """
        rate = self.bandwidth_hz * RATE_MAPPINGS[self.rate_mapping].efficiency(sinr)
        return rate if rate.ndim else float(rate)


def checked_radio(radio: object) -> Radio:
    if not isinstance(radio, Radio):
        raise InputError(f"The radio settings must be a dmimo.Radio, not {shown(radio)}.")
    return radio
