"""`squared minimal` and `squared table`."""

import json
from argparse import Namespace
from fractions import Fraction
from itertools import islice
from typing import Any

from enumerate.cli import console
from enumerate.cli.shared import limits
from enumerate.minimal.api import minimal_tiling, optimal_tilings
from enumerate.minimal.problem import Price, Problem, Solution
from enumerate.minimal.tables import minimal_table
from kirchhoff.dissection import Dissection
from kirchhoff.errors import UsageError
from kirchhoff.formats import format_line, header


def minimal(options: Namespace) -> int:
    problem = Problem(
        *options.room,
        coprime=options.coprime,
        sizes=options.sizes,
        require=_by_size("require", options.require),
        stock=_by_size("stock", options.stock),
        cost=_by_size("cost", options.cost),
    )
    if options.model and options.method == "network":
        raise UsageError("--model chooses an ILP, which --method network does not use")
    model = options.model or "corner"
    if options.write_model:
        return _write_model(options, problem, model)
    if options.draw:
        from kirchhoff.drawing import check_target

        check_target(options.draw)
    with limits(options) as settings:
        settings |= {"method": options.method or ("ilp" if options.model else None), "model": model}
        best = minimal_tiling(problem, **settings)
        tilings = [best.tiling] if best.tiling else []
        listed = options.all and best.is_settled
        if listed:
            tilings = optimal_tilings(best, **settings)
    if options.format == "json":
        console.write(json.dumps(_as_json(best, tilings if listed else None)) + "\n")
    elif options.format == "text":
        console.write("".join(f"{line}\n" for line in _as_text(best, tilings, listed)))
    else:
        console.write(header(options.format))
        console.write("".join(format_line(tiling, options.format) + "\n" for tiling in tilings))
        console.say(_headline(best))
    if options.draw and tilings:
        from kirchhoff.drawing import draw

        draw(tilings if listed else tilings[0], options.draw)
    if not best.is_settled and options.time_limit is None:
        console.say(
            f"{problem} cannot be settled in reasonable time or memory: the best known is "
            f"{_number(best.cost) or 'none'}, and at least {_number(best.lower_bound)} is proved. "
            "--max-order or --time-limit lets the network search go further"
        )
    in_time = best.status == "feasible" and options.time_limit is not None and not options.all
    return 0 if best.status == "optimal" or in_time else 1


def _by_size(flag: str, pairs: list[tuple[int, Any]]) -> dict[int, Any]:
    found: dict[int, Any] = {}
    for size, value in pairs:
        if found.setdefault(size, value) != value:
            raise UsageError(f"--{flag} gives size {size} two different values")
    return found


def _write_model(options: Namespace, problem: Problem, model: str) -> int:
    from enumerate.minimal.ilp.model import price_unit
    from enumerate.minimal.ilp.solve import write_model

    if options.all or options.draw:
        raise UsageError("--write-model does not solve, so it cannot go with --all or --draw")
    write_model(problem, options.write_model, model=model)
    scaled = f", with prices times {unit}" if (unit := price_unit(problem)) > 1 else ""
    console.say(f"wrote the {model} model of {problem} to {options.write_model}{scaled}")
    return 0


def _number(price: Price | None) -> float | None:
    return float(price) if isinstance(price, Fraction) else price


def _headline(best: Solution) -> str:
    if best.count is None:
        bound = f", at least {_number(best.lower_bound)}" if best.status == "unknown" else ""
        return f"{best.problem}: {best.status}{bound}"
    cost = f" costing {_number(best.cost)}" if best.problem.cost else ""
    bound = "" if best.is_settled else f", not proved minimal: at least {_number(best.lower_bound)}"
    return f"{best.problem}: {console.counted(best.count, 'square')}{cost} ({best.status}{bound})"


def _as_text(best: Solution, tilings: list[Dissection], listed: bool) -> list[str]:
    lines = [_headline(best)]
    for tiling in tilings:
        used = Solution(best.problem, tiling, 0, best.method, "").sizes_used
        lines += [f"sizes: {used}", f"tiling: {tiling}"]
    if listed:
        lines.append(f"total: {console.counted(len(tilings), 'optimal tiling')} up to symmetry")
    return [*lines, f"proof: {best.proof}"]


def _as_json(best: Solution, tilings: list[Dissection] | None) -> dict[str, Any]:
    document = {
        "width": best.problem.width,
        "height": best.problem.height,
        "status": best.status,
        "count": best.count,
        "cost": _number(best.cost),
        "lower_bound": _number(best.lower_bound),
        "squares": best.tiling.squares if best.tiling else [],
        "sizes_used": best.sizes_used,
        "method": best.method,
        "proof": best.proof,
        "seconds": round(best.seconds, 3),
        "nodes": best.nodes,
    }
    return document | ({} if tilings is None else {"tilings": [t.squares for t in tilings]})


def table(options: Namespace) -> int:
    with limits(options) as settings:
        found = minimal_table(options.kind, options.side, **settings)
    lines = (f"{entry}\n" for entry in found)
    while text := "".join(islice(lines, 10_000)):
        console.write(text)
    if unproved := sum(not entry.is_proved for entry in found):
        console.say(
            f"{console.counted(unproved, 'term')} unproved after order {found.order}, and shown "
            "as comments: --max-order goes further"
        )
    return int(unproved > 0)
