"""Tables of classes."""

import json

import pytest


@pytest.mark.parametrize(
    "text",
    [
        'name,basis\nseparable,"2413, 3142"\nCatalan,132\n',
        "2413 3142\tA006318\n132\tsee page 3, or Knuth\n",
        "1;separable;2413_3142;\n2;Catalan;021;done\n",
    ],
)
def test_a_survey_finds_the_column_of_bases(text, cli, tmp_path):
    (path := tmp_path / "classes.csv").write_text(text)
    _, out, err = cli("survey -j 1 -n 5", path)
    records = list(map(json.loads, out.splitlines()))
    assert [record["counts"][5] for record in records] == [90, 42]
    assert [record["input"] for record in records] == text.splitlines()[-2:]
    assert "read the bases from column" in err


def test_a_pattern_in_another_column_is_not_dropped(cli, tmp_path):
    (path := tmp_path / "classes.csv").write_text("a,132\nb,321\nsmooth,1324,2143\nc,123,214x\n")
    records = list(map(json.loads, cli("survey -j 1 -n 5", path).out.splitlines()))
    assert [record["status"] for record in records[2:]] == ["error", "error"]
