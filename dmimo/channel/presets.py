"""Radio settings that go together, as changes to the paper's."""

from typing import Any

_MID_BAND = {"carrier_hz": 3.5e9, "bandwidth_hz": 20e6, "noise_figure_db": 9, "antennas": 4, "pilots": 16}

PRESETS: dict[str, dict[str, Any]] = {
    "paper": {},
    "cell-free": {
        "environment": "cell-free",
        "bandwidth_hz": 20e6,
        "power_w": 0.2,
        "noise_figure_db": 7,
        "rate_mapping": "shannon",
        "antennas": 4,
        "pilots": 10,
    },
    # Walls are drawn, and so the office takes the formula that has none averaged in.
    "office": {**_MID_BAND, "environment": "InH", "propagation": "los", "power_w": 0.1},
    "factory": {**_MID_BAND, "environment": "InF", "propagation": "mixed", "power_w": 0.25},
    "street": {**_MID_BAND, "environment": "UMi", "propagation": "mixed", "power_w": 1},
}
