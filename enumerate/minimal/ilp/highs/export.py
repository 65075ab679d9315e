"""The integer program as a file for any other solver."""

import os
import re
import tempfile
from pathlib import Path

from enumerate.minimal.ilp.highs.model import Model, check_fits
from enumerate.minimal.ilp.solve import Choice
from enumerate.minimal.problem import Problem
from kirchhoff.errors import SquaredError, UsageError
from kirchhoff.outputs import check_writable, output

# CBC takes HiGHS's short section names for variables, and then solves only the relaxation.
_SECTIONS = {
    "min": "Minimize",
    "st": "Subject To",
    "bounds": "Bounds",
    "bin": "Binaries",
    "gen": "Generals",
    "end": "End",
}


def write_model(problem: Problem, path: str | os.PathLike[str], *, model: str = "corner") -> None:
    """Write the integer program as ``.lp`` or free ``.mps``, for any other solver.

    The variable ``x_3_4_5`` is a square of size 5 at x = 3, y = 4.
    """
    target = check_writable(Path(path))
    suffix = target.suffix.lower()
    if suffix not in (".lp", ".mps"):
        raise UsageError(f"a model file must end in .lp or .mps: {target}")
    Choice(model).solver_for(problem)
    check_fits(problem, model)
    built = Model(problem, model)
    if not built.sizes:
        raise SquaredError(f"no square is allowed in {problem}, so there is no model to write")
    built.give_names(model)
    text = _written(built, target)
    with output(target) as file:
        file.write(
            (_portable(text, f"x_0_0_{built.sizes[0]}") if suffix == ".lp" else text).encode()
        )


def _written(built: Model, target: Path) -> str:
    """The model as HiGHS writes it.

    HiGHS does not notice a write that fails. A disk that stays full loses the last line, and one
    that fills for a moment leaves a hole, which a second copy shows.
    """
    copies = []
    with tempfile.TemporaryDirectory(dir=target.parent, prefix=".") as folder:
        draft = Path(folder, "model" + target.suffix.lower())
        for _ in range(2):
            failed = "Error" in str(built.highs.writeModel(str(draft)))
            copies.append("" if failed else draft.read_text())
    if copies[0] != copies[1] or not copies[0].endswith(("\nend\n", "\nENDATA\n")):
        raise SquaredError(f"cannot write {target}: the model was cut short, as on a full disk")
    return copies[0]


def _portable(text: str, variable: str) -> str:
    """With the usual section names, no empty section, and a term in every row, as GLPK needs."""
    _, *parts = re.split(r"(?m)^(min|st|bounds|bin|gen|semi|end) *\n", text)
    sections = zip(parts[::2], parts[1::2], strict=True)
    text = "".join(f"{_SECTIONS[name]}\n{body}" for name, body in sections if body or name == "end")
    return re.sub(r"(?m)^( \w+:) *(?=[<>=]|$)", rf"\1 0 {variable} ", text)
