"""The composition search against the plain stream, and its cache."""

import signal
from math import gcd

import numpy as np
import pytest

from enumerate import batches, minimal_table, minimal_tiling, sizes_reached
from enumerate.minimal.bounds import thin_bound
from enumerate.minimal.limits import Effort
from enumerate.minimal.network import extend, store, tasks
from enumerate.minimal.network.scope import Scope, _cells
from enumerate.minimal.network.table import SizeTable
from tests.helpers import squared, start, wait_until
from tests.published import FELGENHAUER, checksum, oeis


def build(scope, order, **effort):
    table = SizeTable(scope)
    while table.order < order:
        extend.extend(table, Effort(**effort))
    return table


def orders(table):
    return {(w, h): k for k, level in enumerate(table.levels, 1) for w, h in level[:, :2].tolist()}


def streamed(last, **properties):
    first = {}
    for batch in batches(range(1, last + 1), **properties):
        for key in np.unique(batch.width << 32 | batch.height).tolist():
            first.setdefault(divmod(key, 1 << 32), batch.order)
    return first


def test_the_sizes_of_each_order_are_the_streams():
    assert sizes_reached(13) == streamed(13)


def test_the_quilts_of_each_order_are_the_streams(empty_cache):
    expected = streamed(14, square=True)
    for order in range(1, 15):
        assert sizes_reached(order, square=True) == {
            s: k for s, k in expected.items() if k <= order
        }


def test_pruning_by_side_and_by_divisors_loses_nothing(empty_cache):
    small = {size: order for size, order in sizes_reached(14).items() if size[0] <= 90}
    assert orders(build(Scope(90, True), 14)) == small

    def dominated(w, h):
        factors = [d for d in range(2, gcd(w, h) + 1) if w % d == h % d == 0]
        return any(small.get((w // d, h // d), 99) <= small[w, h] for d in factors)

    assert orders(build(Scope(90, False), 14)) == {
        s: k for s, k in small.items() if not dominated(*s)
    }


def test_the_table_is_the_same_however_the_work_is_cut(empty_cache, monkeypatch):
    expected = build(Scope(), 12, jobs=1)
    monkeypatch.setattr(tasks, "TASK_WORK", 2e-4)
    monkeypatch.setattr(tasks, "BUFFER_FINDS", 500)
    one, many = build(Scope(), 12, jobs=1), build(Scope(), 12, jobs=4)
    assert orders(one) == orders(expected)
    assert all(map(np.array_equal, one.levels, many.levels))


def test_pruning_by_symmetry_and_by_tree_count_loses_nothing(empty_cache):
    assert orders(build(Scope(quilt_order=17), 17)) == orders(build(Scope(0, True, 17, True), 17))


def test_a_squared_square_has_a_multiple_of_twice_its_area_in_trees():
    found = list(batches(range(1, 14), square=True))
    assert found and not any((batch.trees % (2 * batch.width**2)).any() for batch in found)


def test_the_thin_bound_holds_and_often_is_tight():
    fewest = {s: k for s, k in sizes_reached(14).items() if gcd(*s) == 1}
    tight = 0
    for (w, h), count in fewest.items():
        if w > 3 * h:

            def least(length, w=w, h=h):
                return 1 if length == w else fewest.get((max(length, h), min(length, h)), 15)

            bound = thin_bound(w, h, least)
            assert bound <= count
            tight += bound == count
    assert tight > 300


def test_multiples_of_a_size_need_as_many_squares():
    reached = sizes_reached(13)
    assert all(reached[w // gcd(w, h), h // gcd(w, h)] <= k for (w, h), k in reached.items())


@pytest.mark.parametrize(("kind", "name"), [("s", "A018835"), ("quilt", "A005670")])
def test_published_squares(kind, name):
    published = oeis(name)
    table = minimal_table(kind, max(published))
    assert {e.number: e.upper for e in table if e.is_proved} == published
    assert all(table.tiling(entry).order == entry.upper for entry in table)


def test_published_rectangles():
    assert checksum(squared("table rectangle 150").stdout.splitlines()) == FELGENHAUER[150]


def test_every_rectangle_has_its_witness():
    table = minimal_table("rectangle", 60)
    for entry in table:
        tiling = table.tiling(entry)
        assert (tiling.width, tiling.height, tiling.order) == (
            entry.width,
            entry.height,
            entry.lower,
        )


def test_unproved_terms_are_comments(empty_cache):
    lines = squared("table quilt 14 --max-order 10", status=1).stdout.splitlines()
    assert lines[:9] == squared("table quilt 9").stdout.splitlines()
    first = next(at for at, line in enumerate(lines) if "unproved" in line)
    assert [line[0] == "#" for line in lines] == [at >= first for at in range(14)]
    assert lines[-1].startswith("# 14 unproved: 14x14 needs 11 to ")


@pytest.mark.parametrize("kind", ["quilt", "s"])
def test_grown_squares_prove_terms_one_order_past_the_search(kind, empty_cache):
    short = minimal_table(kind, 70, max_order=14)
    whole = minimal_table(kind, 70)
    assert (short.order, whole.unproved) == (14, 0) and short[31] == 15
    for entry in short:
        tiling = short.tiling(entry)
        assert entry.lower <= whole[entry.width] <= entry.upper <= whole[entry.width] + 2
        assert (tiling.width, tiling.height, tiling.order) == (*entry[1:3], entry.upper)
        assert kind == "s" or np.gcd.reduce(tiling.sizes) == 1


def test_a_b_file_has_no_gaps(empty_cache):
    lines = squared("table rectangle 30 --max-order 6", status=1).stdout.splitlines()
    numbers = [int(line.split()[0]) for line in lines if line[0] != "#"]
    assert numbers == list(range(1, len(numbers) + 1)) and len(lines) == 465


def test_ctrl_c_prints_what_is_proved(empty_cache):
    with start("table quilt 400 --max-order 24") as run:
        wait_until(lambda: list(empty_cache.glob("sizes-*/quilt-17/order-17.npz")))
        run.send_signal(signal.SIGINT)
        out, said = run.communicate(timeout=100)
    assert run.returncode == 130 and b"run the same command again" in said
    assert b"\n53 16\n" in out and b"# 400 unproved" in out


def test_the_second_question_needs_no_search(empty_cache):
    first = squared("minimal 105x104").stdout
    assert squared("minimal 105x104 --plantri /no/plantri").stdout == first


def test_a_damaged_cache_is_recomputed(empty_cache):
    expected = minimal_tiling((105, 104)).tiling
    for index, path in enumerate(sorted(empty_cache.glob("sizes-*/*/*.npz"))):
        data = path.read_bytes()
        path.write_bytes([data[:50], b"", data[:170] + bytes(30) + data[200:]][index % 3])
    assert minimal_tiling((105, 104)).tiling == expected


def test_no_cache_at_all(monkeypatch, tmp_path):
    minimal_tiling(2)
    (tmp_path / "file").touch()
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "file"))
    assert minimal_tiling(13).count == 11


def test_an_order_resumes_from_its_finished_tasks(empty_cache, monkeypatch):
    table, expected, ran = build(Scope(), 11), build(Scope(), 12), []
    store.forget(Scope(), "order-12")
    run_task = tasks.run_task

    def failing(job, task):
        if len(ran) == 5:
            ran.append(None)
            raise KeyboardInterrupt
        ran.append(task)
        return run_task(job, task)

    monkeypatch.setattr(tasks, "run_task", failing)
    with pytest.raises(KeyboardInterrupt):
        extend.extend(table, Effort(jobs=1))
    extend.extend(table, Effort(jobs=1))
    assert len(ran) == len(set(ran)) and np.array_equal(table.levels[-1], expected.levels[-1])


def test_a_kill_and_a_second_process_do_no_harm(empty_cache):
    with start("table quilt 70") as killed:
        wait_until(lambda: list(empty_cache.glob("sizes-*/quilt-16/order-9.npz")))
        killed.send_signal(signal.SIGKILL)
    with start("table quilt 70") as one, start("table quilt 70") as other:
        said = one.stdout.read()
        assert said == other.stdout.read() and said.endswith(
            b"53 16\n" + b"".join(b"%d 17\n" % n for n in range(54, 71))
        )


@pytest.mark.parametrize("scope", [Scope(150, False), Scope(60, True), Scope(quilt_order=15)])
def test_waves_change_no_witness(scope, empty_cache, monkeypatch):
    monkeypatch.setattr(tasks, "TASK_WORK", 2e-3)
    monkeypatch.setattr(tasks, "waves", lambda pending, _: [list(pending)])
    whole = build(scope, 15 if scope.quilt_order else 13)
    monkeypatch.setattr(tasks, "waves", lambda pending, _: [[task] for task in pending])
    assert all(map(np.array_equal, whole.levels, build(scope, whole.order).levels))


@pytest.mark.parametrize("most", [2, 6, 20, 23, 700, 20_480])
def test_no_wanted_ratio_falls_outside_its_cells(most):
    sums = np.random.default_rng(most).integers(2, most + 1, 300_000)
    short = np.random.default_rng(0).integers(1, sums // 2 + 1)
    resolution, marks, last, on_boundaries = _cells(np.stack([sums - short, short], axis=1))
    for factor in (1, 7, 3001):
        position = short * factor * (2.0 * resolution / (sums * factor))
        cell = position.astype(np.int64)
        assert (marks[cell >> 3] >> (cell & 7) & 1).all() and cell.max() <= last
        assert not on_boundaries or abs(position - position.round()).max() < 2**-21
