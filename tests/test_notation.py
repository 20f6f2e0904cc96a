import contextlib
import json

import numpy as np
import permuta
import pytest
from hypothesis import given
from hypothesis import strategies as st

from permspec import Av, InputError, LimitExceeded, Perm

FORMS = [
    *("2413 3142", "2413,3142", "2413; 3142", "2413 and 3142", "Av(2413, 3142)", "{2413,3142}"),
    *("S_n(2413,3142)", r"$\operatorname{Av}(2413, 3142)$", "1302_2031", "[[2,4,1,3],[3,1,4,2]]"),
    *("{[2,4,1,3],[3,1,4,2]}", "(2,4,1,3),(3,1,4,2)", "2 4 1 3, 3 1 4 2", "2-4-1-3 3-1-4-2"),
    *("AV(2413,\u00a03142)", "av(2413,3142)", '"2413","3142",', r"\{2413, 3142\}"),
]
REFUSALS = [
    ("1224", "'1224'.*2 is repeated"),
    ("123 135", "'135'.*2 is missing"),
    ("12345678910", r"'12345678910'.*\[1,2,3"),
    ("1-32", "'1-32' is not a classical pattern"),
    ("012 321", "012 is 0-based but 321 is 1-based"),
    ("", "empty"),
    ("Av()", "empty"),
    ("Av(123", "missing"),
    ("12x3", "'x'"),
    ("2413,#REF!,2143", "'#REF!'"),
    ("#N/A,3142\n2143", "'#N/A'"),
    ("1[23]", "classical"),
]
TEN = [10, 2, 3, 4, 5, 6, 7, 8, 9, 1]

perms = st.integers(1, 14).flatmap(lambda n: st.permutations(range(1, n + 1)))


@pytest.mark.parametrize("text", FORMS)
def test_each_form_in_strings_arguments_and_files(text, cli, tmp_path):
    assert Av(text).basis == (Perm(2413), Perm(3142))
    (tmp_path / "basis").write_text(f"# separable\n{text}\n", encoding="utf-8")
    for arguments in ([text], text.split(" "), ["--file", tmp_path / "basis"]):
        answer = json.loads(cli("count --json", *arguments).out)
        assert answer["basis"] == [[2, 4, 1, 3], [3, 1, 4, 2]]


@pytest.mark.parametrize(
    "source",
    [
        TEN,
        [TEN],
        str(TEN),
        " ".join(map(str, TEN)),
        "(9)(1)(2)(3)(4)(5)(6)(7)(8)(0)",
        np.array([TEN]),
    ],
    ids=str,
)
def test_long_patterns(source):
    assert Av(source).basis == (Perm(TEN),)


def test_commas_between_entries_make_one_pattern():
    assert Av("2,4,1,3") == Av([2, 4, 1, 3]) == Av(2, 4, 1, 3) == Av(2413)


@pytest.mark.parametrize(("text", "cause"), REFUSALS)
def test_refusals_name_the_cause(text, cause, cli):
    with pytest.raises(InputError, match=cause):
        Av(text)
    status, out, err = cli("count", text)
    assert (status, out, err.count("\n")) == (2, "", 1)


@pytest.mark.parametrize(
    "source", [None, 1.5, b"12", {1: 2}, [[]], [1.0, 2.0], True, -12, [[1, 1]]]
)
def test_objects_that_are_not_patterns(source):
    with pytest.raises(InputError):
        Av(source)


def test_a_restricted_class_is_not_read_as_its_basis():
    with pytest.raises(InputError, match="would be lost"):
        Av(Av(123, contain=12))


def test_needless_patterns_are_dropped_with_a_note(cli):
    status, out, err = cli("count 132 132 1432 -n 4")
    assert (status, out) == (0, "1, 2, 5, 14\n")
    assert err == "note: dropped as repeated: 132\nnote: dropped as redundant: 1432\n"


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
def test_files_as_they_are_saved(encoding, newline, cli, tmp_path):
    lines = ["# café", "", '"2413",\u00a0"3142",,', ",,", "2,1,4,3;  # one more", ""]
    (tmp_path / "basis.csv").write_bytes(newline.join(lines).encode(encoding))
    assert cli("count -n 5 --file", tmp_path / "basis.csv") == (0, "1, 2, 6, 21, 79\n", "")


def test_permuta_objects():
    patterns = permuta.Perm((1, 3, 0, 2)), permuta.Perm((2, 0, 3, 1))
    for source in (patterns, permuta.Basis(*patterns), permuta.Av(permuta.Basis(*patterns))):
        assert Av(source) == Av(2413, 3142)
    assert Av(patterns[0], "321") == Av(2413, 321)
    assert Perm(patterns[0]).to_permuta() == patterns[0]
    assert permuta.Perm((1, 0, 2)) in Av(321)
    with pytest.raises(InputError, match="classical"):
        Av(permuta.MeshPatt(patterns[0], [(0, 0)]))


@given(perms)
def test_printing_then_parsing_a_perm(entries):
    p = Perm(entries)
    assert Perm(str(p)) == eval(repr(p)) == Perm(str(p.to_permuta())) == p


@given(st.lists(perms, min_size=1, max_size=4))
def test_printing_then_parsing_a_class(patterns):
    members = Av(patterns)
    assert Av(str(members)) == eval(repr(members)) == members


@given(st.text() | st.text('0123456789 ,;_-()[]{}"\n#$\\Avand', max_size=25))
def test_any_text_parses_or_is_refused(text):
    with contextlib.suppress(InputError, LimitExceeded):
        assert all(sorted(p) == list(range(1, len(p) + 1)) for p in Av(text).basis)
    with contextlib.suppress(InputError):
        assert sorted(Perm(text)) == list(range(1, len(Perm(text)) + 1))
