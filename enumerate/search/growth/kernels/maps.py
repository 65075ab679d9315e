"""A quadrangulation in a form that is quick to copy, split and merge.

Vertices 0 to 31 have colour 0, and 32 to 63 colour 1. A *slot* is one corner of one face, numbered
64 * corner + face. Corners 0 and 2 have colour 0, so a face is an edge from corner 0 to corner 2 in
one network, and from corner 1 to corner 3 in its dual. Sets of faces and of vertices are bits.
"""

from typing import Annotated, NamedTuple

import numpy as np

from kirchhoff.kernels.support.jit import Pointer, inlined, step
from kirchhoff.kernels.support.simd import bit_count, load_wide, lowest_bit

CORNER, SLOTS, VERTICES, COLOUR = 64, 256, 64, 32
# A 3-connected planar network of 41 edges has no higher degree, and nor has its dual.
HIGHEST_DEGREE = 20
_ONE_COLOUR, _ALL_64 = (0,) * 4, (0,) * 8
_SIGNS = np.array([1.0, -1.0])


class Map(NamedTuple):
    vertex: Annotated[Pointer, np.int8, SLOTS]
    next: Annotated[Pointer, np.uint8, SLOTS]  # the following slot around the same vertex
    first: Annotated[Pointer, np.uint8, VERTICES]  # any one of its slots
    degree: Annotated[Pointer, np.int8, VERTICES]  # 0 if there is no such vertex
    neighbours: Annotated[Pointer, np.int32, VERTICES]  # as bits, within their colour


@inlined
def face_of(slot: int) -> int:
    return slot & (CORNER - 1)


@inlined
def colour_of(slot: int) -> int:
    return slot >> 6 & 1


@inlined
def sign(slot: int) -> float:
    """1 where the face's edge leaves the slot's vertex, and -1 where it arrives."""
    return _SIGNS[slot >> 7 & 1]


@inlined
def turn(slot: int, corners: int) -> int:
    """The slot so many corners further round the same face."""
    return (slot + corners * CORNER) & (SLOTS - 1)


@inlined
def following(graph: Map, slot: int) -> int:
    return int(np.int64(graph.next[slot]))


@inlined
def first_slot(graph: Map, vertex: int) -> int:
    return int(np.int64(graph.first[vertex]))


@inlined
def neighbour(graph: Map, slot: int) -> int:
    """The far end of the edge that lies between a slot and the one before it."""
    return int(np.int64(graph.vertex[turn(slot, 1)]))


@inlined
def reverse(graph: Map, slot: int) -> int:
    """The slot at that neighbour whose own neighbour is this slot's vertex."""
    return following(graph, turn(slot, 1))


@inlined
def preceding(graph: Map, slot: int) -> int:
    return turn(reverse(graph, slot), 1)


@inlined
def bit_of(vertex: int) -> int:
    return 1 << (vertex & (COLOUR - 1))


@inlined
def of_degree_above(graph: Map, degree: int) -> int:
    return load_wide(graph.degree, 0, _ALL_64) > degree


@inlined
def faces_at(graph: Map, one: int, other: int) -> int:
    """The faces that touch either of two vertices of one colour, and perhaps unused numbers."""
    near = load_wide(graph.vertex, one // COLOUR * CORNER, _ALL_64)
    far = load_wide(graph.vertex, (one // COLOUR + 2) * CORNER, _ALL_64)
    return (near == one) | (near == other) | (far == one) | (far == other)


@inlined
def is_removable(graph: Map, face: int, colour: int) -> bool:
    """Whether merging the face's two corners of a colour leaves every 4-cycle a face.

    It does unless some vertex touches a private neighbour of each. A corner of degree 3 in the
    other colour is such a case, so degrees need no test of their own.
    """
    slot = colour * CORNER + face
    one, other = graph.neighbours[graph.vertex[slot]], graph.neighbours[graph.vertex[turn(slot, 2)]]
    reach = load_wide(graph.neighbours, colour * COLOUR, _ONE_COLOUR)
    return (((reach & (one & ~other)) == 0) | ((reach & (other & ~one)) == 0)) == (1 << COLOUR) - 1


@inlined
def unused_vertex(graph: Map, colour: int) -> int:
    return lowest_bit(~of_degree_above(graph, 0) & (-1 << colour * COLOUR))


@inlined
def split(graph: Map, start: int, length: int, face: int, fresh: int) -> None:
    """Move an arc of slots from their vertex to a fresh one, and put a new face between the two."""
    old, before = graph.vertex[start], preceding(graph, start)
    kept = colour_of(start) * CORNER + face
    moved, last, inner = turn(kept, 2), start, 0
    graph.vertex[start] = fresh
    for _ in range(length - 1):
        last = following(graph, last)
        graph.vertex[last] = fresh
        inner |= bit_of(neighbour(graph, last))
        graph.neighbours[neighbour(graph, last)] ^= bit_of(old) | bit_of(fresh)
    after = following(graph, last)
    graph.vertex[moved], graph.next[last], graph.next[moved] = fresh, moved, start
    graph.vertex[kept], graph.next[before], graph.next[kept] = old, kept, after
    graph.first[fresh], graph.degree[fresh] = moved, length + 1
    graph.first[old], graph.degree[old] = kept, graph.degree[old] - length + 1
    ends = _attach(graph, turn(start, 1), turn(kept, 1), fresh)
    ends |= _attach(graph, turn(after, 1), turn(moved, 1), fresh)
    graph.neighbours[old] ^= inner
    graph.neighbours[fresh] = inner | ends


@inlined
def _attach(graph: Map, before: int, slot: int, fresh: int) -> int:
    """Give an end of the arc its slot in the new face. Return that vertex as a bit."""
    end = graph.vertex[before]
    graph.vertex[slot], graph.next[slot], graph.next[before] = end, graph.next[before], slot
    graph.degree[end] += 1
    graph.neighbours[end] |= bit_of(fresh)
    return bit_of(end)


@step
def subdivide(graph: Map, slot: int, face: int) -> int:
    """Put a node in the middle of a slot's edge, with a new face for one half. Return the node."""
    middle = unused_vertex(graph, 1 - colour_of(slot))
    split(graph, turn(slot, 1), 1, face, middle)
    return middle


@step
def join(graph: Map, slot: int, one: int, other: int, face: int) -> None:
    """Add an edge between two neighbours of the slot's vertex, by splitting that."""
    while neighbour(graph, slot) != one:
        slot = following(graph, slot)
    end, length = slot, 0
    while neighbour(graph, end) != other:
        end, length = following(graph, end), length + 1
    split(graph, slot, length, face, unused_vertex(graph, colour_of(slot)))


@step
def is_three_connected(graph: Map) -> bool:
    """Whether every 4-cycle is a face. Each passes through two vertices of colour 0."""
    cycles = 0
    for one in range(COLOUR):
        for other in range(one if graph.degree[one] else 0):
            shared = bit_count(graph.neighbours[one] & graph.neighbours[other])
            cycles += shared * (shared - 1) // 2
    return cycles == bit_count(of_degree_above(graph, 0)) - 2


@step
def merge(graph: Map, face: int, colour: int) -> None:
    """Undo a split. The face's number and the vanished vertex's are left unused."""
    kept = colour * CORNER + face
    moved = turn(kept, 2)
    old, gone = graph.vertex[kept], graph.vertex[moved]
    before_kept, before_moved = preceding(graph, kept), preceding(graph, moved)
    ends = (turn(kept, 1), turn(moved, 1))
    before_ends = (preceding(graph, ends[0]), preceding(graph, ends[1]))
    slot = moved
    for _ in range(graph.degree[gone]):
        graph.vertex[slot] = old
        far = neighbour(graph, slot)
        graph.neighbours[far] = graph.neighbours[far] & ~bit_of(gone) | bit_of(old)
        slot = following(graph, slot)
    graph.next[before_kept], graph.next[before_moved] = graph.next[moved], graph.next[kept]
    graph.first[old] = before_kept
    graph.degree[old] += graph.degree[gone] - 2
    graph.neighbours[old] |= graph.neighbours[gone]
    graph.degree[gone] = graph.neighbours[gone] = 0
    for side in range(2):
        end = graph.vertex[ends[side]]
        graph.next[before_ends[side]], graph.first[end] = graph.next[ends[side]], before_ends[side]
        graph.degree[end] -= 1
