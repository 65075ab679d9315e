from tests.helpers import squared


def test_a_limit_never_changes_a_count(tmp_path):
    squared("enumerate 9-12 --class spsr --catalogue", tmp_path)
    for line in ("enumerate 9-12", f"catalogue query {tmp_path} --order 9-12"):
        assert squared(f"{line} --class spsr --count-by order --limit 3").stdout == (
            "9 2\n10 6\n11 22\n"
        )
    assert squared(f"catalogue query {tmp_path} --count --limit 3").stdout == "97\n"
    graph = "0 1\n0 2\n0 3\n1 2\n1 3\n2 3\n3 4\n2 4\n"
    whole = squared("solve - --count", stdin=graph).stdout
    assert squared("solve - --count --limit 1", stdin=graph).stdout == whole != "1\n"


def test_a_limited_run_says_that_it_stopped():
    assert "stopped at the limit, 3 results" in squared("enumerate 13 --simple --limit 3").stderr
    graphs = squared("enumerate 13 --simple").stderr.splitlines()[-1].split(",")[0]
    assert f"{graphs}, 3 results" in squared("enumerate 13 --simple --sort area --limit 3").stderr
