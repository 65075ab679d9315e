"""The record of what a catalogue holds, and its form as JSON. docs/catalogue.md has the format."""

import hashlib
import json
import re
from collections.abc import Iterator
from dataclasses import asdict, dataclass, field, fields
from fractions import Fraction
from typing import Any

from enumerate.catalogue.storage.shards import Coverage
from enumerate.filtering.filters import Filter
from enumerate.search.composition.engine import Composed
from enumerate.search.growth.engine import CUT, Grown, Joined
from enumerate.search.plan import check_shard, planned, stages_of
from enumerate.search.stages import WHOLE, Search, Shard, Stage
from enumerate.search.stream.engine import Streamed
from kirchhoff.errors import SquaredError

FORMAT, VERSION = "squared-catalogue", 4
# The names of the files that a catalogue owns. No other is ever read, replaced or removed.
OWN_FILE = re.compile(r"order-\d+-[0-9a-f]{12}(-\d+)+\.parquet|_captions-[0-9a-f]{12}\.jsonl")
# Version 1 has only the first three, and version 2 the first five.
_STAGE = ("graph_class", "order", "added", "engine", "piece", "cut")


class CatalogueError(SquaredError):
    """A catalogue cannot be opened, written or joined."""


@dataclass(eq=False)
class File:
    name: str
    order: int  # 0 for a file of captions
    rows: int
    bytes: int
    sha256: str
    faulty: bool = False  # set by verify when the checksum holds but the rows are wrong


@dataclass(eq=False)
class Finished:
    """One shard of one stage. Its file lacks the rows that the catalogue already held."""

    stage: Stage
    shard: Shard
    graphs: int
    found: int
    file: File | None


@dataclass(eq=False)
class Query:
    """``kept`` holds the rows that it had when it was last begun afresh. Its shards lack them."""

    search: Search
    count_only: bool
    program: str
    plantri: str
    shards: list[Finished] = field(default_factory=list)
    kept: list[File] = field(default_factory=list)
    restarts: int = 0

    @property
    def cuts(self) -> set[int]:
        """Those of its grown shards: one at most. The other kinds have always been cut one way."""
        return {done.stage.cut for done in self.shards if isinstance(done.stage, Grown)}

    @property
    def stages(self) -> list[Stage]:
        """Those of its search, under the cut that it was begun with."""
        order, cut = self.search.order, min(self.cuts, default=CUT)
        return [
            Grown.into(order - stage.added, stage.added, cut) if isinstance(stage, Grown) else stage
            for stage in stages_of(self.search)
        ]

    def can_resume(self, damaged: set[File]) -> bool:
        """No shard of an earlier cut can be run again, and none can be blamed for a kept file."""
        return damaged.isdisjoint(self.kept) and (
            self.cuts <= {CUT} or self.share_done(damaged) == 1
        )

    def restart(self, damaged: set[File]) -> None:
        self.kept = [file for file in self.files if file not in damaged]
        self.shards, self.restarts = [], self.restarts + 1

    def coverage(self, stage: Stage, damaged: set[File]) -> Coverage:
        shards = self.shards if damaged.isdisjoint(self.kept) else []
        sound = (done for done in shards if done.file not in damaged)
        return Coverage(done.shard for done in sound if done.stage == stage)

    def share_done(self, damaged: set[File]) -> Fraction:
        """That of its least finished stage. Overlapping shards prove nothing."""
        stages = [self.coverage(stage, damaged) for stage in self.stages]
        shares = (done.share_of(WHOLE) if done.is_disjoint else Fraction(0) for done in stages)
        return min(shares, default=Fraction(1))

    @property
    def files(self) -> list[File]:
        return [*self.kept, *(done.file for done in self.shards if done.file)]

    @property
    def found(self) -> int:
        return sum(done.found for done in self.shards)

    @property
    def stands_alone(self) -> bool:
        """All that it found is in its own files."""
        return self.found == sum(file.rows for file in self.files)


@dataclass(eq=False)
class Import:
    source: str
    digest: str
    files: list[File]


@dataclass
class Manifest:
    queries: list[Query] = field(default_factory=list)
    imports: list[Import] = field(default_factory=list)

    def files(self) -> Iterator[File]:
        owners: list[Query | Import] = [*self.queries, *self.imports]
        for owner in owners:
            yield from owner.files

    def find(self, search: Search, count_only: bool) -> Query | None:
        same = (q for q in self.queries if (q.search, q.count_only) == (search, count_only))
        return next(same, None)

    def dumps(self) -> bytes:
        document = {
            "format": FORMAT,
            "version": VERSION,
            "queries": [_query_to_json(query) for query in self.queries],
            "imports": [asdict(entry) for entry in self.imports],
        }
        return json.dumps(document | {"sha256": seal(document)}).encode() + b"\n"

    @classmethod
    def loads(cls, text: bytes, where: str) -> "Manifest":
        try:
            document = json.loads(text)
            if document["format"] != FORMAT:
                raise CatalogueError(f"{where} is not a catalogue: its manifest is another kind")
            if document["version"] not in range(1, VERSION + 1):
                raise CatalogueError(
                    f"{where} is in catalogue format version {document['version']}, but this "
                    f"release reads versions up to {VERSION}: upgrade squared-rectangles"
                )
            is_sealed = document["version"] >= 4 or "sha256" in document
            if is_sealed and document["sha256"] != seal(document):
                raise ValueError("it fails its checksum")
            imports = [
                Import(entry["source"], entry["digest"], [_file(file) for file in entry["files"]])
                for entry in document["imports"]
            ]
            return cls([_query_from_json(query) for query in document["queries"]], imports)
        except (ValueError, KeyError, TypeError, AttributeError, RecursionError) as error:
            cause = f"it lacks {error}" if isinstance(error, KeyError) else error
            raise CatalogueError(
                f"the manifest of {where} is damaged: {cause}. Restore it from a copy, or search "
                "again into a new folder"
            ) from None


def seal(document: dict[str, Any]) -> str:
    """The checksum of all the other fields. Their order and layout do not matter."""
    rest = {key: value for key, value in document.items() if key != "sha256"}
    text = json.dumps(rest, sort_keys=True, separators=(",", ":"))
    return hashlib.sha256(text.encode()).hexdigest()


def _query_to_json(query: Query) -> dict[str, Any]:
    shards = [
        _stage_to_json(done.stage)
        | done.shard._asdict()
        | {"graphs": done.graphs, "found": done.found, "file": done.file and vars(done.file)}
        for done in query.shards
    ]
    return {
        "order": query.search.order,
        "filter": query.search.filter.to_json(),
        "count_only": query.count_only,
        "engine": query.search.engine,
        "program": query.program,
        "plantri": query.plantri,
        "shards": shards,
        "kept": [vars(file) for file in query.kept],
        "restarts": query.restarts,
    }


def _query_from_json(query: dict[str, Any]) -> Query:
    shards = [
        Finished(
            _stage_from_json(done),
            check_shard((done["residue"], done["modulus"])),
            int(done["graphs"]),
            int(done["found"]),
            done["file"] and _file(done["file"]),
        )
        for done in query["shards"]
    ]
    engine = query.get("engine", "stream")
    search = planned(int(query["order"]), Filter.of(**query["filter"]), engine)
    read = Query(search, bool(query["count_only"]), query["program"], query["plantri"], shards)
    read.kept, read.restarts = (
        list(map(_file, query.get("kept", []))),
        int(query.get("restarts", 0)),
    )
    if not read.cuts <= set(range(1, CUT + 1)) or len(read.cuts) > 1:
        raise ValueError(f"the shards of {search} are not of one known cut")
    if strays := {done.stage for done in shards}.difference(read.stages):
        raise ValueError(f"{min(map(str, strays))} is no stage of {search}")
    return read


def stage_fields(stage: Stage) -> tuple[str, int, int, str, int, int]:
    """In the order of ``_STAGE``."""
    piece = stage.piece if isinstance(stage, Joined) else 0
    cut = stage.cut if isinstance(stage, Grown) else 1
    return stage.graph_class, stage.order, stage.added, stage.engine, piece, cut


def _stage_to_json(stage: Stage) -> dict[str, Any]:
    return dict(zip(_STAGE, stage_fields(stage), strict=True))


def _stage_from_json(entry: dict[str, Any]) -> Stage:
    defaults: dict[str, Any] = {"engine": "stream", "piece": 0, "cut": 1}
    entry = defaults | entry
    graph_class, order, added, engine, piece, cut = (entry[name] for name in _STAGE)
    stage: Stage = Joined(order, added, piece) if piece else Grown(order, added, cut)
    stage = Streamed(graph_class, order, added) if engine == "stream" else stage
    stage = Composed(graph_class, order) if engine == "composition" else stage
    if not _stage_to_json(stage).items() <= entry.items():
        raise ValueError(f"a shard of {stage} has fields of another kind of stage")
    return stage


def _file(entry: dict[str, Any]) -> File:
    file = File(**entry)
    if not all(type(getattr(file, column.name)) is column.type for column in fields(File)):
        raise ValueError(f"the entry for {file.name!r} has a value of the wrong type")
    if not OWN_FILE.fullmatch(file.name):
        raise ValueError(f"{file.name!r} is not the name of a part")
    return file
