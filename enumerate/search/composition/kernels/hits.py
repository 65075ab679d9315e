"""The driver of the search for hits: every skeleton, every level of frames, every branch."""

from typing import Annotated, Any, NamedTuple

import numpy as np

from enumerate.search.composition.kernels.layout import (
    FRAME,
    PIECE,
    Request,
    Shelf,
)
from enumerate.search.composition.kernels.seeking import (
    HAS_SYMMETRIES,
    HITS,
    LABEL,
    LEVEL,
    NODES,
    OURS,
    WORK,
    Hunt,
    Last,
    seek,
)
from enumerate.search.composition.kernels.shelves import as_pointers, ratios_on
from kirchhoff.kernels.network.graphs import Edges, list_edges, record_size
from kirchhoff.kernels.network.laplacian import Lanes, graph_in, solve
from kirchhoff.kernels.rows.layout import Records
from kirchhoff.kernels.skeleton.inputs import Share
from kirchhoff.kernels.skeleton.symmetry import Symmetries, find_symmetries
from kirchhoff.kernels.skeleton.transfer import EDGES, STATE, TREES, Skeleton, start_state
from kirchhoff.kernels.skeleton.walk import (
    SYMMETRY_PAYS,
    Trail,
    Walk,
    advance,
    begin,
    is_ours,
    last_places,
    next_label,
)
from kirchhoff.kernels.support.jit import Pointer, inlined, kernel, step
from kirchhoff.kernels.support.simd import LANES, lowest_bit, offset, pointer
from kirchhoff.kernels.support.space import nth

# Returned in place of a count of hits.
MALFORMED, CRAMPED = -1, -2
# The places of a cursor. It starts as zeros. ``_NEXT`` is the depth of the next branch, plus one.
GRAPH, _STARTED, _NEXT, _ALIVE = range(4)
# A call returns after about so many look-ups, so that its caller can stop.
_BUDGET = 1 << 24
# A branch costs about as much as so many look-ups.
_BRANCH = 32
# With fewer squares to add, a share takes whole walks.
_LONG_WALK = 5


class Place(NamedTuple):
    """All that is kept from one call to the next."""

    cursor: Annotated[Pointer, np.int64, LANES]
    piece: Annotated[Pointer, np.int64, EDGES]
    lanes: Lanes
    edges: Edges
    symmetries: Symmetries
    trail: Trail
    last: Last


@kernel("the listing by composition")
def find_hits(
    block: Records, graphs: int, request: Request, pieces: Shelf, frames: Shelf, space: Any,
    hits: Any,
) -> int:  # fmt: skip
    """Go on from the ``Place`` in ``space``, and return the number of hits written.

    The block is finished when the cursor's GRAPH is ``graphs``. CRAMPED means that ``hits`` is too
    short for one branch; nothing is lost.
    """
    place, vertices = nth(Place, pointer(space), 0), request.skeleton + 3
    cursor, lanes, notes = place.cursor, place.lanes, place.last.notes
    stock, holes = as_pointers(pieces), as_pointers(frames)
    skeleton = Skeleton(place.edges, vertices - 2, place.piece, stock.width, stock.height)
    notes[HITS] = notes[WORK] = 0
    while cursor[GRAPH] < graphs:
        lane = cursor[GRAPH] % LANES
        records = offset(pointer(block), (cursor[GRAPH] - lane) * record_size(vertices))
        is_unsolved = not (cursor[_STARTED] or lane)
        if is_unsolved and not solve(lanes, records, min(LANES, graphs - cursor[GRAPH]), vertices):
            return MALFORMED
        graph = graph_in(lanes, lane, records, vertices)
        if not cursor[_STARTED]:
            if list_edges(graph, lanes.nodes[lane], vertices, place.edges) != skeleton.size:
                return MALFORMED
            start_state(lanes, lane, skeleton, place.trail.states)
            notes[NODES], notes[HAS_SYMMETRIES], notes[LEVEL] = lanes.nodes[lane], 0, 0
            cursor[_STARTED], cursor[_ALIVE] = 1, 0
        hunt = Hunt(request, graph, skeleton, place.symmetries, stock, holes, place.last, hits)
        if not _search_skeleton(hunt, place.trail, cursor):
            return notes[HITS] if notes[HITS] or notes[WORK] > _BUDGET else CRAMPED
        cursor[GRAPH], cursor[_STARTED] = cursor[GRAPH] + 1, 0
    return notes[HITS]


@step
def _search_skeleton(hunt: Hunt, trail: Trail, cursor: Pointer) -> bool:
    """In the frames of each level. Return False to pause."""
    request, notes = hunt.request, hunt.last.notes
    most = request.entries - request.skeleton
    while notes[LEVEL] <= (0 if request.job == PIECE else most):
        extra = most - notes[LEVEL]
        depth = request.share.depth if extra >= _LONG_WALK else 0
        share = Share(depth, request.share.residue, request.share.modulus)
        # A hole comes last and adds no square, so the step before it may add all that are left.
        parts = 1 if request.job == FRAME else 2
        first, common, gain = hunt.pieces.first, hunt.pieces.common, hunt.pieces.gain
        least = hunt.frames.least_trees[notes[LEVEL]]
        walk = Walk(hunt.skeleton, trail, hunt.symmetries, first, parts, share, common, gain, least)
        if not cursor[_NEXT]:
            _start_walk(hunt, walk, cursor, extra)
        while cursor[_NEXT]:
            before = notes[HITS]
            if notes[WORK] <= _BUDGET:
                _finish(hunt, walk, cursor[_NEXT] - 1)
            else:
                return False
            if notes[HITS] > hunt.hits.shape[0]:
                notes[HITS], notes[WORK] = before, 0
                return False
            cursor[_NEXT] = advance(walk, cursor[_NEXT] - 1) + 1
        notes[LEVEL] += 1
    return True


@inlined
def _start_walk(hunt: Hunt, walk: Walk, cursor: Pointer, extra: int) -> None:
    """Unless there is no frame for it, it has too few trees, or it is another share's."""
    if walk.trail.states[TREES] * walk.gain[extra] < walk.least_trees:
        return
    notes, skeleton = hunt.last.notes, hunt.skeleton
    label = next_label(next_label(0, 0, cursor[GRAPH]), notes[LEVEL], 0)
    if not (
        ratios_on(hunt.frames, notes[LEVEL]) and (walk.share.depth or is_ours(walk.share, label))
    ):
        return
    if extra >= SYMMETRY_PAYS and not notes[HAS_SYMMETRIES]:
        vertices, notes[HAS_SYMMETRIES] = skeleton.size + 2, 1
        cursor[_ALIVE] = find_symmetries(
            hunt.graph, notes[NODES], vertices, skeleton.edges, hunt.symmetries
        )
    begin(walk, extra, cursor[_ALIVE], label)
    cursor[_NEXT] = 1


@inlined
def _finish(hunt: Hunt, walk: Walk, depth: int) -> None:
    """Try the endings of a branch. Above the shares' depth its hits are dealt out one by one."""
    trail, notes = walk.trail, hunt.last.notes
    extra, bare = trail.extra[depth], trail.bare[depth]
    notes[WORK] += _BRANCH
    notes[LABEL] = trail.labels[depth] if depth < walk.share.depth else OURS
    if hunt.request.job == FRAME:
        edges = 0 if extra else trail.options[depth]
    else:
        edges = last_places(trail, depth) if ratios_on(hunt.pieces, extra) else 0
    while edges:
        edge = lowest_bit(edges)
        edges &= edges - 1
        # With no square to add, edge 1 is tried only to let edge 0 be the battery.
        spare = hunt.request.job != FRAME and extra == 0 and edge == 1
        seek(hunt, offset(trail.states, depth * STATE), edge, 1 if spare else bare, extra)
