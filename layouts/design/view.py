"""All that the design page shows, as JSON. It comes in parts, and a part that the browser has is not sent again."""

from collections.abc import Callable
from typing import Any

from dmimo.base.units import format_db, format_rate, rate_as_typed
from dmimo.figures.colours import HAND
from dmimo.network.link_quality import range_warnings, reference_snr_db

from ..charts.bars import bars_figure, scheme_summary
from ..charts.curve import curve_figure
from ..charts.frame import blank_figure
from ..charts.network_map import map_figure
from ..runtime.priority import poll_pause_ms
from ..widgets.fields import radio_texts
from . import bench as kinds
from . import status
from .bench import Bench

Json = dict[str, Any]


def view(bench: Bench, stamps: Json, dragging: bool, wants_curve: bool) -> Json:
    """`stamps` names the parts that the browser has. During a drag, only the maps and the bars follow."""
    design = bench.design
    # Read first: a job that ends while the parts are built must cause one more look.
    is_solving = bench.is_running(kinds.SCHEMES, kinds.BESIDE, kinds.BY_HAND)
    is_busy = bench.is_running(*kinds.KINDS)
    curve_state = bench.curve_state
    parts: dict[str, tuple[object, Callable[[], Any]]] = {
        "map": (_level(bench, False), lambda: _map(bench, False)),
        "beside": (_level(bench, True), lambda: _map(bench, True) if design.beside else None),
        "bars": (_progress(bench, kinds.SCHEMES, kinds.BY_HAND), lambda: _bars(bench)),
    }
    if not dragging:
        parts["controls"] = (None, lambda: _controls(bench))
        parts["rates"] = (_level(bench, False), lambda: _ue_rates(bench))
    if wants_curve and (bench.curve() or bench.problem is None):
        parts["curve"] = (_progress(bench, kinds.SCHEMES, kinds.CURVE), lambda: _curve(bench))
    fresh = {name: f"{bench.revision} {stamp}" for name, (stamp, _) in parts.items()}
    return {
        "revision": bench.revision,
        "stamps": fresh,
        "parts": {name: build() for name, (_, build) in parts.items() if stamps.get(name) != fresh[name]},
        "maps": [_about_map(bench, beside) for beside in ([False, True] if design.beside else [False])],
        "activity": status.activity(bench),
        "notes": status.notes(bench),
        "curve": curve_state,
        "solving": is_solving,
        "busy": is_busy,
        "pause_ms": poll_pause_ms(bench.tab),
    }


def _level(bench: Bench, beside: bool) -> object:
    solution = bench.solution(beside)
    return solution.sinr if solution else bench.is_running(bench.kind_behind(beside))


def _progress(bench: Bench, *of_kinds: str) -> object:
    return [job and (id(job), job.version, job.done) for job in map(bench.job, of_kinds)]


def _about_map(bench: Bench, beside: bool) -> Json:
    return status.summary(bench, beside) | {"message": status.map_message(bench, beside)}


def _map(bench: Bench, beside: bool) -> Json:
    solution, kind = bench.solution(beside), bench.kind_behind(beside)
    has_sketch = solution is None and (kind == kinds.BY_HAND or bench.is_running(kind))
    figure = map_figure(bench.design.scenario, solution, bench.links(beside) if has_sketch else ())
    for image in figure["layout"]["images"]:
        image["source"] = None  # the browser has the picture
    return figure


def _bars(bench: Bench) -> Json:
    design = bench.design
    if bench.problem is None:
        return blank_figure()
    coming = design.schemes if bench.is_running(kinds.SCHEMES) else ()
    earlier_bps = {name: rate for name, rate in bench.earlier_bps.items() if name in coming}
    return bars_figure(design.scenario, bench.solutions(), design.shown, status.missing_bars(bench), earlier_bps)


def _curve(bench: Bench) -> Json:
    design = bench.design
    if bench.problem is None:
        return blank_figure()
    return curve_figure(design.scenario, bench.curve(), design.budget, design.shown)


def _ue_rates(bench: Bench) -> list[str]:
    solution, radio = bench.solution(), bench.design.scenario.radio
    return list(map(format_rate, radio.rate_bps(solution.ue_sinrs).tolist())) if solution else []


def _controls(bench: Bench) -> Json:
    design, scenario = bench.design, bench.design.scenario
    (aps, ues), snr_db = design.size, reference_snr_db(scenario)
    values = {
        "aps": str(aps),
        "ues": str(ues),
        "side": f"{scenario.side:.10g}",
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
        "budgets": design.budget_range,
        "texts": {
            "budget-note": status.budget_note(bench),
            "algorithm-note": scheme_summary(design.shown),
            "reference-snr": reference,
        },
        "warnings": range_warnings(scenario),
        "ap_height": f"{scenario.radio.geometry.ap_height_m:g}",
        "flags": {
            "beside": design.beside is not None,
            "empty": not aps and not ues,
            "hand-shown": HAND in (design.shown, design.beside),
            "measured": scenario.measured is not None,
            "walls": scenario.radio.environment == "A1" and scenario.radio.propagation != "los",
            "constrained": bool(scenario.forced_links or scenario.forbidden_links),
        },
    }
