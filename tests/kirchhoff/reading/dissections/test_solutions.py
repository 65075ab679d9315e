"""Our files in the real programs that people use, and theirs in ours."""

import io

import pytest

from kirchhoff import read
from tests.helpers import ROOT

SOLUTIONS, MODELLED = ROOT / "tests" / "solutions", ROOT / "tests" / "modelled"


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
