"""From a file to a channel in our units. Nothing is ever unpickled."""

import math
from collections.abc import Collection
from contextlib import suppress
from dataclasses import replace

import numpy as np

from ...base.errors import InputError
from ...base.units import counted
from ...channel.known import Channel, check_channel_size
from ...channel.measured import Measured, MeasuredChannel
from ...channel.radio import Radio
from ..arrays.stored import shape_text
from ..channel_entry import storable_draws
from ..imported import Doubt, option
from ..matrix_files import Source, opened
from .axes import INDEX, Axes
from .book import book_bytes, book_channel, book_radio
from .gains import mean_gains, real_matrix_notes, refuse_decibels
from .layouts import Found, found_in, usual_names
from .options import BOOK, ChannelOptions
from .places import places_in
from .result import FileChannel

# Power gains over the noise beyond which the user has probably mistaken the scale.
_FAINTEST_DB, _LOUDEST_DB = -40, 120
_DEEPMIMO_SUBCARRIERS = 512  # its default, of which it gives only the first unless it is asked for more
_TOOLS = ("sionna", "deepmimo", BOOK)


def read_channel(source: Source, options: ChannelOptions, radio: Radio, stated: Collection[str] = ()) -> FileChannel:
    """`radio` gives the noise. The file's own settings replace its others, but not those that the user `stated`."""
    with opened(source, options.variable, usual_names(options)) as file:
        found = found_in(file, options)
        axes, notes = _axes(found, options)
        measured: Measured
        if found.layout == BOOK:
            measured, value_notes = book_channel(found, axes)
            radio, radio_notes = book_radio(found, axes, radio, stated)
            value_notes += radio_notes
        elif found.gains is not None:
            if axes.count("draw") * axes.antennas > 1:
                raise InputError(f"Mean gains have no draws and no antennas. Take one index of those {option('axes')}.")
            measured, value_notes = mean_gains(axes.read(found.array)[0], found.gains, radio)
        else:
            radio, radio_notes = _tool_radio(found, radio, stated) if found.layout in _TOOLS else (radio, [])
            measured, value_notes = _amplitudes(found, axes, options, radio)
            value_notes += radio_notes
        is_told = found.layout in _TOOLS or options.axes is not None
        places, place_notes = places_in(found.beside, axes) if is_told else (None, [])
    return FileChannel(measured, radio, found.notes + value_notes + notes + place_notes, places)


def usual_axes(source: Source, options: ChannelOptions) -> tuple[tuple[int, ...], Axes | None]:
    """The array's shape, and the axes that would be taken if none were given. None if only the user can tell."""
    with opened(source, options.variable, usual_names(options)) as file:
        found = found_in(file, options)
        labels = found.usual_labels(options.transpose)
        axes = None if labels is None else Axes.of(labels, found.array.shape, found.is_matlab)
    return found.array.shape, _storable(found, axes) if axes and found.layout in _TOOLS else axes


def _storable(found: Found, axes: Axes) -> Axes:
    """A tool's whole output is often more than a design can store."""
    sizes = book_bytes(found, axes) if found.layout == BOOK else (16 * axes.values_per_draw, 0)
    return axes.thinned(storable_draws(*sizes))


def _axes(found: Found, options: ChannelOptions) -> tuple[Axes, list[str]]:
    shape, notes = found.array.shape, list[str]()
    if found.layout in _TOOLS and (options.transpose or (options.raw and found.layout == BOOK)):
        notes.append(f"The layout {found.layout} sets the axes and the units, so transpose and raw have no effect.")
    if options.axes is not None:
        return Axes.of(options.axes, shape, found.is_matlab), notes
    if (labels := found.usual_labels(options.transpose)) is None:
        raise found.unlabelled()
    axes = Axes.of(labels, shape, found.is_matlab)
    if found.layout not in _TOOLS:
        check_channel_size(axes.count("ue"), axes.count("ap"))
        if len(shape) > 2:
            stored = ", ".join(map(str, shape))
            notes.append(
                Doubt(
                    f"The array has the shape ({stored}). Its axis of {axes.count('ue')} was taken for the UEs, and "
                    f"that of {axes.count('ap')} for the APs. If that is wrong, label the axes {option('axes')}."
                )
            )
        return axes, notes
    kept = _storable(found, axes)
    left_out = [
        f"Only index 0 of the axis of {len(axis.whole)} was taken."
        for axis in axes.axes
        if axis.role == INDEX and len(axis.whole) > 1
    ]
    if kept != axes:
        left_out.append(f"Only {kept.count('draw')} of {axes.count('draw')} draws were taken, so that it can be saved.")
    note = f"The axes of the {shape_text(shape)} array were taken as {kept}."
    notes.append(Doubt(f"{note} {' '.join(left_out)} You can take others {option('axes')}.") if left_out else note)
    return kept, notes


def _amplitudes(found: Found, axes: Axes, options: ChannelOptions, radio: Radio) -> tuple[Measured, list[str]]:
    values, notes = axes.read(found.array), list[str]()
    if found.layout is None:
        refuse_decibels(values)
    is_raw = options.raw or found.layout in _TOOLS
    given = Channel(values[0] if len(values) == 1 else values, axes.antennas).h
    with np.errstate(all="ignore"):
        if found.layout == "deepmimo":
            subcarriers, notes = _subcarriers(found, options)
            given = given * math.sqrt(subcarriers)
        channel = Channel(given / math.sqrt(radio.noise_w) if is_raw else given, axes.antennas)
        strongest_db = 20 * np.log10(np.abs(channel.h).max())
    if not is_raw and -math.inf < strongest_db < _FAINTEST_DB:
        faint = f"The strongest link is {-strongest_db:.0f} dB under the noise."
        notes.append(Doubt(f"{faint} If these are raw gains, say so {option('raw')}."))
    if is_raw and (strongest_db > _LOUDEST_DB or np.abs(given).max() >= 1):
        notes.append(Doubt(f"The strongest link is {strongest_db:.0f} dB over the noise. Are these really raw gains?"))
    return MeasuredChannel.of(channel), notes + (real_matrix_notes(values) if found.layout != "plain" else [])


def _tool_radio(found: Found, radio: Radio, stated: Collection[str]) -> tuple[Radio, list[str]]:
    """The bandwidth is that which the subcarriers span, where the file has their `frequencies`."""
    notes = []
    if (array := found.beside.get("frequencies")) and 1 < array.size < 2**20 and "bandwidth_hz" not in stated:
        with np.errstate(all="ignore"), suppress(InputError):  # they may be in another unit
            span_hz = np.ptp(array.read().real) * array.size / (array.size - 1)
            radio = replace(radio, bandwidth_hz=float(f"{span_hz:.6g}") if span_hz >= 1e4 else 0)
            notes = ["The bandwidth is the span of the file's frequencies."]
    noise = f"The noise is that of {radio.bandwidth_hz / 1e6:g} MHz and a noise figure of {radio.noise_figure_db:g} dB."
    return radio, [" ".join([*notes, noise, "For another, set those before the import."])]


def _subcarriers(found: Found, options: ChannelOptions) -> tuple[float, list[str]]:
    """DeepMIMO divides a path's power by the number of all subcarriers, of which the array may hold only some."""
    if options.subcarriers is not None:
        return options.subcarriers, []
    stored = found.scalar("subcarriers", "num_subcarriers", "n_subcarriers")
    held = found.array.shape[-1] if len(found.array.shape) > 3 else 1
    is_stored = stored is not None and held <= stored < 2**20
    count = int(stored) if stored and is_stored else held if held > 1 else _DEEPMIMO_SUBCARRIERS
    gain_db = 10 * math.log10(count)
    note = f"DeepMIMO's division of the power by {counted(count, 'subcarrier')} was undone, adding {gain_db:.1f} dB."
    return count, [note if is_stored else Doubt(f"{note} If it had another number, give that {option('subcarriers')}.")]
