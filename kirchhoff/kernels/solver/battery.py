"""From one solved graph and one battery to placed squares, in integers."""

from typing import Annotated, NamedTuple

import numpy as np

from kirchhoff.kernels.network.graphs import NODES, VERTICES, Edges
from kirchhoff.kernels.network.laplacian import Lanes, cell
from kirchhoff.kernels.rows.geometry import Squares
from kirchhoff.kernels.support.integers import gcd
from kirchhoff.kernels.support.jit import Pointer, step
from kirchhoff.kernels.support.simd import LANES, load, offset, select, store


class Circuit(NamedTuple):
    edges: Edges
    adjugate: Annotated[Pointer, np.int64, NODES, NODES]  # both triangles
    y: Annotated[Pointer, np.int64, VERTICES]  # by node: its potential
    x: Annotated[Pointer, np.int64, VERTICES]  # by mesh
    # By edge: where its square's sides lie.
    y_above: Annotated[Pointer, np.int64, VERTICES]
    y_below: Annotated[Pointer, np.int64, VERTICES]
    x_left: Annotated[Pointer, np.int64, VERTICES]
    x_right: Annotated[Pointer, np.int64, VERTICES]


@step
def take_lane(lanes: Lanes, lane: int, nodes: int, circuit: Circuit) -> None:
    for row in range(1, nodes):
        for column in range(1, row + 1):
            entry = int(lanes.matrix[cell(row, column) + lane])
            circuit.adjugate[row * NODES + column] = circuit.adjugate[column * NODES + row] = entry


@step
def height_of(circuit: Circuit, battery: int) -> int:
    """The tree count times the effective resistance across the battery."""
    top, bottom, entry = (
        circuit.edges.above[battery],
        circuit.edges.below[battery],
        circuit.adjugate,
    )
    return (
        entry[top * NODES + top] + entry[bottom * NODES + bottom] - 2 * entry[top * NODES + bottom]
    )


@step
def drive(circuit: Circuit, battery: int, nodes: int) -> None:
    """Set the potentials, with 0 at the battery's lower end."""
    top = offset(circuit.adjugate, circuit.edges.above[battery] * NODES)
    bottom = offset(circuit.adjugate, circuit.edges.below[battery] * NODES)
    ground = top[circuit.edges.below[battery]] - bottom[circuit.edges.below[battery]]
    for base in range(0, nodes, LANES):
        store(circuit.y, base, load(top, base) - load(bottom, base) - ground)


@step
def all_carry_current(circuit: Circuit, order: int) -> bool:
    """Also note the potentials at the ends of each edge."""
    dead = False
    for edge in range(order + 1):
        above, below = circuit.y[circuit.edges.above[edge]], circuit.y[circuit.edges.below[edge]]
        circuit.y_above[edge], circuit.y_below[edge] = above, below
        dead |= above == below
    return not dead


@step
def reduce(circuit: Circuit, order: int, nodes: int, width: int, height: int) -> int:
    """Divide the potentials by the gcd of the currents, and return it."""
    reduction = gcd(width, height)
    for node in range(nodes):
        if reduction == 1:
            break
        reduction = gcd(reduction, circuit.y[node] % reduction)
    if reduction > 1:
        for node in range(nodes):
            circuit.y[node] //= reduction
        all_carry_current(circuit, order)
    return reduction


@step
def place(
    circuit: Circuit, order: int, battery: int, width: int, height: int, out: Squares
) -> bool:
    """Place the squares, and check that each is as wide as it is high.

    That is both of Kirchhoff's laws, and a plane network that obeys them tiles its rectangle.
    """
    edges, _, _, x, y_above, y_below, x_left, x_right = circuit
    if y_above[battery] != height or y_below[battery] != 0:
        return False
    # The battery carries the whole width, backward.
    y_above[battery] = -width
    for edge in range(order + 1):
        x[edges.right[edge]] = x[edges.left[edge]] + y_above[edge] - y_below[edge]
    for edge in range(order + 1):
        x_left[edge], x_right[edge] = x[edges.left[edge]], x[edges.right[edge]]
    origin, balanced = x_right[battery], 0
    for base in range(0, order + 1, LANES):
        above, below = load(y_above, base), load(y_below, base)
        left, right = load(x_left, base), load(x_right, base)
        balanced |= (right - left == above - below) << base
        down = above > below
        store(out.x, base, select(down, left, right) - origin)
        store(out.y, base, select(down, below, above))
        store(out.size, base, select(down, above - below, below - above))
    out.x[battery], out.y[battery], out.size[battery] = out.x[order], out.y[order], out.size[order]
    return ~balanced & ((2 << order) - 1) == 0
