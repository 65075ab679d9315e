import os
import subprocess

import pytest

from enumerate import Catalogue, count
from tests.helpers import MORON, ROOT, command, squared


def unread(line, **options):
    """The exit status with a reader that has gone before the start."""
    reader, writer = os.pipe()
    os.close(reader)
    with open(writer, "wb") as out:
        done = subprocess.run(command(line), stdout=out, stderr=subprocess.PIPE, **options)
    assert b"Traceback" not in done.stderr and b"Exception" not in done.stderr
    return done.returncode


@pytest.mark.slow
def test_a_closed_pipe_stops_no_file_from_being_written(tmp_path):
    assert unread("enumerate 18 --simple --count --catalogue p", cwd=tmp_path) == 0
    assert unread("enumerate 14 --simple --catalogue p", cwd=tmp_path) == 0
    status = Catalogue(tmp_path / "p").status()
    assert status.is_complete and status.rows == count(14, simple=True)
    for line in ("tile 5 --all", "minimal 13 --method ilp"):
        squared(f"{line} --draw a.svg", cwd=tmp_path)
        assert unread(f"{line} --draw b.svg", cwd=tmp_path) == 0
        assert (tmp_path / "a.svg").read_bytes() == (tmp_path / "b.svg").read_bytes()


@pytest.mark.parametrize(
    ("line", "status"),
    [
        ("enumerate 30 --simple", 0),
        ("--help", 0),
        ("enumerate 30 --simple --count", 141),
        ("crosscheck 2-99", 141),
        ("tile 7 --sizes 2,3 --format csv", 141),
        ("tile 7 --sizes 2 --format csv", 1),
        ("check -", 1),
        (f"catalogue diff - {ROOT / 'tests' / 'catalogue-v2'}", 1),
    ],
)
@pytest.mark.sampled(4)
def test_a_closed_pipe_gives_success_only_to_a_listing(line, status):
    codes = f"{MORON}\n" * 5000 + "(2,1)(2)\n" * (line == "check -")
    assert unread(line, input=codes.encode()) == status


@pytest.mark.parametrize(
    ("line", "status", "said"),
    [
        ("check '(2,1)(1)' >&-", 1, "standard output"),
        ("check '(2,1)(1)' 1<unwritable", 1, "standard output: Bad file"),
        ("check '(2,1)(1)' 2>&-", 0, ""),
        ("check - <&-", 1, "error"),
        ("enumerate 9 --simple --catalogue c <&- >&-", 0, "3 results"),
    ],
)
@pytest.mark.sampled(3)
def test_closed_streams(tmp_path, line, status, said):
    (tmp_path / "unwritable").touch()
    done = subprocess.run(f"squared {line}", shell=True, cwd=tmp_path, capture_output=True)
    assert done.returncode == status and said.encode() in done.stderr
    assert b"Traceback" not in done.stderr and b"valid" not in done.stdout
