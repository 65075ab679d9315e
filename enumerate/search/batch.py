"""Many dissections of one order as NumPy arrays."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from kirchhoff.dissection import Dissection
from kirchhoff.kernels import rows as columns
from kirchhoff.kernels.rows import Rows


class Batch:
    """Read-only arrays with one entry per dissection; ``sizes`` has shape (len, order).

    Iterating gives ``Dissection`` objects.
    """

    def __init__(self, rows: Rows) -> None:
        rows.flags.writeable = False
        self._rows = rows
        self.order: int = rows.shape[1] - columns.SIZES
        self.width: Rows = rows[:, columns.WIDTH]
        self.height: Rows = rows[:, columns.HEIGHT]
        self.sizes: Rows = rows[:, columns.SIZES :]
        self.crosses: Rows = rows[:, columns.CROSSES]
        self.symmetry: Rows = rows[:, columns.SYMMETRY]
        self.reduction: Rows = rows[:, columns.REDUCTION]

    @property
    def simple(self) -> NDArray[np.bool_]:
        return self._rows[:, columns.SIMPLE] != 0

    @property
    def perfect(self) -> NDArray[np.bool_]:
        return self._rows[:, columns.PERFECT] != 0

    @property
    def trees(self) -> Rows:
        """The spanning trees of the network, battery included."""
        return self.reduction * (self.width + self.height)

    def __len__(self) -> int:
        return len(self._rows)

    def __iter__(self) -> Iterator[Dissection]:
        sizes = map(tuple, self.sizes.tolist())
        return map(Dissection._checked, self.width.tolist(), self.height.tolist(), sizes)

    def __repr__(self) -> str:
        return f"<Batch of {len(self)} dissections of order {self.order}>"
