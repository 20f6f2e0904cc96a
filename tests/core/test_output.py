"""Writing files safely."""

import pytest

from permspec import Av, InputError
from permspec._core import output


def test_overwriting_keeps_the_mode(tmp_path):
    (path := tmp_path / "saved.json").touch(0o600)
    Av(132).specification().save(path)
    assert (path.stat().st_mode & 0o777, path.read_text()[0]) == (0o600, "{")


def test_a_folder_that_cannot_be_written_is_tried_once(tmp_path, monkeypatch):
    tries = []

    def refuse(path, *_):
        tries.append(path)
        raise PermissionError(13, "Access is denied")

    monkeypatch.setattr(output, "open", refuse, raising=False)
    with pytest.raises(InputError, match="Access is denied"):
        output.check_writable(tmp_path / "a.png")
    assert len(tries) == 1
