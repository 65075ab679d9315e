"""The engines cut their shards differently, and a catalogue must never mix them."""

import json
import shutil
from functools import cache

import pytest

from enumerate import Catalogue, count, dissections
from enumerate.catalogue.storage.manifest import seal
from kirchhoff import SquaredError
from tests.helpers import ROOT, squared

SQUARES = {"simple": True, "square": True}


def manifest(catalogue):
    return json.loads((catalogue.path / "_manifest.json").read_text())


def contents(catalogue):
    return {p.name: p.read_bytes() for p in catalogue.path.iterdir() if p.name != ".lock"}


def as_version_1(catalogue):
    document = manifest(catalogue) | {"version": 1}
    del document["sha256"]
    for query in document["queries"]:
        del query["engine"], query["kept"], query["restarts"]
        for shard in query["shards"]:
            del shard["engine"], shard["piece"], shard["cut"]
    (catalogue.path / "_manifest.json").write_text(json.dumps(document))


def test_a_half_done_version_1_catalogue_is_finished_by_the_stream(tmp_path):
    old = Catalogue(tmp_path)
    old.add(20, shard=(0, 2), engine="stream", **SQUARES)
    as_version_1(old)
    assert old.status().queries[0].missing == ("-qc4 23 1/2",)
    assert old.add([20, 21], **SQUARES) == 72 + 275
    assert [query.engine for query in old.status().queries] == ["stream", "growth"]
    assert manifest(old)["version"] == 4 and old.verify().is_sound


def test_shards_of_two_engines_are_refused_before_anything_is_written(tmp_path):
    grown, streamed, out = (Catalogue(tmp_path / name) for name in ("a", "b", "out"))
    grown.add(20, shard=(0, 2), **SQUARES)
    streamed.add(20, shard=(1, 2), engine="stream", **SQUARES)
    assert {shard["engine"] for shard in manifest(grown)["queries"][0]["shards"]} == {"growth"}
    before = contents(grown)
    for mix in (
        lambda: grown.add([19, 20], engine="stream", **SQUARES),
        lambda: grown.merge([streamed.path]),
        lambda: out.merge([grown.path, streamed.path]),
    ):
        with pytest.raises(SquaredError, match="--engine"):
            mix()
    assert contents(grown) == before and not out.path.exists()
    assert "growth from -qc4 20 1/2" in squared("catalogue status", grown.path, status=1).stdout
    grown.add(20, **SQUARES)
    out.merge([streamed.path, grown.path])
    assert out.count(20, **SQUARES) == 72 and out.verify().is_sound


def test_a_job_array_of_joins_is_merged_and_repaired(tmp_path):
    shape = {"perfect": True, "ratio": (261, 163)}
    for residue in range(2):
        Catalogue(tmp_path / str(residue)).add(16, shard=(residue, 2), engine="growth", **shape)
    out = Catalogue(tmp_path / "out")
    out.merge([tmp_path / "0", tmp_path / "1"])
    next(out.path.glob("*.parquet")).unlink()
    assert out.add(16, **shape) == count(16, **shape) > 0
    assert sorted(out.dissections(16, **shape)) == sorted(dissections(16, **shape))
    assert out.verify().is_sound


def test_a_shard_of_no_known_stage_is_not_counted(tmp_path):
    catalogue = Catalogue(tmp_path)
    catalogue.add(20, count_only=True, **SQUARES)
    document = manifest(catalogue)
    document["queries"][0]["shards"][0]["order"] -= 1
    (tmp_path / "_manifest.json").write_text(json.dumps(document | {"sha256": seal(document)}))
    assert "no stage" in squared("catalogue status", tmp_path, status=1).stderr


def sample(version, folder):
    return Catalogue(shutil.copytree(ROOT / "tests" / f"catalogue-v{version}", folder))


def squares(catalogue):
    return sorted(catalogue.dissections(20, **SQUARES))


@cache
def all_squares():
    return sorted(dissections(20, engine="stream", **SQUARES))


KEPT = "order-20-a546db484109-0-2.parquet"


def test_a_query_half_done_by_the_first_cut_keeps_its_rows_and_is_finished(tmp_path):
    old = sample(2, tmp_path / "old")
    before, part = squares(old), (old.path / KEPT).read_bytes()
    assert old.status().queries[0].share_done == 0.5 and len(before) == 36
    old.add(20, shard=(1, 2), **SQUARES)
    assert old.status().queries[0].missing == ("growth from -qc4 20 0/2",)
    assert set(before) < set(squares(old)) < set(all_squares())
    assert old.add(20, **SQUARES) == 72 and squares(old) == all_squares()
    assert (old.path / KEPT).read_bytes() == part and old.verify().faults == []
    query = manifest(old)["queries"][0]
    assert {shard["cut"] for shard in query["shards"]} == {2} and query["restarts"] == 1


def test_a_query_that_the_first_cut_finished_stands_until_it_is_damaged(tmp_path):
    old, shape = sample(2, tmp_path / "old"), {"perfect": True, "ratio": (261, 163)}
    assert old.add(13, **shape) == 16
    assert {shard["cut"] for shard in manifest(old)["queries"][1]["shards"]} == {1}
    next(old.path.glob("order-13-*")).unlink()
    assert old.add(13, **shape) == 16
    assert sorted(old.dissections(13, **shape)) == sorted(dissections(13, **shape))


def test_a_kept_file_that_is_lost_is_made_good(tmp_path):
    old = sample(3, tmp_path / "old")
    old.add(20, **SQUARES)
    (old.path / KEPT).unlink()
    assert old.status().queries[0].share_done == 0
    for residue in range(2):
        old.add(20, shard=(residue, 2), **SQUARES)
    assert squares(old) == all_squares() and old.verify().faults == []


def test_two_cuts_are_not_merged_but_kept_rows_are(tmp_path):
    old, new, out = sample(2, tmp_path / "old"), Catalogue(tmp_path / "new"), tmp_path / "out"
    new.add(20, shard=(0, 2), **SQUARES)
    with pytest.raises(SquaredError, match="cut the search differently"):
        Catalogue(out).merge([old.path, new.path])
    assert not out.exists()
    old.add(20, shard=(1, 2), **SQUARES)
    for _ in range(2):
        Catalogue(out).merge([old.path, new.path])
        new.merge([old.path])
    for merged in (Catalogue(out), new):
        assert squares(merged) == all_squares() and merged.verify().faults == []


def test_a_manifest_with_two_cuts_in_one_query_is_refused(tmp_path):
    catalogue = Catalogue(tmp_path)
    for residue in range(2):
        catalogue.add(20, shard=(residue, 2), count_only=True, **SQUARES)
    document = manifest(catalogue)
    document["queries"][0]["shards"][0]["cut"] = 1
    (tmp_path / "_manifest.json").write_text(json.dumps(document | {"sha256": seal(document)}))
    assert "not of one known cut" in squared("catalogue status", tmp_path, status=1).stderr


def test_a_version_3_catalogue_opens_whole(tmp_path):
    """Never regenerate this folder: it stands for what users have stored."""
    old = sample(3, tmp_path / "old")
    assert old.status().queries[0].missing == ("growth from -qc4 20 0/2",)
    assert old.add(20, **SQUARES) == 72 and old.verify().faults == []
    assert squares(old) == all_squares() and old.count(13, perfect=True, ratio=(261, 163)) == 16


def test_a_version_4_catalogue_opens_whole(tmp_path):
    """Never regenerate this folder: it stands for what users have stored."""
    old = sample(4, tmp_path / "old")
    assert old.status().queries[0].share_done == 0.5 and old.count(13, square=True) < 2277
    assert old.add(13, square=True) == 2277 and old.verify().faults == []
    assert sorted(old.dissections(13, square=True)) == sorted(dissections(13, square=True))
    assert [caption for *_, caption in old.labelled(21)] == ["Duijvestijn 1978"]
