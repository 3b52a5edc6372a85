"""Everything that a report's figures rest on, as a topic and a few sentences each."""

import math
from collections import Counter

from ..base.units import counted, format_power, format_rate
from ..channel.radio import PROPAGATIONS
from ..channel.rates import RATE_MAPPINGS
from ..figures.colours import scheme_label
from ..figures.rate_data import verdict
from ..network.link_quality import range_warnings
from ..network.scenario import Scenario
from ..network.walls import MATERIALS
from ..planning.shared import is_drawn
from .findings import Findings

_LEFT_OUT = (
    "The uplink, interference from other networks, other floors, reflections around walls, users who move or come and "
    "go, protocol overhead, and the backhaul's delay. The APs are taken to be ideal and in perfect synchrony."
)


def assumptions_of(found: Findings) -> list[tuple[str, str]]:
    scenario = found.scenario
    rows = {
        "Site": _site(scenario),
        "Users": _users(scenario),
        "Channel": _channel(scenario),
        "Walls": _walls(scenario),
        "Radio": _radio(scenario),
        "Knowledge": _knowledge(scenario),
        "Rate": _rate(scenario),
        "Backhaul": _backhaul(found),
        "Links shown": _pairing(found),
        "Trials": found.method,
        "Out of range": " ".join(range_warnings(scenario)),
        "Left out": _LEFT_OUT,
    }
    return [(topic, text) for topic, text in rows.items() if text]


def _hertz(value: float) -> str:
    scale, unit = next(pair for pair in ((1e9, "GHz"), (1e6, "MHz"), (1e3, "kHz"), (1, "Hz")) if value >= pair[0])
    return f"{value / scale:.4g} {unit}"


def _site(scenario: Scenario) -> str:
    if scenario.measured is not None:
        return ""
    radio, (width, depth) = scenario.radio, scenario.extent
    wraps = " The area wraps around its edges." if radio.model.wraps else ""
    heights = f"APs are {radio.geometry.ap_height_m:g} m high, and users {radio.ue_height_m:g} m"
    return f"One level of {width:.5g} × {depth:.5g} m, with x and y from the lower left corner. {heights}.{wraps}"


def _users(scenario: Scenario) -> str:
    ues = scenario.ues
    sentences = [f"{counted(len(ues), 'user')} at fixed places, all receiving at once, each with one antenna."]
    if weights := [ue.weight for ue in ues if ue.weight != 1 and ue.guaranteed_bps is None]:
        span = " to ".join(dict.fromkeys(f"{weight:g}" for weight in (min(weights), max(weights))))
        sentences.append(f"For {len(weights)} of them the rate is weighted, by {span}.")
    if rates := [ue.guaranteed_bps for ue in ues if ue.guaranteed_bps is not None]:
        span = " to ".join(dict.fromkeys(map(format_rate, (min(rates), max(rates)))))
        sentences.append(f"For {len(rates)} of them a rate of {span} is guaranteed.")
    return " ".join(sentences)


def _channel(scenario: Scenario) -> str:
    radio = scenario.radio
    if not is_drawn(scenario):
        return "Imported, and taken as it is."
    fading = f"Fading is {'on' if radio.fading else 'off'}."
    if scenario.measured is not None:
        return f"Imported mean gains stand for path loss, shadowing and walls. {fading}"
    source = getattr(radio.model, "source", None)
    model = f"{radio.model.label}: {source} {radio.environment}" if source else radio.model.label
    counts_walls = radio.environment == "A1" and radio.propagation != "los"
    walls = f", with {counted(radio.walls, 'wall')} on each link that has no line of sight" if counts_walls else ""
    sight = f" Propagation: {PROPAGATIONS[radio.propagation].lower()}{walls}." if source else ""
    return f"{model}, at {_hertz(radio.carrier_hz)}.{sight} Shadowing is {'on' if radio.shadowing else 'off'}. {fading}"


def _walls(scenario: Scenario) -> str:
    if scenario.measured is not None:
        return ""
    if not scenario.walls:
        return "None are drawn." + (" Those in the picture have no effect." if scenario.background else "")
    carrier = scenario.radio.carrier_hz
    made = Counter((wall.material, wall.loss_at(carrier)) for wall in scenario.walls if wall.material)
    kinds = [f"{count} × {MATERIALS[name].label.lower()}, {loss:.3g} dB" for (name, loss), count in made.items()]
    if own := [wall.loss_at(carrier) for wall in scenario.walls if not wall.material]:
        span = " to ".join(dict.fromkeys(f"{loss:.3g}" for loss in (min(own), max(own))))
        kinds.append(f"{len(own)} × a set loss, {span} dB")
    return f"{'; '.join(kinds)}. A link loses that much in each wall that it crosses, and has no direct ray then."


def _radio(scenario: Scenario) -> str:
    radio = scenario.radio
    text = f"The downlink, in {_hertz(radio.bandwidth_hz)} that all users share."
    if is_drawn(scenario):
        noise_dbm = f"{10 * math.log10(radio.noise_w) + 30:.1f}".replace("-", "−")
        text += f" The noise figure is {radio.noise_figure_db:g} dB, so the noise is {noise_dbm} dBm."
    average = ", on average over the fading" if scenario.hold > 1 else ""
    return f"{text} Each AP keeps to its power limit{average}, and the APs of a user send to it in phase."


def _knowledge(scenario: Scenario) -> str:
    radio = scenario.radio
    if radio.pilots is None:
        if is_drawn(scenario):
            return "The APs know the channel perfectly, which no real network does."
        return "The APs know the imported channel, with any estimation error that came with it."
    shared = " Some users share a pilot." if radio.pilots < len(scenario.ues) else ""
    return (
        f"The APs estimate the channel (MMSE) from {counted(radio.pilots, 'pilot')} of "
        f"{format_power(radio.pilot_power_w)}, in each block of {radio.block_length:,} symbols.{shared}"
    )


def _rate(scenario: Scenario) -> str:
    radio, mapping = scenario.radio, RATE_MAPPINGS[scenario.radio.rate_mapping]
    scale = "" if mapping.scale == 1 else f"{mapping.scale:g} · "
    loss = "" if mapping.sinr_loss == 1 else f"/{mapping.sinr_loss:g}"
    text = f"{mapping.label}: {scale}log₂(1 + SINR{loss}) bit/s per Hz"
    if math.isfinite(mapping.max_efficiency):
        text += f", at most {mapping.max_efficiency:g}, and none under a SINR of {mapping.min_sinr:g}"
    else:
        text += ", with no upper limit, though real radios have one"
    text += f". The pilots take {radio.pilots / radio.block_length:.1%} off it." if radio.pilots else "."
    return text + (" The SINR is the hardening bound." if scenario.hold > 1 else "")


def _backhaul(found: Findings) -> str:
    scenario = found.scenario
    limits = [f"At most {counted(found.budget, 'link')} in all"]
    if caps := [int(cap) for cap in scenario.link_caps if cap < len(scenario.ues)]:
        span = " to ".join(dict.fromkeys(map(str, (min(caps), max(caps)))))
        limits.append(f"at most {span} on {'each AP' if len(caps) == len(scenario.aps) else f'{len(caps)} of the APs'}")
    if scenario.active_aps is not None:
        limits.append(f"at most {counted(scenario.active_aps, 'AP')} in use")
    for state, links in (("forced", scenario.forced_links), ("forbidden", scenario.forbidden_links)):
        limits += [f"{counted(len(links), 'link')} {state}"] * bool(links)
    if scenario.hold > 1:
        return f"{', '.join(limits)}. The links stay the same while the channel fades, and the precoder follows it."
    return f"{', '.join(limits)}. The links are for one instant: a backhaul that cannot follow the fading gives less."


def _pairing(found: Findings) -> str:
    scenario = found.scenario
    chooser = "by hand" if found.hand_links is not None else f"by {scheme_label(found.scheme)}"
    seed = f", on the draw of seed {scenario.seed}" if is_drawn(scenario) else ""
    return f"Chosen {chooser}{seed}: {verdict(scenario, found.scheme, found.solution)}."
