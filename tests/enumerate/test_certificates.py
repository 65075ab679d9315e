"""The branch solver against HiGHS and a grid search, and the checker against false proofs."""

import ast
import io
import json
import random
import signal
import subprocess
import sys
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from fractions import Fraction
from math import gcd
from multiprocessing import get_context
from pathlib import Path

import numpy as np
import pytest

from enumerate import Problem, check_certificate, minimal_tiling, optimal_tilings, write_model
from enumerate.minimal.ilp import checker
from enumerate.minimal.ilp.branch import sharing, tree
from kirchhoff import SquaredError, UsageError
from tests import naive
from tests.helpers import ROOT, squared, start, wait_until


def random_problem(rng, longest):
    width, height = rng.randint(1, longest), rng.randint(2, longest - 1)
    height = width if rng.random() < 0.3 and width < longest else height
    sizes = range(1, min(width, height) + 2)

    def some(values):
        chosen = rng.sample(sizes, rng.randint(1, 2)) if rng.random() < 0.35 else []
        return {size: rng.choice(values) for size in chosen}

    return Problem(
        width,
        height,
        coprime=rng.random() < 0.3,
        whole=rng.random() < 0.2,
        perfect=rng.random() < 0.05,
        sizes=rng.sample(sizes, max(1, len(sizes) - 2)) if rng.random() < 0.3 else None,
        require=some([0, 1, 2]),
        stock=some([0, 1, 2, 4]),
        cost=some([0, 2, 7, "1.5", "0.01", 1000]),
    )


def proved(problem, path, **options):
    """The solver's answer, once the checker has agreed with it."""
    found = minimal_tiling(problem, certificate=path, **options)
    checked = check_certificate(path)
    assert found.is_settled and checked.cost == found.cost
    assert checked.tiling == found.tiling or found.method == "both"
    return found


def test_every_variant_against_a_grid_search(tmp_path):
    rng, statuses = random.Random(1), Counter()
    for problem in (random_problem(rng, 6) for _ in range(300)):
        width, height, costs = problem.width, problem.height, {}
        for squares in naive.grid_tilings(width, height, 36):
            used = Counter(size for _, _, size in squares)
            if (
                (len(squares) > 1 or problem.whole or (problem.coprime and width == 1))
                and (not problem.coprime or gcd(*used) == 1)
                and (not problem.perfect or len(used) == len(squares))
                and set(used) <= set(problem.sizes or used)
                and all(used[size] >= least for size, least in problem.require.items())
                and all(used[size] <= most for size, most in problem.stock.items())
            ):
                cost = sum(Fraction(problem.cost.get(size, 1)) * n for size, n in used.items())
                costs.setdefault(cost, []).append(squares)
        found = proved(problem, tmp_path / "proof")
        assert found.cost == min(costs, default=None), repr(problem)
        classes = {max(naive.images(width, height, own)) for own in costs.get(found.cost, ())}
        assert len(optimal_tilings(found, solver="branch")) == len(classes), repr(problem)
        statuses[found.status] += 1
    assert min(statuses["optimal"], statuses["infeasible"]) > 50


def test_every_variant_against_highs(tmp_path, request):
    rng = random.Random(2)
    for _ in range(200 if request.config.getoption("--slow") else 25):
        problem = random_problem(rng, 11)
        theirs = minimal_tiling(problem, solver="highs")
        assert proved(problem, tmp_path / "proof").cost == theirs.cost, repr(problem)


@pytest.mark.parametrize("room", [23, (22, 19), (31, 29)])
def test_the_networks_agree(room, tmp_path):
    assert proved(room, tmp_path / "proof", method="both").status == "optimal"


def test_no_float_is_believed(tmp_path, monkeypatch):
    honest, rng = tree.relax, np.random.default_rng(0)

    def sloppy(rules, node, duals, balance, budget, rounds, space):
        balance, _, cost = honest(rules, node, duals, balance, budget, rounds, space)
        space.best[rng.integers(len(duals), size=2)] = rng.choice([np.nan, np.inf, -1e30, 3, 0], 2)
        return balance, 1e9, cost

    monkeypatch.setattr(tree, "relax", sloppy)
    assert proved(7, tmp_path / "proof").count == 9
    assert proved(Problem(6, 6, coprime=True, cost={1: 0}), tmp_path / "proof").cost == 0


def test_neither_the_cut_nor_the_jobs_change_the_answer(tmp_path, monkeypatch):
    rng, path, problem = random.Random(3), tmp_path / "proof", Problem(19, 19)
    whole, listed = proved(problem, path, jobs=1), optimal_tilings(problem, solver="branch")
    written = path.read_bytes()
    with ProcessPoolExecutor(2, get_context("spawn")) as pool:
        for how in ({"jobs": 4}, {"executor": pool}):
            again = proved(problem, path, **how)
            assert path.read_bytes() == written and again.nodes == whole.nodes
    for deepest in range(5):
        monkeypatch.setattr(sharing, "DEEPEST_CUT", deepest)
        monkeypatch.setattr(sharing, "LARGEST_SHARE", rng.random() / 10)
        assert proved(problem, path, jobs=rng.randint(1, 4)).count == whole.count
        assert path.read_bytes().split(b"\n", 2)[2] == written.split(b"\n", 2)[2]
        assert optimal_tilings(whole, solver="branch") == listed


def test_a_killed_proof_resumes(tmp_path, empty_cache, monkeypatch):
    path = tmp_path / "proof"
    proved(31, path)
    whole = path.read_bytes()
    path.unlink()
    with start("minimal 31 --jobs 1 --certificate", path) as run:
        wait_until(lambda: sum(f.stat().st_size for f in empty_cache.glob("proofs-*/*")) > 400_000)
        run.send_signal(signal.SIGKILL)
    (journal,) = empty_cache.glob("proofs-*/*")
    data = journal.read_bytes()
    journal.write_bytes(data[:350_000] + bytes(9) + data[350_009:])
    calls, below = [], tree.Walk.below
    monkeypatch.setattr(tree.Walk, "below", lambda *given: calls.append(1) or below(*given))
    proved(31, path, jobs=1)
    resumed = len(calls)
    assert path.read_bytes() == whole and not journal.exists()
    proved(31, path, jobs=1)
    assert resumed < len(calls) - resumed - 10


def test_a_time_limit_writes_no_certificate(tmp_path, empty_cache):
    done = squared(
        "minimal 97 --time-limit 1 --format json --certificate", tmp_path / "p", status=1
    )
    found = json.loads(done.stdout)
    assert found["lower_bound"] <= 19 <= found["count"] and found["status"] == "feasible"
    assert "wrote no certificate" in done.stderr and not (tmp_path / "p").exists()


class Sample:
    """The stored certificate for 13, which every release must accept, and its steps."""

    def __init__(self):
        self.data = (ROOT / "tests" / "certificate-v1").read_bytes()
        _, claim, self.proof = self.data.split(b"\n", 2)
        self.claim, self.words = json.loads(claim), np.frombuffer(self.proof, "<i4").copy()
        self.reads, file = [], io.BytesIO(self.data)
        replay = checker.Proof(file)
        read, start = replay.read, file.tell()
        replay.read = lambda n: self.reads.append(((file.tell() - start) // 4, n)) or read(n)
        self.closing, weigh = [], replay.weigh

        def noted(node):
            if (node := weigh(node)).gap < 0:
                self.closing.append(self.reads[-1])
            return node

        replay.weigh = noted
        replay.replay(replay.root())

    def changed(self, words=None, **claim):
        text = json.dumps(self.claim | claim).encode()
        proof = self.proof if words is None else np.asarray(words, "<i4").tobytes()
        return io.BytesIO(checker.HEADING + text + b"\n" + proof)


@pytest.fixture(scope="module")
def sample():
    return Sample()


def test_the_stored_certificates_hold(sample):
    statement = "proved: the fewest squares in a tiling of 13x13 by squares (sizes 1 to 12) is 11"
    assert str(check_certificate(sample.changed())) == statement
    assert squared("check-certificate", ROOT / "data" / "13.certificate").stdout == statement + "\n"


def test_the_checker_stands_alone(tmp_path, sample):
    source = Path(checker.__file__).read_text()
    nodes = list(ast.walk(ast.parse(source)))
    imported = {n.module for n in nodes if isinstance(n, ast.ImportFrom)}
    imported |= {alias.name for n in nodes if isinstance(n, ast.Import) for alias in n.names}
    assert {name.split(".")[0] for name in imported} <= {"numpy", *sys.stdlib_module_names}
    assert not any(isinstance(n, ast.Div) or type(getattr(n, "value", 0)) is float for n in nodes)
    (tmp_path / "checker.py").write_text(source)
    for data, status in ((sample.data, 0), (sample.data[:-4], 1)):
        (tmp_path / "proof").write_bytes(data)
        line = [sys.executable, "-I", "checker.py", "proof"]
        done = subprocess.run(line, cwd=tmp_path, capture_output=True, text=True)
        assert done.returncode == status and ("proved" in done.stdout) == (not status)


def test_a_weight_that_breaks_a_bound_is_refused(sample):
    assert len(sample.closing) > 5
    for at, count in sample.closing:
        # One of the two changes makes some square worth far more than the rate.
        with pytest.raises(SquaredError, match=r"step \d+ fails"):
            for change in (10**7, -(10**7)):
                words = sample.words.copy()
                words[at + count // 2] += change
                check_certificate(sample.changed(words))


def test_a_dropped_child_is_refused(sample):
    children = [at for at, count in sample.reads if count == 4]
    for at in children:
        for end in [*(later for later in children if later > at), len(sample.words)]:
            with pytest.raises(SquaredError, match=r"step \d+ fails"):
                check_certificate(sample.changed(np.delete(sample.words, slice(at, end))))
    assert len(children) > 5


def test_another_claim_is_refused(sample):
    twelve = minimal_tiling(Problem(13, 13, require={10: 1})).tiling
    oblong = minimal_tiling(Problem(14, 13, sizes=range(1, 13), require={1: 3}), solver="branch")
    for cause, claim in [
        ("another cost", {"cost": 10}),
        ("area", {"cost": 10, "tiling": sample.claim["tiling"][:-1]}),
        ("fails", {"cost": twelve.order, "tiling": twelve.squares}),
        ("fails", {"cost": None, "tiling": None}),
        ("area", {"width": 14}),
        ("fails", {"width": 14, "cost": oblong.count, "tiling": oblong.tiling.squares}),
        ("fails", {"prices": [*sample.claim["prices"], [13, 1]]}),
        ("breaks a rule", {"stock": [[1, 1]]}),
        ("must have just", {"symmetry": "none"}),
    ]:
        with pytest.raises(SquaredError, match=cause):
            check_certificate(sample.changed(**claim))


def test_an_unsound_symmetry_rule_is_refused(tmp_path, monkeypatch):
    """The diagonal is no symmetry of an oblong."""
    monkeypatch.setattr(tree, "corner_order", lambda *_: [(0, 1), (0, 2), (0, 3), (1, 2)])
    refused = 0
    for room in [(19, 17), (17, 16), (23, 21), (23, 22), (25, 24), (26, 25)]:
        path = tmp_path / str(room)
        try:
            assert proved(room, path).count == minimal_tiling(room).count
        except SquaredError as error:
            assert "the checker refuses it" in str(error) and not path.exists()
            refused += 1
    assert refused


def test_what_cannot_be_checked_is_not_written(tmp_path, monkeypatch):
    path = tmp_path / "proof"
    with pytest.raises(UsageError, match="over 2,100 sizes"):
        minimal_tiling(Problem(5, 5, require=dict.fromkeys(range(1, 2200), 1)), certificate=path)
    monkeypatch.setattr(checker, "MOST_HELD", 2000)
    with pytest.raises(SquaredError, match="too deep"):
        minimal_tiling(19, certificate=path)
    assert not path.exists()
    # A square that is forced holds no memory, however long the chain.
    assert proved((600, 1), path).count == 600


def test_prices_are_printed_in_lowest_terms(tmp_path):
    proved(Problem(3, 2, cost={1: "0.25", 2: "1.5"}), tmp_path / "proof")
    said = check_certificate(tmp_path / "proof").statement
    assert said.endswith("size 1 costs 1/4; size 2 costs 3/2) costs 3/2")


def test_a_fuzzed_certificate_proves_nothing_false(sample):
    rng, outcomes = random.Random(4), Counter()
    odd = [None, True, -1, 0, 2**31, 10**30, 1.0, "1", [], [[]], [[1, 1, 1]], [[0, 0]], {}, 1024]
    for trial in range(600):
        data = bytearray(sample.data)
        at = rng.randrange(400 if trial % 2 else len(data))
        data[at : at + rng.choice([0, 1, 1, 1, 4, 50])] = rng.randbytes(rng.choice([0, 1, 1, 4]))
        changed = sample.changed(**{rng.choice(list(sample.claim)): rng.choice(odd)})
        try:
            found = check_certificate(changed if trial % 5 == 0 else io.BytesIO(data))
        except SquaredError:
            outcomes["refused"] += 1
        else:
            assert found.cost == minimal_tiling(found.problem, solver="branch").cost
            outcomes["true"] += 1
    assert outcomes["refused"] > 400


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"", "not a certificate"),
        (b"squared-certificate 2\n", "version 1"),
        (checker.HEADING + b"[" * 10**6, "not one line of JSON"),
        (checker.HEADING + b"9" * 2**25, "not one line of JSON"),
        ({"width": 10**6}, "more than 1,048,576 cells"),
        ({"width": 1024, "height": 1024, "cost": None, "tiling": None}, "over 10,000,000 squares"),
    ],
    ids=range(6),
)
def test_a_hostile_file_is_refused(sample, data, cause):
    data = sample.changed(**data).read() if isinstance(data, dict) else data
    assert cause in squared("check-certificate -", stdin=data, status=1).stderr


def test_a_proof_of_one_step_is_drawn(tmp_path):
    from xml.etree import ElementTree

    squared("minimal 7 --sizes 1,2 --certificate proof", cwd=tmp_path)
    squared("check-certificate proof --draw weights.svg", cwd=tmp_path)
    texts = [
        e.text for e in ElementTree.parse(tmp_path / "weights.svg").iter() if e.tag.endswith("text")
    ]
    cells = np.array(list(map(int, texts[:49]))).reshape(7, 7)
    most = max(
        cells[y : y + s, x : x + s].sum() for s in (1, 2) for y, x in np.ndindex(8 - s, 8 - s)
    )
    assert cells.sum() > (check_certificate(tmp_path / "proof").cost - 1) * most
    assert texts[49:] == [
        f"The numbers add up to {cells.sum()}.",
        f"No allowed square covers more than {most}.",
    ]
    line = f"check-certificate {ROOT / 'data' / '13.certificate'} --draw weights.svg"
    assert "one step" in squared(line, cwd=tmp_path, status=2).stderr


def test_nested_sizes_need_no_search():
    found = minimal_tiling(Problem(1000, 999, sizes=[2**k for k in range(10)]))
    assert (found.status, found.count, found.nodes) == ("optimal", 1983, None)
    rng = random.Random(5)
    for _ in range(20):
        sizes = np.cumprod([1, rng.randint(2, 3), rng.randint(2, 3)]).tolist()
        problem = Problem(rng.randint(2, 14), rng.randint(2, 14), sizes=sizes)
        assert minimal_tiling(problem).lower_bound == minimal_tiling(problem, solver="branch").cost


@pytest.mark.parametrize(
    "flags",
    [
        "--solver branch --model kurz",
        "--solver highs --certificate p",
        "--method network --solver branch",
        "--guillotine --certificate p",
        "--certificate absent/p",
        "--certificate p --write-model m.lp",
    ],
)
def test_clashing_flags(flags, tmp_path):
    assert "error" in squared(f"minimal 5 {flags}", cwd=tmp_path, status=2).stderr
    assert not list(tmp_path.iterdir())


def test_a_model_names_its_rows(tmp_path):
    write_model(Problem(6, 4, coprime=True, require={3: 1}), tmp_path / "m.lp")
    text = (tmp_path / "m.lp").read_text()
    assert " point_5_3: " in text and " r0: " not in text
    assert all(
        f" {row}: " in text for row in ("corners_tl_br", "count_2", "require_3", "coprime_2")
    )


def test_check_can_keep_a_solutions_scale():
    solution = "x_0_0_2 1\nx_0_2_2 1\n"
    assert squared("check -", stdin=solution).stdout == "2 2 1 (1,1)\n"
    assert squared("check - --as-given", stdin=solution).stdout == "2 2 4 (2)(2)\n"
