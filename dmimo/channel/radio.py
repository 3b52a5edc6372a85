"""The radio settings of a scenario."""

from dataclasses import KW_ONLY, dataclass
from typing import Any, overload

from ..base.arrays import Floats
from ..base.errors import InputError, checked_choice, checked_integer, checked_number, checked_switch, shown
from ..base.frozen import replaced, set_fields
from ..base.limits import MAX_ANTENNAS, MAX_POWER_W, MIN_POWER_W
from .models import ENVIRONMENTS
from .models.model import ChannelModel, Geometry
from .presets import PRESETS
from .rates import RATE_MAPPINGS

PROPAGATIONS = {"nlos": "No line of sight", "los": "Line of sight", "mixed": "Mixed, by distance"}
THERMAL_NOISE_DBM_PER_HZ = -174.0


@dataclass(frozen=True)
class Radio:
    """The radio settings: the channel model, the resource unit, arrays and pilots, and how a SINR turns into a rate.

    Args:
        environment: The channel model. WINNER II has "A1" (indoor office), "B1" (urban micro-cell), "C1" (suburban),
            "C2" (urban macro-cell) and "D1" (rural). TR 38.901 has "InH" (office), "InF" (factory) and "UMi" (street).
            "cell-free" is the model of the cell-free book.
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
        antennas: The number of antennas of every AP that has no number of its own.
        pilots: The number of orthogonal pilots from which the APs estimate the channel. None means that they know it.
        pilot_power_w: The power with which a UE sends its pilot.
        block_length: The number of symbols in a coherence block, of which the pilots take their share.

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
    _: KW_ONLY
    antennas: int = 1
    pilots: int | None = None
    pilot_power_w: float = 0.1
    block_length: int = 200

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
            "antennas": checked_integer("The number of antennas", self.antennas, 1, MAX_ANTENNAS),
            "pilot_power_w": checked_number("The pilot power", self.pilot_power_w, MIN_POWER_W, MAX_POWER_W, "W"),
            "block_length": checked_integer("The block length", self.block_length, 2, 100_000),
        }
        if self.pilots is not None:
            name = f"The number of pilots in a block of {numbers['block_length']} symbols"
            numbers["pilots"] = checked_integer(name, self.pilots, 1, numbers["block_length"] - 1)
        if self.ap_height_m is not None:
            numbers["ap_height_m"] = checked_number("The AP height", self.ap_height_m, 0.1, 200, "m")
        set_fields(self, **numbers)
        self.model.check(self)

    @classmethod
    def preset(cls, name: str, **overrides: Any) -> "Radio":
        """The settings of "paper", "cell-free", "office", "factory" or "street".

        Args:
            name: The preset.
            **overrides: Any arguments of `Radio`.

        Returns:
            Those settings, with `overrides` in place of the preset's own.

        Raises:
            InputError: If the preset or a setting is unknown, or a value is out of range.

        Example:
            >>> import dmimo
            >>> radio = dmimo.Radio.preset("cell-free", pilots=4)
            >>> radio.antennas, radio.pilots, radio.power_w
            (4, 4, 0.2)
        """
        return replaced(cls(**PRESETS[checked_choice("The preset", name, PRESETS)]), overrides)

    @property
    def model(self) -> ChannelModel:
        return ENVIRONMENTS[self.environment]

    @property
    def geometry(self) -> Geometry:
        ap_height_m = self.ap_height_m or self.model.ap_height_m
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
        rate = self._data_hz * RATE_MAPPINGS[self.rate_mapping].efficiency(sinr)
        return rate if rate.ndim else float(rate)

    def required_sinr(self, rate_bps: float) -> float:
        """Turn a rate into the SINR that it needs: the inverse of `rate_bps`.

        Args:
            rate_bps: A UE's rate.

        Returns:
            The least linear SINR that gives this rate, or infinity if none does.

        Raises:
            InputError: If the rate is not a number from 0 up.

        Example:
            >>> import dmimo
            >>> round(dmimo.Radio(bandwidth_hz=1e6, rate_mapping="shannon", pilots=100).required_sinr(1e6), 9)
            3.0
        """
        if checked_number("The rate", rate_bps, 0, unit="bit/s") == 0:
            return 0.0
        return RATE_MAPPINGS[self.rate_mapping].required_sinr(rate_bps / self._data_hz)

    @property
    def _data_hz(self) -> float:
        """The bandwidth, less the pilots' share of each block."""
        return self.bandwidth_hz * (1 - (self.pilots or 0) / self.block_length)


def checked_radio(radio: object) -> Radio:
    if not isinstance(radio, Radio):
        raise InputError(f"The radio settings must be a dmimo.Radio, not {shown(radio)}.")
    return radio
