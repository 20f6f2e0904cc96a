import io
import json
import pickle
import re
from itertools import product

import brute
import pytest
from cases import DATA, MAIN, SEPARABLE, resealed

from permspec import Av, InputError, LimitExceeded, Specification, limits
from permspec._core import output

WIDE = "1243 2134 2431"


def test_a_saved_file_of_format_1_still_opens():
    specification = Specification.load(DATA / "specification-v1.json")
    members = Av(MAIN, contain=3142)
    assert specification.basis == members.basis
    assert specification.counts(25) == members.counts(25)
    assert specification.sample(200, seed=1) in members


@pytest.mark.parametrize("method", ["compact", "paper", "ambiguous", "placement"])
def test_json_round_trip(method, cli, tmp_path):
    path = tmp_path / "saved.json"
    path.write_text(cli(f"spec {MAIN} --json --empty --method {method}").out, encoding="utf-16")
    loaded = Specification.load(path)
    assert (loaded.method, loaded.counts(20)) == (method, Av(MAIN, empty=True).counts(20))
    loaded.save(path)
    assert Specification.from_json(path.read_text()) == loaded
    assert cli("count -n 4 --load", path).out == "1, 1, 2, 6, 21\n"
    assert cli("sample -n 9 --load", path).status == (2 if method == "ambiguous" else 0)


def test_json_keeps_the_diagram_and_not_the_terms():
    specification = Av(SEPARABLE, 2136547, 5124367).specification()
    data = json.loads(specification.to_json())
    assert len(data["equations"]) == len(specification.equations)
    stored = sum(len(equation["branches"]) for equation in data["equations"])
    assert stored < sum(len(equation.terms) for equation in specification.equations) / 2


def test_a_saved_file_of_format_2_still_opens():
    specification = Specification.load(DATA / "specification-v2.json")
    assert (specification.method, specification.variables) == ("placement", 2)
    assert specification.count(12) == 24792705
    member = specification.sample(30, seed=1)
    assert member in Av(1234)
    assert specification.unrank(30, specification.rank(member)) == member


@pytest.mark.parametrize("method", ["compact", "placement"])
@pytest.mark.parametrize(
    "field",
    [
        {"indecomposable": "sum\nsystem(1);"},
        {"max_simple_size": r"\input{x}"},
        {"max_simple_size": True},
        {"empty": "yes"},
        {"contain": {}},
        {"basis": []},
    ],
    ids=str,
)
def test_each_field_is_checked_whatever_the_checksum(field, method):
    data = json.loads(Av(132).specification(method).to_json())
    assert Specification.from_json(resealed(data)).count(5) == 42
    with pytest.raises(InputError, match="damaged"):
        Specification.from_json(resealed(data | field))


def test_a_printed_specification_says_how_to_save_one(cli, tmp_path):
    (tmp_path / "printed").write_text(cli("spec 132").out, encoding="utf-8")
    assert "spec --json" in cli("count --load", tmp_path / "printed").err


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


def test_a_b_file_has_line_feeds_and_warns_of_long_terms(cli, monkeypatch):
    assert cli("count 132 -n 1600 --format bfile").err == ""
    assert "use -n 1669" in cli("count 132 -n 1700 --format bfile").err
    assert len(str(Av(132).count(1669))) == 1000 < len(str(Av(132).count(1670)))
    windows = io.TextIOWrapper(io.BytesIO(), "utf-8", newline="\r\n")
    monkeypatch.setattr("sys.stdout", windows)
    cli("count 132 -n 3 --format bfile")
    assert windows.buffer.getvalue() == b"1 1\n2 2\n3 5\n"


def test_every_public_result_pickles():
    for members in (Av(MAIN), Av(SEPARABLE, 13254), Av(321)):
        function = members.generating_function()
        spec = members.specification("compact" if members.finiteness() else "placement")
        perm = members.sample(9, seed=1)
        results = [members, function, function.system, function.tower, function.recurrence, spec]
        results += [members.growth(), members.guess(20), members.finiteness(), perm]
        results += [perm.decomposition(), spec.equations[0], spec.equations[0].terms[1]]
        for result in results:
            assert str(pickle.loads(pickle.dumps(result))) == str(result)
        assert pickle.loads(pickle.dumps(function)).system.equations == function.system.equations
    with limits(states=50), pytest.raises(LimitExceeded) as refusal:
        Av(1324).counts(12, method="prefix")
    assert vars(pickle.loads(pickle.dumps(refusal.value))) == vars(refusal.value)


@pytest.mark.parametrize(("basis", "method"), [(132, "compact"), (321, "placement")])
def test_no_damage_goes_unnoticed(basis, method):
    text = Av(basis).specification(method).to_json()
    damaged = [text[:cut] for cut in range(0, len(text), 7)] + ["[]", "null", "[" * 10**5]
    for match, new in product(
        re.finditer(r"-?\d+|true|null|\[\]", text), ["7", "-1", "1.0", '"x"', "{}"]
    ):
        if match[0] != new:
            damaged.append(text[: match.start()] + new + text[match.end() :])
    data = json.loads(text)
    damaged += [json.dumps({k: v for k, v in data.items() if k != gone}) for gone in data]
    for attempt in damaged:
        with pytest.raises(InputError):
            Specification.from_json(attempt)


def test_a_newer_format_is_refused():
    with pytest.raises(InputError, match="newer"):
        Specification.from_json('{"format_version": 5}')


def test_latex_is_in_the_papers_notation_and_broken_into_lines():
    assert r"& \hat{\mathcal{C}}^{+}\langle 21 \rangle = 1" in Av(132).specification().to_latex()
    text = Av(WIDE).specification().to_latex()
    assert text.count("{") == text.count("}")
    assert text.count(r"\qquad") > 10
    assert max(map(len, text.splitlines())) < 400


@pytest.mark.parametrize("basis", [MAIN, WIDE, "12 21"])
def test_maple_objects_decode_to_the_members(basis):
    """Read the grammar as combstruct would, and decode its objects as its header says to."""
    body = Av(basis).specification().to_maple().split("spec := {")[1].removesuffix("}:")
    body = re.sub(r"(\w+)\(", r"('\1', ", re.sub(r"\b(?!Union|Prod)(\w+)", r"'\1'", body))
    rules = eval("{" + body.replace(" =", ":") + "}")

    def objects(rule, n):
        if rule == "Z":
            return [[(1,)]] * (n == 1)
        if isinstance(rule, str):
            return objects(rules[rule], n)
        kind, first, *rest = rule
        if kind == "Union":
            return [found for part in (first, *rest) for found in objects(part, n)]
        if rules.get(first) == "Epsilon":
            root = {"Plus": "S_1_2", "Minus": "S_2_1"}.get(first, first).split("_")[1:]
            return [[brute.inflate([*map(int, root)], o)] for o in objects(("Prod", *rest), n)]
        if not rest:
            return objects(first, n)
        return [
            a + b
            for size in range(1, n - len(rest) + 1)
            for a, b in product(objects(first, size), objects(("Prod", *rest), n - size))
        ]

    for n in (1, 2, 6):
        assert sorted(found for (found,) in objects("C0", n)) == brute.members(Av(basis).basis, n)


def test_b_files(cli):
    assert cli("count 132 -n 3 --format bfile").out == "1 1\n2 2\n3 5\n"
    assert cli("count 132 -n 2 --format bfile --empty").out == "0 1\n1 1\n2 2\n"


def test_notebooks_get_mathematics():
    members = Av(SEPARABLE)
    assert r"\uplus" in members.specification()._repr_latex_()
    assert (
        r"\frac{1 - z - \sqrt{1 - 6 z + z^{2}}}{2}" in members.generating_function()._repr_latex_()
    )
    assert "equations in all" in Av(SEPARABLE, 2136547, 5124367).specification()._repr_latex_()
