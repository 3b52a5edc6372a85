"""One set of APs in one block of draws: its factorisation, and the beam ṽ = (I + X Xᴴ)⁻¹ x_k.

The same beam is X (I + XᴴX)⁻¹ e_k. So the matrix is factored over the set's antennas or over the UEs, whichever are
fewer. Over the UEs, one cheap and strong AP would drown the digits of the others, so then the antennas are used.
"""

from ....base.arrays import Ints
from ....compiler.complex_lanes import ComplexLanes, as_complex, conj, real_part, real_product
from ....compiler.decorators import kernel
from ....compiler.lanes import Lanes, in_lanes, spread
from ..vectors import EPSILON, copy
from ..workspace import Workspace
from .whitening import gram_entry, pair_product, store_gram, store_pair

# The share of c_k that factoring over the UEs may lose.
_MOST_LOSS = 2e-7


@kernel
def rounding_unit(size: int, terms: int) -> float:
    """δ: forming a matrix from sums of so many terms, and factoring it, errs by no more than δ times its diagonal."""
    return EPSILON * size * (size + terms + 8)


@kernel
def load_set(space: Workspace, aps: Ints) -> tuple[int, bool]:
    """List the set's antennas. Returns their number, and whether it is factored over the UEs."""
    inner, ues, count, trace = space.inner, len(space.ue_prices), 0, 0.0
    for i in range(len(aps)):
        trace += inner.ap_traces[aps[i]]
        for antenna in range(inner.channel.first[aps[i]], inner.channel.first[aps[i] + 1]):
            inner.antennas[count] = antenna
            count += 1
    is_safe = trace > 1 and rounding_unit(ues, count) * trace < _MOST_LOSS
    by_ues = count > len(inner.factor) or (count > ues and is_safe)
    for i in range(len(aps) * by_ues):
        if not inner.has_gram[aps[i]]:
            store_gram(space, aps[i])
    for i in range(len(aps) * (inner.keeps_pairs[0] and not by_ues)):
        for j in range(i + 1):
            if not inner.has_pair[aps[i], aps[j]]:
                store_pair(space, aps[i], aps[j])
    return count, by_ues


@kernel
def substitute(factor: ComplexLanes, vector: ComplexLanes, start: int) -> None:
    """vector ← L⁻¹ vector, for a vector that is 0 before `start`."""
    for b in range(start + 1, len(vector)):
        entry, row = vector[b], factor[b]
        for c in range(start, b):
            entry -= vector[c] * row[c]
        vector[b] = entry


@kernel
def factor_in_place(factor: ComplexLanes, size: int, raised: float) -> None:
    """Row a holds column a of a Gram matrix G, down to the diagonal. Factor I + G, with its diagonal times `raised`."""
    for a in range(size):
        row = factor[a]
        substitute(factor, row[:a], 0)
        pivot = (real_part(row[a]) + 1.0) * raised
        for b in range(a):
            entry = row[b] * real_part(factor[b, b])
            pivot = pivot - real_product(entry, row[b])
            row[b] = conj(entry)
        row[a] = as_complex(1.0 / max(pivot, 1.0))


@kernel
def factor_set(space: Workspace, aps: Ints, count: int, by_ues: bool, block: int, raised: float) -> None:
    """`count` and `by_ues` come from `load_set`."""
    inner, ues = space.inner, len(space.ue_prices)
    factor, antennas, first = inner.factor, inner.antennas, inner.channel.first
    if by_ues and len(inner.grams):
        grams, place = inner.grams[block], 0
        for i in range(ues):
            for j in range(i + 1):
                entry = grams[aps[0], place + j]
                for m in range(1, len(aps)):
                    entry += grams[aps[m], place + j]
                factor[i, j] = entry
            place += i + 1
    elif by_ues:
        for i in range(ues):
            for j in range(i + 1):
                entry = as_complex(0.0)
                for m in range(len(aps)):
                    entry += gram_entry(inner.rows[block, first[aps[m]] : first[aps[m] + 1]], j, i)
                factor[i, j] = entry
    elif inner.keeps_pairs[0]:
        for a in range(count):
            for b in range(a + 1):
                factor[a, b] = inner.pairs[block, antennas[b], antennas[a]]
    else:
        for a in range(count):
            for b in range(a + 1):
                factor[a, b] = pair_product(inner.rows[block], antennas[b], antennas[a])
    factor_in_place(factor, ues if by_ues else count, raised)


@kernel
def solve_forward(space: Workspace, ue: int, count: int, by_ues: bool, block: int) -> Lanes:
    """Set `solved` to L⁻¹ x_k, and return λ_k m_k of each draw. Over the UEs, to L⁻¹ e_k, and return 1 − λ_k m_k."""
    inner = space.inner
    solved, start = inner.solved[: len(space.ue_prices) if by_ues else count], ue * by_ues
    for a in range(len(solved)):
        solved[a] = as_complex(0.0) if by_ues else inner.rows[block, inner.antennas[a], ue]
    if by_ues:
        solved[ue] = as_complex(in_lanes(inner.channel.present)[block])
    substitute(inner.factor, solved, start)
    result = spread(0.0)
    for a in range(start, len(solved)):
        result += real_product(solved[a], solved[a]) * real_part(inner.factor[a, a])
    return result


@kernel
def solve_backward(space: Workspace, size: int) -> None:
    """solved ← L⁻ᴴ D⁻¹ solved"""
    factor, solved = space.inner.factor, space.inner.solved
    for back in range(size):
        a = size - 1 - back
        entry = solved[a] * real_part(factor[a, a])
        for b in range(a + 1, size):
            entry -= solved[b] * conj(factor[b, a])
        solved[a] = entry


@kernel
def combine(row: ComplexLanes, coefficients: ComplexLanes) -> ComplexLanes:
    entry = as_complex(0.0)
    for j in range(len(row)):
        entry += row[j] * coefficients[j]
    return entry


@kernel
def project(space: Workspace, block: int, vector: ComplexLanes, result: ComplexLanes) -> None:
    """result ← Xᴴ vector, for a vector on the set's antennas."""
    rows, antennas = space.inner.rows[block], space.inner.antennas
    for j in range(len(space.ue_prices)):
        entry = as_complex(0.0)
        for a in range(len(vector)):
            entry += vector[a] * conj(rows[antennas[a], j])
        result[j] = entry


@kernel
def solve_beam(space: Workspace, ue: int, aps: Ints, count: int, by_ues: bool, block: int) -> None:
    """Factor the set, and set `beam` to ṽ and `received` to z."""
    inner = space.inner
    factor_set(space, aps, count, by_ues, block, 1.0)
    solve_forward(space, ue, count, by_ues, block)
    solve_backward(space, len(space.ue_prices) if by_ues else count)
    if by_ues:
        for a in range(count):
            inner.beam[a] = combine(inner.rows[block, inner.antennas[a]], inner.solved)
    else:
        copy(inner.solved[:count], inner.beam)
    project(space, block, inner.beam[:count], inner.received)
