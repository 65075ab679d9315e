import numpy as np

from enumerate.runners import spool


def test_a_store_gives_back_writable_arrays_and_refuses_once_closed():
    store, rows = spool.Store(), np.arange(12).reshape(3, 4)
    first, second = store.put((rows, "text")), store.put(rows[:0])
    again, text = store.get(first)
    assert np.array_equal(again, rows) and again.flags.writeable and text == "text"
    assert store.get(second).shape == (0, 4)
    store.close()
    assert store.put(rows) is None
