import pytest

from enumerate import Catalogue, minimal_tiling, tile
from enumerate import count as number_of
from kirchhoff import UsageError


def test_progress_may_be_true_or_false(tmp_path, capsys):
    Catalogue(tmp_path).add(9, simple=True)
    for ask in (
        lambda how: number_of(9, simple=True, progress=how) == 3,
        lambda how: minimal_tiling(7, solver="branch", progress=how).count == 9,
        lambda how: tile((3, 2), [2, 1, 1], progress=how),
        lambda how: Catalogue(tmp_path).verify(progress=how).is_sound,
    ):
        assert ask(False) and "\r" not in capsys.readouterr().err
        assert ask(True) and "\r" in capsys.readouterr().err
        with pytest.raises(UsageError, match="progress must be"):
            ask("yes")
