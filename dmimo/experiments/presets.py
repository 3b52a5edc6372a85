"""What a sweep of each radio preset takes for the settings that it is not given."""

from typing import Any

PRESET_SWEEPS: dict[str, dict[str, Any]] = {
    "paper": {},
    # The book's running example. Its pairings hold through the fading.
    "cell-free": {"aps": 100, "ues": 40, "side": 1000, "hold": 32, "drops": 20},
    "office": {"side": 50},
    "factory": {"side": 120},
    "street": {"side": 300},
}
