"""Which equal squares touch, and whether a line runs right across. Any order will do."""

from typing import Any

from kirchhoff.kernels.support.jit import kernel

# How two equal squares can meet, at the closest.
APART, TOUCHING, NEAT = range(3)


@kernel("the tests of shape")
def closest_contacts(x: Any, y: Any, sizes: Any, out: Any) -> None:
    """Each array has a row for each set of placed squares. They need not fill a rectangle."""
    for row in range(sizes.shape[0]):
        closest = APART
        for one in range(sizes.shape[1]):
            size = sizes[row, one]
            for other in range(one if closest != NEAT else 0):
                if sizes[row, other] == size:
                    across = abs(x[row, one] - x[row, other])
                    down = abs(y[row, one] - y[row, other])
                    if max(across, down) == size > min(across, down):
                        closest = max(closest, TOUCHING if min(across, down) else NEAT)
        out[row] = closest


@kernel("the tests of shape")
def have_faults(starts: Any, sizes: Any, out: Any) -> None:
    """Mark each tiling that has an inner line, at one of the ``starts``, which no square spans."""
    for row in range(sizes.shape[0]):
        for one in range(sizes.shape[1]):
            line, is_spanned = starts[row, one], False
            for other in range(0 if out[row] or not line else sizes.shape[1]):
                is_spanned |= starts[row, other] < line < starts[row, other] + sizes[row, other]
            out[row] |= line > 0 and not is_spanned
