"""The channel as the prices see it.

On AP m, let D_m = q_m I + Σ_j λ_j C_jm = L_m L_mᴴ, and let X have the columns x_j = √λ_j L⁻¹ h_jᴴ. On any set of APs,
B = L (I + X Xᴴ) Lᴴ. So the other kernels need only X, in which the prices and the errors no longer appear.
"""

import math

from ....base.arrays import Complexes
from ....compiler.complex_lanes import ComplexLanes, as_complex, conj, real_product
from ....compiler.decorators import kernel
from ....compiler.lanes import lane_max, spread
from ..vectors import fill, scaled, squared
from ..workspace import Workspace


@kernel
def forget_prices(space: Workspace) -> None:
    for ap in range(len(space.ap_prices)):
        space.inner.has_gram[ap] = False
    space.inner.keeps_pairs[0] = False


@kernel
def factor_noise(space: Workspace, ap: int) -> float:
    """Set L_m, and return a bound on the norm of D_m."""
    errors, lower, first = space.inner.channel.errors[ap], space.inner.roots[ap], space.inner.channel.first
    price = norm = space.ap_prices[ap]
    for a in range(min(len(lower), first[ap + 1] - first[ap])):
        row = lower[a, : a + 1]
        for b in range(a + 1):
            row[b] = 0
        for j in range(len(errors)):
            for b in range(a + 1):
                row[b] += scaled(errors[j, a, b], space.ue_prices[j])
        norm += row[a].real
        pivot = price + row[a].real
        for b in range(a):
            entry = row[b]
            for c in range(b):
                entry -= row[c] * lower[b, c].conjugate()
            row[b] = scaled(entry, lower[b, b].real)
            pivot -= squared(row[b])
        row[a] = 1 / math.sqrt(max(pivot, price))
    return norm


@kernel
def whiten_vector(lower: Complexes, vector: ComplexLanes) -> None:
    """vector ← L_m⁻¹ vector"""
    is_full = len(lower) > 1
    for a in range(len(vector)):
        entry = vector[a]
        for b in range(a * is_full):
            entry -= vector[b] * lower[a, b]
        vector[a] = entry * lower[a * is_full, a * is_full].real


@kernel
def unwhiten_beam(lower: Complexes, whitened: ComplexLanes, beam: ComplexLanes) -> None:
    """beam ← L_m⁻ᴴ whitened"""
    is_full = len(lower) > 1
    for back in range(len(beam)):
        a = len(beam) - 1 - back
        entry = whitened[a]
        for b in range(a + 1, len(beam) * is_full):
            entry -= beam[b] * lower[b, a].conjugate()
        beam[a] = entry * lower[a * is_full, a * is_full].real


@kernel
def whiten_ap(space: Workspace, ap: int) -> float:
    """Set the AP's rows of X, and return the largest squared norm that they have in any draw."""
    inner, lower = space.inner, space.inner.roots[ap]
    start, stop, is_full = inner.channel.first[ap], inner.channel.first[ap + 1], len(lower) > 1
    largest = spread(0.0)
    for block in range(len(inner.rows)):
        given, rows, norm = inner.channel.rows[block, start:stop], inner.rows[block, start:stop], spread(0.0)
        for a in range(len(rows)):
            scale = lower[a * is_full, a * is_full].real
            for j in range(len(inner.root_prices)):
                entry = given[a, j] * inner.root_prices[j]
                for b in range(a * is_full):
                    entry -= rows[b, j] * lower[a, b]
                entry *= scale
                rows[a, j] = entry
                norm += real_product(entry, entry)
        largest = max(largest, norm)
    return lane_max(largest)


@kernel
def whiten(space: Workspace) -> None:
    """X at the present prices. An AP whose price is 0 serves nobody, and is left out."""
    inner = space.inner
    forget_prices(space)
    fill(inner.ap_traces, 0.0)
    # Rounding acts like a rise in the prices. Its sum bounds its effect, and so does its largest share of any D_m.
    summed = largest = broken = 0.0
    for j in range(len(space.ue_prices)):
        inner.root_prices[j] = math.sqrt(space.ue_prices[j])
        broken += 0.0 * inner.root_prices[j]
    for ap in range(len(space.ap_prices)):
        broken += 0.0 * space.ap_prices[ap]
        if space.ap_prices[ap] > 0:
            norm = factor_noise(space, ap)
            inner.ap_traces[ap] = whiten_ap(space, ap)
            summed += norm * (1 + inner.ap_traces[ap])
            largest = max(largest, inner.ap_traces[ap] + (norm / space.ap_prices[ap] if len(inner.roots[0]) > 1 else 1))
    inner.trace[0] = min(summed, largest) + broken  # NaN if a price is not finite, so that nothing is proved


@kernel
def pair_product(rows: ComplexLanes, left: int, right: int) -> ComplexLanes:
    """Entry (left, right) of X Xᴴ."""
    entry = as_complex(0.0)
    for j in range(len(rows[0])):
        entry += rows[left, j] * conj(rows[right, j])
    return entry


@kernel
def keep_pairs(space: Workspace) -> None:
    """Many sets are about to be compared. So keep each part of X Xᴴ that one of them needs, where there is room."""
    inner = space.inner
    inner.keeps_pairs[0] = len(inner.pairs) > 0
    for ap in range(len(inner.has_pair)):
        for other in range(len(inner.has_pair)):
            inner.has_pair[ap, other] = False


@kernel
def store_pair(space: Workspace, ap: int, other: int) -> None:
    """The entries of X Xᴴ between two APs' antennas."""
    inner, first = space.inner, space.inner.channel.first
    for block in range(len(inner.pairs)):
        pairs = inner.pairs[block]
        for a in range(first[ap], first[ap + 1]):
            for b in range(first[other], a + 1 if ap == other else first[other + 1]):
                entry = pair_product(inner.rows[block], a, b)
                pairs[a, b], pairs[b, a] = entry, conj(entry)
    inner.has_pair[ap, other] = inner.has_pair[other, ap] = True


@kernel
def gram_entry(rows: ComplexLanes, left: int, right: int) -> ComplexLanes:
    """Entry (left, right) of XᴴX, for one AP's rows."""
    entry = as_complex(0.0)
    for a in range(len(rows)):
        entry += rows[a, right] * conj(rows[a, left])
    return entry


@kernel
def store_gram(space: Workspace, ap: int) -> None:
    """The upper triangle of the AP's XᴴX, column by column, where there is room."""
    inner = space.inner
    for block in range(len(inner.grams)):
        rows, gram = inner.rows[block, inner.channel.first[ap] : inner.channel.first[ap + 1]], inner.grams[block, ap]
        place = 0
        for i in range(len(space.ue_prices)):
            for j in range(i + 1):
                gram[place + j] = gram_entry(rows, j, i)
            place += i + 1
    inner.has_gram[ap] = True
