"""Put pieces on a skeleton's edges in every way that makes a given order, and keep new sizes.

The search is depth first. Pieces are placed by rising (order, edge), so the last has the most
squares and the most alternatives. Those are tried eight at a time against every battery, without
updating the matrix: the height and the tree count are both linear in the last piece's sides.

``seen`` is a hash set of reduced sizes, as width << 32 | height. ``out`` is int32, one find a row.
"""

from typing import Any, NamedTuple

import numpy as np

from kirchhoff.kernels.graphs import VERTICES, list_edges, new_edges
from kirchhoff.kernels.integers import gcd, nearest
from kirchhoff.kernels.jit import Pointer, inlined, kernel, step
from kirchhoff.kernels.laplacian import REAL, SMALL, WHOLE, graph_in, new_lanes, solve
from kirchhoff.kernels.rows import Goal, Pieces, Records, Rows, Share
from kirchhoff.kernels.simd import (
    LANES,
    as_integers,
    load,
    lowest_bit,
    offset,
    pointer,
    scratch,
    select,
    store,
)
from kirchhoff.kernels.symmetry import Symmetries, find_symmetries
from kirchhoff.kernels.transfer import (
    DIAGONAL,
    EDGES,
    STATE,
    TREES,
    Skeleton,
    reduction_of,
    start_state,
    substitute,
    write_blocks,
)

_DEPTH = 16
_AFTER, _EDGES, _STATES = VERTICES * VERTICES, 4 * VERTICES, _DEPTH * STATE
# Finding a skeleton's symmetries pays once this many squares are to be added to it.
_SYMMETRY_PAYS = 3
# Up to this many last pieces, vectors are fuller across batteries than across pieces.
_FEW_PIECES = 50


class Hunt(NamedTuple):
    """What every level of the search shares."""

    skeleton: Skeleton
    first: Pointer
    goal: Goal
    seen: Rows
    out: Any
    count: Pointer  # [0]: rows of ``out`` in use
    spare: Pointer  # a state, then the two rows of coefficients for the last piece


@kernel
def remember(seen: Rows, keys: Rows) -> None:
    for index in range(keys.size):
        _is_new(seen, keys[index])


@step
def _is_new(seen: Rows, key: int) -> bool:
    slot = (key * 0x1E3779B97F4A7C15) >> 34 & (seen.size - 1)
    while seen[slot] != 0 and seen[slot] != key:
        slot = (slot + 1) & (seen.size - 1)
    new = seen[slot] == 0
    seen[slot] = key
    return new


@kernel
def compose(
    block: Records, graphs: int, order: int, pieces: Pieces, goal: Goal, share: Share,
    seen: Rows, out: Any,
) -> int:  # fmt: skip
    """Search skeletons of one order. Return the finds, or -1 for a malformed record.

    If ``out`` comes back full the search is unfinished: call again, and ``seen`` skips repeats.
    """
    lanes = new_lanes(scratch(np.int8, SMALL), scratch(np.int64, WHOLE), scratch(np.float64, REAL))
    after, states = scratch(np.int8, _AFTER), scratch(np.float64, _STATES)
    symmetries = Symmetries(scratch(np.int64, VERTICES), scratch(np.int64, VERTICES))
    edges, piece = new_edges(scratch(np.int64, _EDGES)), scratch(np.int64, EDGES)
    skeleton = Skeleton(edges, order + 1, piece, pointer(pieces.width), pointer(pieces.height))
    count, spare = scratch(np.int64, 1), offset(states, (_DEPTH - 2) * STATE)
    hunt = Hunt(skeleton, pointer(pieces.first), goal, seen, out, count, spare)
    vertices, extra = order + 3, goal.order - order
    ticket = 0
    for first in range(0, graphs, LANES):
        records = offset(pointer(block), first * (5 * vertices - 7))
        if solve(lanes, records, min(LANES, graphs - first), vertices) == 0:
            return -1
        for lane in range(min(LANES, graphs - first)):
            graph, nodes = graph_in(lanes, lane, records, vertices), lanes.nodes[lane]
            if list_edges(graph, nodes, vertices, after, edges) != skeleton.size:
                return -1
            start_state(lanes, lane, skeleton, states)
            alive = 0
            if extra >= _SYMMETRY_PAYS:
                alive = find_symmetries(graph, nodes, vertices, edges, symmetries)
            ticket = _search(hunt, states, extra, symmetries, alive, share, ticket)
    return count[0]


@step
def _search(
    hunt: Hunt, states: Pointer, extra: int, symmetries: Symmetries, alive: int, share: Share,
    ticket: int,
) -> int:  # fmt: skip
    """Walk one skeleton's tree. Return the next ticket, which deals branches out to the shares."""
    skeleton, first = hunt.skeleton, hunt.first
    bare = (1 << skeleton.size) - 1
    # By depth: the step being tried (squares added, edge), and what the steps before it left.
    adds, edges = scratch(np.int64, _DEPTH), scratch(np.int64, _DEPTH)
    alives, options = scratch(np.int64, _DEPTH), scratch(np.int64, _DEPTH)
    depth, add, edge, arrived = 0, 1, -1, True
    while depth >= 0:
        state = offset(states, depth * STATE)
        if arrived:
            alives[depth], options[depth] = alive, bare & ~_not_least(symmetries, alive)
            later = options[depth] if extra > add else options[depth] & (-1 << (edge + 1))
            if extra == 0:
                # A square "substituted" on edge 0, then on edge 1, lets any edge be the battery.
                later = 3
            if depth >= share.depth or ticket % share.modulus == share.residue:
                _finish(hunt, state, bare, later, extra)
            ticket += depth < share.depth
            piece = first[add + 1]
        else:
            add, edge = adds[depth], edges[depth]
            bare, extra = bare | 1 << edge, extra + add
            piece, skeleton.piece[edge] = skeleton.piece[edge] + 1, 0
        # The next step: another piece, else another edge, else more squares. It must leave two
        # bare edges, and as many squares again for the last piece.
        arrived = False
        two = bare & (bare - 1)
        while 2 * add <= extra and two & (two - 1) and not arrived:
            if piece >= first[add + 1]:
                edge = lowest_bit(options[depth] & (-1 << (edge + 1)))
                piece = first[add]
                if edge >= skeleton.size:
                    add, edge = add + 1, -1
                    piece = first[add + 1]
            elif depth + 1 == share.depth:
                arrived = ticket % share.modulus == share.residue
                ticket, piece = ticket + 1, piece + (not arrived)
            else:
                arrived = True
        if arrived:
            adds[depth], edges[depth], skeleton.piece[edge] = add, edge, piece
            bare, extra = bare ^ 1 << edge, extra - add
            alive = alives[depth] & symmetries.fixers[edge]
            substitute(state, skeleton, edge, bare, offset(state, STATE))
        depth += 1 if arrived else -1
    return ticket


@step
def _not_least(symmetries: Symmetries, alive: int) -> int:
    """The edges that some symmetry, among those fixing every earlier step, sends lower."""
    lowered = 0
    while alive:
        lowered |= symmetries.lowers[lowest_bit(alive)]
        alive &= alive - 1
    return lowered


@inlined
def _finish(hunt: Hunt, state: Pointer, bare: int, edges: int, add: int) -> None:
    """Try every last piece on each of ``edges``, with every other bare edge as the battery.

    With a w x h piece, the height is w*wide[battery] + h*high[battery].
    """
    wide, high = offset(hunt.spare, STATE), offset(hunt.spare, STATE + EDGES)
    reciprocal = 1.0 / state[TREES]
    while edges:
        edge = lowest_bit(edges)
        edges &= edges - 1
        own, idle = state[DIAGONAL + edge], 1 << edge
        for base in range(0, hunt.skeleton.size, LANES):
            mutual, diagonal = load(state, edge * EDGES + base), load(state, DIAGONAL + base)
            slope = nearest((diagonal * own - mutual * mutual) * reciprocal)
            store(wide, base, slope)
            store(high, base, diagonal - slope)
            idle |= (mutual == 0.0) << base
        batteries = bare & ~idle
        if not hunt.goal.squares_only:
            _seek_ratios(hunt, state, edge, batteries, add)
            continue
        if hunt.first[add + 1] - hunt.first[add] <= _FEW_PIECES:
            batteries &= _square_batteries(hunt, state, edge, add)
        if batteries:
            _seek_squares(hunt, state, edge, batteries, add)


@inlined
def _square_batteries(hunt: Hunt, state: Pointer, edge: int, add: int) -> int:
    """The batteries, as bits, for which some piece gives a square: eight batteries at a time."""
    wide, high = offset(hunt.spare, STATE), offset(hunt.spare, STATE + EDGES)
    own, found = state[DIAGONAL + edge], 0
    for base in range(0, hunt.skeleton.size, LANES):
        by_width = load(wide, base) * 2.0 - own
        by_height = (state[TREES] - own) - load(high, base) * 2.0
        hits = 0
        for piece in range(hunt.first[add], hunt.first[add + 1]):
            hits |= by_width * hunt.skeleton.width[piece] == by_height * hunt.skeleton.height[piece]
        found |= hits << base
    return found


@step
def _seek_squares(hunt: Hunt, state: Pointer, edge: int, batteries: int, add: int) -> None:
    wide, high = offset(hunt.spare, STATE), offset(hunt.spare, STATE + EDGES)
    own, end = state[DIAGONAL + edge], hunt.first[add + 1]
    rest = state[TREES] - own
    while batteries:
        battery = lowest_bit(batteries)
        batteries &= batteries - 1
        # Twice the height must equal the tree count, w*own + h*rest.
        by_width, by_height = 2 * wide[battery] - own, rest - 2 * high[battery]
        if by_width * by_height <= 0:
            continue
        for base in range(hunt.first[add], end, LANES):
            width, height = load(hunt.skeleton.width, base), load(hunt.skeleton.height, base)
            hits = width * by_width == height * by_height
            if hits:
                _examine(hunt, state, edge, battery, base, end, hits)


@inlined
def _seek_ratios(hunt: Hunt, state: Pointer, edge: int, batteries: int, add: int) -> None:
    wide, high = offset(hunt.spare, STATE), offset(hunt.spare, STATE + EDGES)
    own, end = state[DIAGONAL + edge], hunt.first[add + 1]
    cells, cell = pointer(hunt.goal.cells), scratch(np.int32, LANES)
    for base in range(hunt.first[add], end, LANES):
        width, height = load(hunt.skeleton.width, base), load(hunt.skeleton.height, base)
        trees = width * own + height * (state[TREES] - own)
        scale = 2.0 * hunt.goal.resolution / trees
        lanes = (1 << min(LANES, end - base)) - 1
        left = batteries
        while left:
            battery = lowest_bit(left)
            left &= left - 1
            side = width * wide[battery] + height * high[battery]
            other = trees - side
            position = select(side < other, side, other) * scale
            if not (position < hunt.goal.last_cell + 1.0) & lanes:
                continue
            store(cell, 0, as_integers(position))
            hits = 0
            for lane in range(LANES):
                hits |= cells[cell[lane]] << lane
            if hits & lanes:
                _examine(hunt, state, edge, battery, base, end, hits)


@step
def _examine(
    hunt: Hunt, state: Pointer, edge: int, battery: int, base: int, end: int, hits: int
) -> None:
    """Work out the reduced size for each piece that passed, and write it if it is new."""
    skeleton, goal, final = hunt.skeleton, hunt.goal, hunt.spare
    while base + lowest_bit(hits) < end and hits and hunt.count[0] < hunt.out.shape[0]:
        skeleton.piece[edge] = base + lowest_bit(hits)
        hits &= hits - 1
        substitute(state, skeleton, edge, 1 << battery, final)
        reduction = reduction_of(final, skeleton, battery)
        if reduction == 0:
            continue
        height = int(final[DIAGONAL + battery] / reduction)
        width = int(final[TREES] / reduction) - height
        if 0 < goal.max_side < max(width, height):
            continue
        if goal.max_ratio and width + height > goal.max_ratio * gcd(width, height):
            continue
        if _is_new(hunt.seen, max(width, height) << 32 | min(width, height)):
            write_blocks(final, skeleton, battery, reduction, pointer(hunt.out[hunt.count[0]]))
            hunt.count[0] += 1
    skeleton.piece[edge] = 0
