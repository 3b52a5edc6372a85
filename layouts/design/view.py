"""All that the design page shows, as JSON. It comes in parts, and a part that the browser has is not sent again."""

from collections.abc import Callable
from typing import Any

from dmimo.base.units import format_db, format_rate, rate_as_typed
from dmimo.channel.measured import MeanGains
from dmimo.figures.colours import HAND
from dmimo.network.link_quality import range_warnings, reference_snr_db

from ..charts.bars import bars_figure, scheme_summary
from ..charts.curve import curve_figure
from ..charts.frame import blank_figure
from ..charts.network_map import map_scene
from ..runtime.priority import poll_pause_ms
from ..widgets.fields import radio_texts
from . import live_design as kinds
from . import status
from .live_design import LiveDesign
from .picking import choices
from .presets import draws_to_hold, preset_of

Json = dict[str, Any]


def view(live: LiveDesign, stamps: Json, dragging: bool, wants_curve: bool) -> Json:
    """`stamps` names the parts that the browser has. During a drag, only the maps and the bars follow."""
    design = live.design
    # Read first: a job that ends while the parts are built must cause one more look.
    is_solving = any(map(live.is_coming, (kinds.SCHEMES, kinds.BESIDE, kinds.BY_HAND)))
    is_busy = live.is_running(*kinds.KINDS) or live.is_fresh_due
    curve_state = live.curve_state
    parts: dict[str, tuple[object, Callable[[], Any]]] = {
        "map": (_result_stamp(live, False), lambda: _map(live, False)),
        "beside": (_result_stamp(live, True), lambda: _map(live, True) if design.beside else None),
        "bars": (_progress(live, kinds.SCHEMES, kinds.BY_HAND, kinds.DRAFTS), lambda: _bars(live)),
    }
    if not dragging:
        parts["controls"] = (None, lambda: _controls(live))
        parts["rates"] = (_result_stamp(live, False), lambda: _ue_rates(live))
    if wants_curve and (live.curve() or live.problem is None):
        parts["curve"] = (_progress(live, kinds.SCHEMES, kinds.CURVE), lambda: _curve(live))
    fresh = {name: f"{live.revision} {stamp}" for name, (stamp, _) in parts.items()}
    return {
        "revision": live.revision,
        "stamps": fresh,
        "parts": {name: build() for name, (_, build) in parts.items() if stamps.get(name) != fresh[name]},
        "maps": [_about_map(live, beside) for beside in ([False, True] if design.beside else [False])],
        "activity": status.activity(live),
        "notes": status.notes(live),
        "curve": curve_state,
        "solving": is_solving,
        "busy": is_busy,
        "pause_ms": poll_pause_ms(live.tab),
    }


def _result_stamp(live: LiveDesign, beside: bool) -> object:
    solution = live.drawn(beside)
    return solution.sinr if solution else live.is_coming(live.kind_behind(beside))


def _progress(live: LiveDesign, *of_kinds: str) -> object:
    return [job and (id(job), job.version, job.done) for job in map(live.job, of_kinds)]


def _about_map(live: LiveDesign, beside: bool) -> Json:
    return status.summary(live, beside) | {"message": status.map_message(live, beside)}


def _map(live: LiveDesign, beside: bool) -> Json:
    solution, kind = live.drawn(beside), live.kind_behind(beside)
    has_sketch = solution is None and (kind == kinds.BY_HAND or live.is_coming(kind))
    scene = map_scene(live.design.scenario, solution, live.links(beside) if has_sketch else (), live.problem)
    if scene["picture"]:
        scene["picture"]["source"] = ""  # the browser has it
    return scene


def _bars(live: LiveDesign) -> Json:
    design = live.design
    if live.problem is None:
        return blank_figure()
    coming = design.schemes if live.is_coming(kinds.SCHEMES) else ()
    earlier_bps = {name: rate for name, rate in live.rates_bps().items() if name in coming}
    return bars_figure(design.scenario, live.solutions(), design.shown, status.missing_bars(live), earlier_bps)


def _curve(live: LiveDesign) -> Json:
    design = live.design
    if live.problem is None:
        return blank_figure()
    return curve_figure(design.scenario, live.curve(), design.budget, design.shown)


def _ue_rates(live: LiveDesign) -> list[str]:
    solution, radio = live.drawn(), live.design.scenario.radio
    return list(map(format_rate, radio.rate_bps(solution.ue_sinrs).tolist())) if solution else []


def _controls(live: LiveDesign) -> Json:
    design, scenario = live.design, live.design.scenario
    (aps, ues), snr_db = design.size, reference_snr_db(scenario)
    values: Json = {
        "aps": str(aps),
        "ues": str(ues),
        "side": f"{scenario.side:.10g}",
        "depth": f"{scenario.depth:.10g}" if scenario.depth else "",
        "preset": preset_of(scenario.radio),
        "held": scenario.hold > 1,
        "hold": str(scenario.hold),
        "max_links": str(scenario.max_links or ""),
        "active_aps": str(scenario.active_aps or ""),
        "seed": str(scenario.seed),
        "budget": str(design.budget),
        "algorithm": design.shown,
        "wanted_bps": rate_as_typed(scenario.wanted_bps) if scenario.wanted_bps else "",
        "beside": design.beside or design.shown,
        "beside_budget": str(design.second_budget),
    }
    reference = "" if snr_db is None else f"Reference SNR {format_db(10 ** (snr_db / 10))}"
    return {
        "values": values | radio_texts(scenario.radio),
        "schemes": choices(design.schemes, design.unknown_schemes),
        "budgets": design.budget_range,
        "texts": {
            "budget-note": status.budget_note(live),
            "algorithm-note": scheme_summary(design.shown),
            "reference-snr": reference,
        },
        "warnings": range_warnings(scenario),
        "placeholders": {"ap_height_m": f"{scenario.radio.geometry.ap_height_m:g}", "depth": values["side"]},
        "flags": {
            "beside": design.beside is not None,
            "empty": not aps and not ues,
            "hand-shown": HAND in (design.shown, design.beside),
            "measured": scenario.measured is not None,
            "gains": isinstance(scenario.measured, MeanGains),
            "walls": scenario.radio.environment == "A1" and scenario.radio.propagation != "los",
            "capped": any(ap.max_links or scenario.max_links for ap in scenario.aps),
            "sites": scenario.active_aps is not None,
            "holdable": draws_to_hold(scenario) > 1,
            "estimated": scenario.radio.pilots is not None,
            "constrained": bool(scenario.forced_links or scenario.forbidden_links),
        },
    }
