"""Every squared rectangle of an order, exactly once: lazily, counted, or in NumPy batches."""

from collections.abc import Generator
from contextlib import closing
from typing import Unpack

from enumerate.search.batch import Batch
from enumerate.search.plan import Orders
from enumerate.search.run import Options, Run
from kirchhoff.dissection import Dissection


def dissections(orders: Orders, **options: Unpack[Options]) -> Generator[Dissection, None, None]:
    """Yield the canonical dissections of an order, or of several, that have the given properties.

    The sequence does not depend on ``jobs``. Closing or dropping the iterator stops the search.

    >>> for rectangle in sorted(dissections(9, simple=True, perfect=True)):
    ...     print(rectangle)
    9 33 32 (18,15)(7,8)(14,4)(10,1)(9)
    9 69 61 (36,33)(5,28)(25,9,2)(7)(16)
    """
    return unbatch(batches(orders, **options))


def count(orders: Orders, **options: Unpack[Options]) -> int:
    """How many dissections ``dissections`` would yield.

    >>> count(range(1, 9), perfect=True), count(9, perfect=True)
    (0, 2)
    """
    return sum(Run(orders, **options).counts().values())


def batches(orders: Orders, **options: Unpack[Options]) -> Generator[Batch, None, None]:
    """The same sequence as ``dissections``, a few thousand at a time, as arrays.

    >>> int(min(batch.width.min() for batch in batches(13, simple=True, square=True)))
    23
    """
    return Run(orders, **options).batches()


def unbatch(source: Generator[Batch, None, None]) -> Generator[Dissection, None, None]:
    with closing(source):
        for batch in source:
            yield from batch
