import subprocess
import sys

import pytest


@pytest.mark.parametrize(
    "code", ["from enumerate.cli.main import run; run()", "from enumerate import count"]
)
def test_windows_is_told_to_use_wsl(code):
    absent = "import sys; sys.modules.update(fcntl=None, resource=None); "
    done = subprocess.run([sys.executable, "-c", absent + code, "--help"], capture_output=True)
    assert done.returncode == 1 and b"inside WSL" in done.stderr.splitlines()[-1]
    assert (b"Traceback" in done.stderr) == ("count" in code)
