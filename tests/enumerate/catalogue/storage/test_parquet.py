import fastparquet
import pyarrow.parquet as pq

from enumerate import Catalogue


def test_other_readers_of_parquet(tmp_path):
    Catalogue(tmp_path).add(17, simple=True, perfect=True)
    (part, *_) = tmp_path.glob("*.parquet")
    with part.open("rb") as file:
        theirs = fastparquet.ParquetFile(file).to_pandas()
    assert list(map(list, theirs.sizes)) == pq.read_table(part)["sizes"].to_pylist()
    group = pq.read_metadata(part).row_group(0)
    used = {name for at in range(group.num_columns) for name in group.column(at).encodings}
    assert used <= {"PLAIN", "RLE", "RLE_DICTIONARY"}
