from tests.helpers import squared


def test_kernels_cannot_run_as_plain_python():
    done = squared("enumerate 9", env={"NUMBA_DISABLE_JIT": "1"}, status=1)
    assert "NUMBA_DISABLE_JIT" in done.stderr
