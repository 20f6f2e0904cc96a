import re

import numpy as np
import pytest
from cases import MAIN
from matplotlib.figure import Figure

from permspec import Av, InputError, Perm, plot


@pytest.fixture
def ax():
    return Figure().add_subplot()


def test_a_diagram_has_the_points(ax):
    assert plot.diagram(2314, ax) is ax
    assert ax.collections[0].get_offsets().tolist() == [[1, 2], [2, 3], [3, 1], [4, 4]]


def test_a_long_diagram_is_binned_the_right_way_round(ax):
    n = 90_000
    cells = plot.diagram(np.roll(np.arange(n), -n // 3), ax).collections[0].get_offsets()
    assert len(cells) < 2000
    assert np.allclose((cells[:, 1] - cells[:, 0]) % n, n / 3, rtol=0.01)


def test_an_average_has_positions_along_the_bottom(ax):
    image = plot.average(np.eye(3)[[1, 2, 0]], ax).images[0]
    assert image.origin == "lower"
    assert image.get_array().argmax(axis=0).tolist() == [1, 2, 0]
    with pytest.raises(InputError, match="3d"):
        plot.average_3d(np.eye(3), ax)
    with pytest.raises(InputError, match="square"):
        plot.average([1, 2], ax)


def test_a_tree_is_labelled(ax):
    assert [text.get_text() for text in plot.tree(Perm(316452), ax).texts] == ["3142", "⊖", "⊕"]


@pytest.mark.parametrize(
    ("line", "suffix", "signature"),
    [
        (f"plot {MAIN} -n 50 -o", "png", b"\x89PNG"),
        ("plot 321 -n 8 -k 100 -o", "svg", b"<?xml"),
        ("plot --closure 2413 -n 30 -k 100 --3d -o", "PDF", b"%PDF"),
        ("plot 132 -n 1000 --boltzmann -o", "png", b"\x89PNG"),
        ("decompose 316452 -o", "svg", b"<?xml"),
    ],
)
def test_files(line, suffix, signature, cli, tmp_path):
    assert cli(line, tmp_path / f"picture.{suffix}").status == 0
    (written,) = tmp_path.iterdir()
    assert written.read_bytes().startswith(signature)


def test_a_failed_save_keeps_the_old_file(ax, tmp_path, monkeypatch):
    def fail(stream, **_):
        stream.write(b"half")
        raise KeyboardInterrupt

    (tmp_path / "a.png").write_text("old")
    monkeypatch.setattr(ax.figure, "savefig", fail)
    with pytest.raises(KeyboardInterrupt):
        plot.save(ax, tmp_path / "a.png")
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]


@pytest.mark.parametrize("basis", [MAIN, "321", "1", "123 321"])
def test_the_page_is_self_contained(basis, cli, tmp_path):
    assert cli(f"report {basis} -n 8 --html", tmp_path / "page.html").status == 0
    text = (tmp_path / "page.html").read_text(encoding="utf-8")
    assert str(Av(basis)) in text
    assert ("<math" in text) == (basis != "321")
    assert re.findall('src="(.{5})', text) == ["data:"] * (0 if basis == "1" else 2)
    assert not re.search("http|<script|<link|@import", re.sub('base64,[^"]*', "", text))
