"""A filter's conditions, as the kernels of every engine apply them."""

from kirchhoff.kernels.rows.layout import EITHER, Wanted
from kirchhoff.kernels.support.jit import Pointer, step


@step
def fits(wanted: int, found: bool) -> bool:
    return wanted in (EITHER, int(found))


@step
def width_fits(wanted: Wanted, width: int) -> bool:
    return not (0 < wanted.max_side < width or 0 < wanted.width != width)


@step
def sizes_fit(wanted: Wanted, sizes: Pointer, order: int, width: int) -> bool:
    for needed in range(wanted.contains.size):
        present = False
        for square in range(order):
            present |= sizes[square] == wanted.contains[needed]
        if not present:
            return False
    return width_fits(wanted, width)
