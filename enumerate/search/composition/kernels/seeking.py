"""Finish a branch of the walk: find each last piece and battery that give the shape of a hole.

With a w x h piece last, a battery's room has the position (w*wide + h*high) / (w*own + h*rest).
That map can be inverted, so the shorter of the two lists, pieces or holes, is sent through it and
looked up in the other.
"""

from typing import Annotated, Any, NamedTuple

import numpy as np

from enumerate.search.composition.kernels.flags import own_flags
from enumerate.search.composition.kernels.layout import (
    CORE,
    FIND,
    FRAME,
    HIT_FLAGS,
    HIT_HOLE,
    HIT_LEVEL,
    HIT_NODES,
    HIT_OPEN,
    HIT_UNIT,
    HOLE,
    PIECE,
    Request,
    Shelf,
)
from enumerate.search.composition.kernels.shelves import marked, ratio_at, ratios_on
from kirchhoff.kernels.network.graphs import Graph
from kirchhoff.kernels.rows.layout import MAX_COMPOSED
from kirchhoff.kernels.skeleton.symmetry import Symmetries, find_symmetries
from kirchhoff.kernels.skeleton.transfer import (
    BLOCK_PIECE,
    DIAGONAL,
    EDGES,
    STATE,
    TREES,
    Skeleton,
    reduction_of,
    slopes,
    substitute,
    write_blocks,
)
from kirchhoff.kernels.skeleton.walk import is_ours, next_label
from kirchhoff.kernels.support.integers import gcd
from kirchhoff.kernels.support.jit import Pointer, inlined, step
from kirchhoff.kernels.support.simd import (
    LANES,
    bit_count,
    load,
    lowest_bit,
    offset,
    pointer,
    store,
)

# What the search counts and remembers, by place in ``Last.notes``.
HITS, WORK, LABEL, HAS_SYMMETRIES, NODES, LEVEL = range(6)
# In place of the label of a branch that is wholly this share's.
OURS = -1
# Up to this many ratios, vectors are fuller across batteries than across ratios.
_FEW = 4
# Up to this many pairs of a piece and a hole, trying each costs less than a look-up.
_FEW_PAIRS = 24


class Last(NamedTuple):
    """By battery, a ratio x : y goes to the position (x*wide + y*high) / (x*own + y*rest)."""

    wide: Annotated[Pointer, np.float64, EDGES]
    high: Annotated[Pointer, np.float64, EDGES]
    own: Annotated[Pointer, np.float64, EDGES]
    rest: Annotated[Pointer, np.float64, EDGES]
    state: Annotated[Pointer, np.float64, STATE]
    deal: Annotated[Pointer, np.int64, EDGES]
    cells: Annotated[Pointer, np.int32, LANES]
    notes: Annotated[Pointer, np.int64, LANES]


class Hunt(NamedTuple):
    """What every branch of one skeleton shares. ``hits`` is int32, a hit a row."""

    request: Request
    graph: Graph
    skeleton: Skeleton
    symmetries: Symmetries
    pieces: Shelf
    frames: Shelf
    last: Last
    hits: Any


@inlined
def seek(hunt: Hunt, state: Pointer, edge: int, bare: int, add: int) -> None:
    """Put a piece of ``add`` more squares on an edge, or a hole if a frame is being made."""
    last, level = hunt.last, hunt.last.notes[LEVEL]
    batteries = bare & ~slopes(state, hunt.skeleton.size, edge, last.wide, last.high)
    holes, pieces = ratios_on(hunt.frames, level), ratios_on(hunt.pieces, add)
    backwards = hunt.request.job == FRAME or (hunt.request.job != PIECE and holes < pieces)
    own = state[DIAGONAL + edge]
    rest = state[TREES] - own
    if hunt.request.job == CORE and holes * pieces <= _FEW_PAIRS:
        batteries &= _fitting_batteries(hunt, own, rest, add)
        if not batteries:
            return
    for base in range(0, hunt.skeleton.size, LANES):
        wide, high = load(last.wide, base), load(last.high, base)
        if backwards:
            store(last.high, base, wide - own)
            store(last.own, base, wide - high)
            store(last.rest, base, wide - high + (rest - own))
        else:
            store(last.own, base, own)
            store(last.rest, base, rest)
    last.notes[WORK] += bit_count(batteries) * (holes if backwards else pieces)
    if hunt.request.job == FRAME:
        _open_holes(hunt, state, edge, batteries)
    elif hunt.request.job == PIECE:
        _take_all(hunt, state, edge, batteries, add)
    else:
        _match(hunt, state, edge, batteries, add, backwards)


@inlined
def _fitting_batteries(hunt: Hunt, own: float, rest: float, add: int) -> int:
    """The batteries, as bits, for which some piece gives some hole: eight batteries at a time."""
    last, pieces, frames, level = hunt.last, hunt.pieces, hunt.frames, hunt.last.notes[LEVEL]
    found = 0
    for hole in range(frames.first[level], frames.first[level + 1]):
        high, both = frames.height[hole], frames.width[hole] + frames.height[hole]
        for base in range(0, hunt.skeleton.size, LANES):
            by_width = load(last.wide, base) * both - high * own
            by_height = high * rest - load(last.high, base) * both
            fits = 0
            for piece in range(pieces.first[add], pieces.first[add + 1]):
                fits |= by_width * pieces.width[piece] == by_height * pieces.height[piece]
            found |= fits << base
    return found


@inlined
def _match(
    hunt: Hunt, state: Pointer, edge: int, batteries: int, add: int, backwards: bool
) -> None:
    last, level = hunt.last, hunt.last.notes[LEVEL]
    tried, tried_level = (hunt.frames, level) if backwards else (hunt.pieces, add)
    held, held_level = (hunt.pieces, add) if backwards else (hunt.frames, level)
    cells = offset(held.cells, held.first_cell[held_level] >> 5)
    count = float(held.first_cell[held_level + 1] - held.first_cell[held_level])
    begin, end = tried.first[tried_level], tried.first[tried_level + 1]
    if end - begin <= _FEW:
        for ratio in range(begin, end):
            x, y = tried.width[ratio], tried.height[ratio]
            for base in range(0, hunt.skeleton.size, LANES):
                above = load(last.wide, base) * x + load(last.high, base) * y
                below = load(last.own, base) * x + load(last.rest, base) * y
                found = marked(cells, count, above / below, batteries >> base & 0xFF, last.cells)
                while found:
                    _confirm(hunt, state, edge, base + lowest_bit(found), ratio, add, backwards)
                    found &= found - 1
        return
    while batteries:
        battery = lowest_bit(batteries)
        batteries &= batteries - 1
        wide, high = last.wide[battery], last.high[battery]
        own, rest = last.own[battery], last.rest[battery]
        for base in range(begin, end, LANES):
            xs, ys = load(tried.width, base), load(tried.height, base)
            positions = (xs * wide + ys * high) / (xs * own + ys * rest)
            found = marked(cells, count, positions, (1 << min(LANES, end - base)) - 1, last.cells)
            while found:
                _confirm(hunt, state, edge, battery, base + lowest_bit(found), add, backwards)
                found &= found - 1


@inlined
def _image(last: Last, battery: int, shelf: Shelf, ratio: int) -> tuple[float, float]:
    """The two terms of the position to which a ratio goes."""
    x, y = shelf.width[ratio], shelf.height[ratio]
    above = x * last.wide[battery] + y * last.high[battery]
    below = x * last.own[battery] + y * last.rest[battery]
    return (above, below) if below > 0 else (-above, -below)


@inlined
def _confirm(
    hunt: Hunt, state: Pointer, edge: int, battery: int, ratio: int, add: int, backwards: bool
) -> None:
    above, below = _image(hunt.last, battery, hunt.frames if backwards else hunt.pieces, ratio)
    held, level = (hunt.pieces, add) if backwards else (hunt.frames, hunt.last.notes[LEVEL])
    other = ratio_at(held, level, above, below)
    if other >= 0:
        piece, hole = (other, ratio) if backwards else (ratio, other)
        _note_hit(hunt, state, edge, battery, piece, hole)


@step
def _take_all(hunt: Hunt, state: Pointer, edge: int, batteries: int, add: int) -> None:
    """A new piece may have any shape."""
    while batteries:
        for piece in range(hunt.pieces.first[add], hunt.pieces.first[add + 1]):
            _note_hit(hunt, state, edge, lowest_bit(batteries), piece, 0)
        batteries &= batteries - 1


@step
def _open_holes(hunt: Hunt, state: Pointer, edge: int, batteries: int) -> None:
    """The old hole's ratio fixes the new one's, which is put in the padding after the pieces."""
    pieces, level = hunt.pieces, hunt.last.notes[LEVEL]
    spare = pieces.first[MAX_COMPOSED + 1]
    while batteries:
        battery = lowest_bit(batteries)
        batteries &= batteries - 1
        for hole in range(hunt.frames.first[level], hunt.frames.first[level + 1]):
            above, below = _image(hunt.last, battery, hunt.frames, hole)
            if not 0 < above < below:
                continue
            common = gcd(int(below), int(above))
            if below <= common * hunt.request.widest_hole:
                pieces.width[spare], pieces.height[spare] = (below - above) / common, above / common
                _note_hit(hunt, state, edge, battery, spare, hole)


@step
def _note_hit(hunt: Hunt, state: Pointer, edge: int, battery: int, piece: int, hole: int) -> None:
    """Write the hit, if it is this share's, has flags of its own and leaves no piece idle."""
    skeleton, last, notes = hunt.skeleton, hunt.last, hunt.last.notes
    if notes[LABEL] != OURS:
        label = next_label(next_label(notes[LABEL], edge, piece), battery, hole)
        if not is_ours(hunt.request.share, label):
            return
    if not notes[HAS_SYMMETRIES]:
        find_symmetries(
            hunt.graph, notes[NODES], skeleton.size + 2, skeleton.edges, hunt.symmetries
        )
        notes[HAS_SYMMETRIES] = 1
    skeleton.piece[edge] = piece
    for other in range(skeleton.size):
        last.deal[other] = hunt.pieces.level[skeleton.piece[other]]
    flags = own_flags(hunt.symmetries, last.deal, skeleton.size, battery)
    if flags:
        substitute(state, skeleton, edge, 1 << battery, last.state)
        unit = reduction_of(last.state, skeleton, battery)
        if unit and notes[HITS] < hunt.hits.shape[0]:
            hit = offset(pointer(hunt.hits), notes[HITS] * hunt.hits.shape[1])
            hit[HIT_LEVEL], hit[HIT_HOLE], hit[HIT_FLAGS] = notes[LEVEL], hole, flags
            hit[HIT_NODES], hit[HIT_UNIT] = bit_count(notes[NODES]), unit
            write_blocks(last.state, skeleton, battery, unit, offset(hit, FIND))
            if hunt.request.job == FRAME:
                hit[HIT_OPEN], hit[HIT_OPEN + 1] = skeleton.width[piece], skeleton.height[piece]
                hit[FIND + 2 + 4 * (edge - (edge > battery)) + BLOCK_PIECE] = HOLE
        notes[HITS] += unit > 0
    skeleton.piece[edge] = 0
