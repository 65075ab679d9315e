"""Exactly once: the one root that a graph with a wanted battery belongs to."""

import numpy as np

from enumerate.search.growth.kernels.aim import Shape
from enumerate.search.growth.kernels.exact import FACES, Exact, is_wanted, solve
from enumerate.search.growth.kernels.maps import (
    CORNER,
    Map,
    face_of,
    first_slot,
    is_removable,
    is_three_connected,
    merge,
    of_degree_above,
    turn,
)
from enumerate.search.growth.kernels.records import (
    RECORD,
    is_isomorphic,
    read_record,
    write_canonical,
)
from kirchhoff.kernels.support.integers import compare, copy
from kirchhoff.kernels.support.jit import Pointer, step
from kirchhoff.kernels.support.simd import bit_count, lowest_bit
from kirchhoff.kernels.support.space import allocate, assign, scratch


@step
def belongs_to(record: Pointer, root: Map, shape: Shape, work: Exact) -> bool:
    """For the canonical record of a graph that has a wanted battery. The first one decides."""
    graph, base = allocate(Map), allocate(Map)
    read_record(record, shape.order + 3, graph)
    trees, battery = solve(graph, shape.order + 1, work), 0
    while battery < shape.order and not is_wanted(work, trees, battery, shape):
        battery += 1
    for colour in range(2):
        assign(base, graph)
        faces = ((2 << shape.order) - 1) ^ _take_off(base, battery, colour)
        if is_three_connected(base):
            return _descends_from(base, faces, root, work)
    return False


@step
def _take_off(graph: Map, battery: int, colour: int) -> int:
    """Delete the battery from one network, and join edges in series. Return the faces that go."""
    slot, gone = colour * CORNER + battery, 1 << battery
    merge(graph, battery, colour)
    for pole in (graph.vertex[turn(slot, 1)], graph.vertex[turn(slot, 3)]):
        if graph.degree[pole] == 2:
            face = face_of(first_slot(graph, pole))
            merge(graph, face, 1 - colour)
            gone |= 1 << face
    return gone


@step
def _descends_from(graph: Map, faces: int, root: Map, work: Exact) -> bool:
    """Whether the chain of parents passes through the root. The graph is used up."""
    for _ in range(bit_count(faces) + 2 - bit_count(of_degree_above(root, 0))):
        slot = _parent_slot(graph, faces, work)
        if slot < 0:
            return False
        merge(graph, face_of(slot), slot // CORNER)
        faces ^= 1 << face_of(slot)
    return is_isomorphic(graph, root)


@step
def _parent_slot(graph: Map, faces: int, work: Exact) -> int:
    """The face and colour, as a slot, whose merging gives the parent. -1 for a wheel.

    It has the least value among the removable ones, and then gives the least canonical record.
    """
    end = 0
    while faces >> end:
        end += 1
    trees, tied = solve(graph, end, work), scratch(np.int64, RECORD)
    count, lowest = 0, trees
    while faces:
        face = lowest_bit(faces)
        faces &= faces - 1
        resistance = int(work.y[face * (FACES + 1)])
        for colour in range(2):
            value = resistance if colour else trees - resistance
            if value <= lowest and is_removable(graph, face, colour):
                count = count + 1 if value == lowest else 1
                tied[count - 1], lowest = colour * CORNER + face, value
    if count < 2:
        return tied[0] if count else -1
    parent, record, best = allocate(Map), scratch(np.int8, RECORD), scratch(np.int8, RECORD)
    chosen = -1
    for index in range(count):
        assign(parent, graph)
        merge(parent, face_of(tied[index]), tied[index] // CORNER)
        size = write_canonical(parent, record)
        if chosen < 0 or compare(record, best, size) < 0:
            chosen = tied[index]
            copy(record, best, size)
    return chosen
