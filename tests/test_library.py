"""What a script or a notebook holds goes in, and what comes out is at home there."""

import ast
import io
import pickle

import nbformat
import networkx as nx
import numpy as np
import polars as pl
import pyarrow as pa
import pytest
from matplotlib.figure import Figure
from nbclient import NotebookClient

import enumerate as many
import kirchhoff as one
from tests.helpers import MORON, ROOT


def test_open_files_graphs_and_codes_are_taken(tmp_path):
    (tmp_path / "a").write_text(MORON)
    with (tmp_path / "a").open() as file:
        assert list(one.read(file)) == list(one.read(io.StringIO(MORON)))
    graph = nx.Graph(one.to_network(MORON).edges())
    assert (
        len(list(many.solve_graphs([graph, graph]))) == 2 * len(list(many.solve_graphs(graph))) == 6
    )
    assert [str(d) for d in many.solve_graphs(graph, battery=(np.int64(0), 5))] == [MORON]
    assert one.explain(MORON).trees == 130 and len(one.isomers(MORON)) == 1
    for wrong in (
        lambda: one.explain(9),
        lambda: one.draw([None]),
        lambda: list(one.read(3)),
        lambda: list(many.solve_graphs([1])),
    ):
        with pytest.raises(one.UsageError, match="expected"):
            wrong()


def test_numpy_integers_are_integers():
    big = np.int64(2**62)
    assert one.parse(MORON).scaled(big).width == 33 * 2**62
    assert one.Dissection.from_squares(np.array([[0, 0, big], [0, big, big]]), big).height == 2**63
    assert (
        many.count(
            np.int8(9),
            simple=np.True_,
            size=np.array([33, 32]),
            shard=np.array([0, 1]),
            jobs=np.int64(1),
        )
        == 1
    )
    assert many.minimal_tiling(np.array([13, 11]), max_order=np.int64(9)).count == 6
    assert many.mersenne_tiling(np.int8(70)).width == 2**70 - 1
    assert many.tile(np.array([3, 2]), np.array([2, 1, 1])).order == 3
    assert many.minimal_table("s", np.int64(13))[np.int16(13)] == 11


def test_every_result_is_pickled_and_has_a_short_repr(tmp_path):
    catalogue = many.Catalogue(tmp_path)
    catalogue.add(9, simple=True)
    results = [
        one.parse(MORON),
        one.explain(MORON),
        one.isomers("(2,1,2)(1)"),
        one.draw(MORON),
        next(one.read(io.StringIO(MORON))),
        next(many.batches(9, simple=True)),
        many.Problem(5, 4, sizes=[1, 2], perfect=True),
        many.minimal_tiling(13),
        many.crosscheck((3, 2)),
        next(many.check_claims(io.StringIO("13,11,6"))),
        *(many.minimal_table(kind, 13) for kind in ("s", "rectangle")),
        catalogue,
        catalogue.status(),
        catalogue.verify(),
        catalogue.query(9, simple=True, limit=1),
    ]
    for result in results:
        assert repr(pickle.loads(pickle.dumps(result))) == repr(result)
        assert len(repr(result)) < 500 and " at 0x" not in repr(result)
    assert pickle.loads(pickle.dumps(results[11])).tiling((13, 11)).order == 6


def test_tables_are_indexed():
    table, quilts = (
        many.minimal_table("rectangle", 13),
        many.minimal_table("quilt", 30, max_order=11),
    )
    assert table[13, 11] == table[11, 13] == np.asarray(table)[13, 11] == 6
    assert quilts[13] == quilts.to_numpy()[13] == 11
    with pytest.raises(IndexError):
        table[14, 1]
    rough = many.minimal_table("quilt", 1999, max_order=11)
    with pytest.raises(one.SquaredError, match="not proved"):
        rough[1997]
    assert rough.to_numpy()[1997] == 0 and rough.entry(1997).lower > 11


def test_results_go_to_data_frames(tmp_path):
    catalogue = many.Catalogue(tmp_path)
    catalogue.add(9, simple=True)
    table = many.minimal_table("rectangle", 2)
    for result in (next(many.batches(9, simple=True)), catalogue.query(9, simple=True), table):
        frames = [pa.table(result), pl.DataFrame(result), result.to_pandas(), result.to_polars()]
        assert [len(frame) for frame in frames] == [3] * 4
    assert catalogue.query(9, simple=True, size=(7, 5)).to_arrow().column_names[3] == "sizes"
    assert catalogue.query(9, simple=True, sort="-width").to_pandas().width.tolist() == [69, 33, 15]


def test_drawing_on_axes():
    axes = Figure().add_subplot()
    assert one.draw(MORON, ax=axes) is None and len(axes.texts) == 9
    assert many.minimal_table("rectangle", 9).heat_map(ax=axes).axes[0].images


@pytest.mark.slow
def test_the_example_notebook_runs_in_a_real_kernel(tmp_path):
    notebook = nbformat.read(ROOT / "docs" / "tour.ipynb", 4)
    NotebookClient(notebook, timeout=400, resources={"metadata": {"path": tmp_path}}).execute()
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    shown = {kind for output in outputs for kind in output.get("data", {})}
    assert {"image/svg+xml", "image/png", "text/html", "text/markdown"} <= shown
    assert not any(output.get("name") == "stderr" for output in outputs)


def test_there_is_no_circle_of_imports():
    """Imports inside functions count too. Only those for the type checker do not."""
    graph = nx.DiGraph()
    files = {
        ".".join(p.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"): p
        for top in (one, many)
        for p in (ROOT / top.__name__).rglob("*.py")
    }
    for name, path in files.items():
        body = [
            n
            for n in ast.parse(path.read_text()).body
            if "TYPE_CHECKING" not in ast.dump(getattr(n, "test", ast.Pass()))
        ]
        for node in (inner for outer in body for inner in ast.walk(outer)):
            if isinstance(node, ast.ImportFrom):
                named = [f"{node.module}.{alias.name}" for alias in node.names]
                graph.add_edges_from((name, n if n in files else node.module) for n in named)
    assert [part for part in nx.strongly_connected_components(graph) if len(part) > 1] == []
