"""Our files in the real programs that people use, and theirs in ours."""

import csv
import io
import json
import shutil
import subprocess

import fastparquet
import pyarrow.parquet as pq
import pytest

from enumerate import Catalogue
from kirchhoff import read
from tests.helpers import MORON, ROOT, squared

SOLUTIONS, MODELLED = ROOT / "tests" / "solutions", ROOT / "tests" / "modelled"


def solved(solver, model):
    if not shutil.which(solver):
        pytest.skip(f"no {solver} on PATH")
    answer = model.with_suffix(".answer")
    words = [model, "solve", "solu", answer]
    if solver == "glpsol":
        words = ["--lp" if model.suffix == ".lp" else "--freemps", model, "-o", answer]
    subprocess.run([solver, *words], check=True, capture_output=True, timeout=300)
    return answer


@pytest.mark.parametrize("solver", ["cbc", "glpsol"])
@pytest.mark.parametrize("name", ["model.lp", "model.mps"])
def test_a_written_model_is_solved_elsewhere_and_read_back(tmp_path, solver, name):
    for line, start in (("11", "11 11 11 "), ("6 --coprime --model kurz", "9 6 6 ")):
        squared(f"minimal {line} --write-model", tmp_path / name)
        assert squared("check", solved(solver, tmp_path / name)).stdout.startswith(start)
    assert "is a model" in squared("check", tmp_path / name, status=1).stderr
    squared("minimal 7 --sizes 5 --write-model", tmp_path / name)
    assert "found no tiling" in squared("check", solved(solver, tmp_path / name), status=1).stderr


@pytest.mark.parametrize("path", sorted(SOLUTIONS.iterdir()), ids=lambda path: path.name)
def test_what_each_solver_wrote(path):
    """For `minimal 3x2 --write-model`, from the solvers themselves."""
    assert [entry.dissection.tablecode for entry in read(path)] == ["3 3 2 2 1 1"]


@pytest.mark.parametrize("path", sorted(MODELLED.iterdir()), ids=lambda path: path.name)
def test_other_peoples_models(path):
    """The fewest squares for 5 x 3, modelled and solved by the programs in each file's name.

    The one from JuMP is typed after its `solution_summary`; the others are the programs' output.
    """
    (entry,) = read(path)
    assert entry.dissection.canonical().tablecode == "4 5 3 3 2 1 1"


@pytest.mark.parametrize("between", ["\n", ", "])
def test_the_chosen_variables_with_no_values(between):
    (entry,) = read(io.StringIO(between.join(["x[1,1,2]", "x[3,1,1]", "x[3,2,1]"])))
    assert entry.dissection.tablecode == "3 3 2 2 1 1"


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("x_2_0_1 1", "x_2_0_1 0.5", "integrality"),
        ("x_2_0_1 1\nx_2_1_1 1", "x_2_0_1 0\nx_2_1_1 0", "gap"),
        ("x_2_0_1 1", "x_2_O_1 1", "not a variable"),
        ("x_2_0_1 1", "x_2_0_1 1\nx_2_0_1 0", "two values"),
    ],
)
def test_a_solution_that_is_none(old, new, cause):
    (entry,) = read(io.StringIO((SOLUTIONS / "gurobi.sol").read_text().replace(old, new)))
    assert cause in entry.error


def test_other_readers_of_parquet(tmp_path):
    Catalogue(tmp_path).add(17, simple=True, perfect=True)
    (part, *_) = tmp_path.glob("*.parquet")
    with part.open("rb") as file:
        theirs = fastparquet.ParquetFile(file).to_pandas()
    assert list(map(list, theirs.sizes)) == pq.read_table(part)["sizes"].to_pylist()
    group = pq.read_metadata(part).row_group(0)
    used = {name for at in range(group.num_columns) for name in group.column(at).encodings}
    assert used <= {"PLAIN", "RLE", "RLE_DICTIONARY"}


def test_captions_stay_text_and_json_stays_json(tmp_path):
    captions = ROOT / "tests" / "cases" / "use" / "captions.txt"
    written = squared("check --format csv", captions).stdout
    assert next(csv.DictReader(written.splitlines()))["caption"] == "'=1+1"
    expected = [entry.caption for entry in read(captions)]
    assert [entry.caption for entry in read(io.StringIO(written))] == expected
    as_json = squared("check --format json", captions).stdout.splitlines()
    assert [json.loads(line)["caption"] for line in as_json] == expected
    Catalogue(tmp_path).import_file(io.StringIO(f"{MORON} # =1+1"))
    sql = ["--sql", "SELECT caption, [1, 'nan'::DOUBLE] AS odd FROM dissections"]
    assert "'=1+1" in squared("catalogue query", tmp_path, *sql).stdout
    said = squared("catalogue query --format json", tmp_path, *sql).stdout
    assert said == '{"caption": "=1+1", "odd": [1.0, null]}\n'
