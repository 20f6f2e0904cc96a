"""Prefix counting, the choice among methods, parts of a class, and conjectures."""

import json
import math
import random

import brute
import numpy as np
import pytest
import sympy
from cases import CLASSES, INFINITE, MAIN, av, name, random_perm

from permspec import Av, GeneratingFunction, InputError, LimitExceeded, Perm, limits
from permspec._algebra.guessing import guess
from permspec._narrowed.from_classes import narrowed_counts

AV_1324 = [0, 1, 2, 6, 23, 103, 513, 2762, 15793, 94776, 591950, 3824112, 25431452, 173453058]


def test_prefix_counts_match_the_keys():
    for row in [*CLASSES[::4], *INFINITE[::4]]:
        n = min(len(row["counts"]) - 1, 11)
        assert av(row).counts(n, method="prefix") == row["counts"][: n + 1], name(row)


@pytest.mark.parametrize("seed", range(8))
def test_all_methods_agree_with_brute_force(seed):
    rng = random.Random(seed)
    basis = [random_perm(rng, size) for size in (3, rng.randint(4, 5), rng.randint(5, 6))]
    expected = [0, *(len(brute.members(basis, n)) for n in range(1, 8))]
    found = [
        Av(basis).counts(11, method=method)
        for method in ("compact", "reading", "placement", "prefix")
    ]
    assert found[0] == found[1] == found[2] == found[3]
    assert found[0][:8] == expected


def test_prefix_counts_are_exact_past_128_bits():
    assert Av(321).count(80, method="prefix") == math.comb(160, 80) // 81 > 2**128
    assert Av(123, 132).count(255, method="prefix") == 2**254
    with pytest.raises(LimitExceeded, match="stops at size 255"):
        Av(123, 132).count(256, method="prefix")


def test_long_patterns_and_many_patterns():
    rng = random.Random(1)
    assert Av(random_perm(rng, 14)).count(15) == math.factorial(15) - 14**2 - 1
    basis = rng.sample(brute.all_perms(6), 300)
    assert Av(basis).counts(8, method="prefix")[6:] == [
        len(brute.members(basis, n)) for n in (6, 7, 8)
    ]


@pytest.mark.parametrize("basis", ["1324", "25314", "3421 52341"])
def test_members_of_a_class_with_no_specification(basis):
    members = Av(basis)
    listed = list(members.of_size(7))
    assert sorted(map(tuple, listed)) == brute.members(members.basis, 7)
    assert [members.rank(p) for p in listed[::99]] == list(range(0, len(listed), 99))
    for member in map(Perm, members.samples(12, 5, seed=1)):
        assert member in members
        assert members.unrank(12, members.rank(member)) == member
    assert members.sample(11, seed=1) == Av(basis).sample(11, seed=1)


def test_at_a_limit_the_terms_reached_are_given(cli):
    line = "1324 -n 30 --limit simples=99 --limit states=5000 --limit search_terms=99"
    status, out, err = cli(f"count {line}")
    terms = list(map(int, out.split(",")))
    assert (status, terms) == (4, AV_1324[1 : len(terms) + 1])
    assert len(terms) >= 10
    assert f"reach is {len(terms)}. Try -n {len(terms)}, or --limit states=N." in err
    assert "--limit search_terms=N" in cli(f"count {line} --verbose").err
    assert json.loads(cli(f"count {line} --empty --json").out)["counts"] == [1, *terms]
    part = json.loads(cli(f"report {line} --json").out)["count"]
    assert (part["counts"][1:], "states=5000" in part["note"]) == (terms, True)
    with limits(states=5000, search_terms=99, simples=99), pytest.raises(LimitExceeded) as refusal:
        Av(1324, contain=21).counts(30)
    assert refusal.value.counts == [0, *(term - 1 for term in terms)]


def test_the_method_that_answered_is_named(cli):
    lines = [
        f"{MAIN} -n 30",
        "321 -n 300",
        "1324 -n 13",
        "132 --method prefix",
        "132 --method paper",
    ]
    found = [json.loads(cli(f"count {line} --json").out)["method"] for line in lines]
    assert found == ["compact", "reading", "prefix", "prefix", "paper"]
    with pytest.raises(InputError, match="compact or prefix or reading or placement or listing"):
        Av(132).counts(3, method="magic")


def test_a_report_without_a_specification(cli):
    answer = json.loads(
        cli("report 1324 -n 10 --json --limit search_terms=99 --limit states=9999").out
    )
    assert answer["count"]["counts"] == AV_1324[:11]
    assert "nothing is proved" in answer["gf"]["skipped"]
    assert "search_terms=99" in answer["placement"]["skipped"]
    assert Perm(answer["sample"]["samples"][0]) in Av(1324)


@pytest.mark.parametrize("seed", range(12))
def test_parts_of_a_class_from_whole_classes(seed):
    rng = random.Random(seed)
    basis = [random_perm(rng, rng.randint(3, 5)) for _ in range(rng.randint(1, 3))]
    contain = [random_perm(rng, rng.randint(2, 4)) for _ in range(seed % 3)]
    members = Av(basis, contain=contain, indecomposable=("sum", "skew", "sum", None)[seed % 4])
    found = narrowed_counts(members._subject, lambda b: Av(b).counts(8, method="prefix"), 8)
    assert found == members.counts(8, method="compact")


def test_parts_of_a_class_go_far():
    assert Av(321, indecomposable="sum").count(500) == Av(321).count(499)
    assert Av(321, contain=132).count(500) == Av(321).count(500) - math.comb(500, 2) - 1


def test_classes_compare_and_meet():
    classes = [Av(basis) for basis in ("12", "132", "132 321", "1432", "321 2143")]
    members = {c: {*brute.members(c.basis, 3), *brute.members(c.basis, 4)} for c in classes}
    for a in classes:
        for b in classes:
            assert (a <= b, a > b) == (members[a] <= members[b], members[a] > members[b])
            assert set(map(tuple, (a & b).of_size(4))) == {
                p for p in members[a] & members[b] if len(p) == 4
            }
    part = Av(1342, contain=231, indecomposable="sum")
    images = zip(*(p.symmetries() for p in part.of_size(5)), strict=True)
    assert [set(c.of_size(5)) for c in part.symmetries()] == list(map(set, images))
    with pytest.raises(InputError, match="whole classes"):
        assert part <= Av(1342)


@pytest.mark.parametrize("n", [1, 9, 10, 11])
def test_list_prints_what_the_library_gives(n, cli):
    assert cli(f"list 123 132 -n {n}").out.splitlines() == list(map(str, Av(123, 132).of_size(n)))


def test_conjectures(cli):
    recurrence = Av(1234).guess(24).recurrence
    assert recurrence.coefficients == [[4, 4, 1], [3, -2, -10], [9, -18, 9]]
    assert recurrence.terms(30) == Av(1234).counts(30)
    z, c = sympy.symbols("z C")
    rows = Av(1342).guess(19).polynomial
    bona = 32 * z / (1 + 20 * z - 8 * z**2 - (1 - 8 * z) * sympy.sqrt(1 - 8 * z)) - 1
    polynomial = sum(a * c**i * z**j for i, row in enumerate(rows) for j, a in enumerate(row))
    assert polynomial.subs(c, bona).subs(z, sympy.Rational(1, 9)) == 0
    assert Av(MAIN).guess().polynomial == Av(MAIN).generating_function().polynomial
    answer = json.loads(cli("guess 1324 -n 16 --json").out)
    assert (answer["kind"], answer["terms_checked"]) == (None, 0)
    assert Av([*range(1, 21)]).guess(16).kind is None


def test_every_form_of_a_conjecture_says_that_it_is_one(cli):
    for found in (Av(321).guess(20), Av(1234).guess(24)):
        assert not isinstance(found, GeneratingFunction)
        forms = [found, *[found.recurrence] * bool(found.recurrence)]
        texts = [text for form in forms for text in (str(form), repr(form), form.to_latex())]
        assert all("conjecture" in text.lower() for text in texts)
    assert all(
        "conjecture" in cli(f"guess 321 {flag}").out for flag in ("", "--json", "--format latex")
    )


@pytest.mark.parametrize("length", [12, 25, 60])
def test_random_sequences_give_no_conjecture(length):
    rng = random.Random(length)
    for _ in range(30):
        terms = [0] * rng.randint(1, 4) + [rng.randint(1, 3**n + 50) for n in range(length)]
        assert guess(terms) is None
    spoilt = Av(132).counts(length + 10)
    assert guess(spoilt)
    assert guess([*spoilt[:-1], spoilt[-1] + 1]) is None


def test_a_recurrence_in_sympy():
    equation, counts = Av(321).generating_function().recurrence.to_sympy(), Av(321).counts(9)
    assert equation.lhs.subs("n", 9).replace(sympy.Function("a"), lambda n: counts[n]) == 0
    assert equation.lhs != 0


class Integer:
    """Like Sage's, it is no int, and has only the protocols."""

    def __init__(self, value):
        self.value = value

    def __index__(self):
        return self.value

    def __float__(self):
        return float(self.value)


@pytest.mark.parametrize("number", [np.int64, np.uint8, Integer])
def test_other_peoples_numbers(number):
    def answers(n):
        members = Av(n(132), max_simple_size=n(5))
        with limits(timeout=n(200), terms=n(250)):
            return [
                members.counts(n(9)),
                members.growth(n(30)),
                members.samples(n(200), n(2), seed=n(1)).tolist(),
                members.boltzmann(n(200), n(0), seed=n(1)),
                members.average_diagram(n(9), n(3), seed=n(1), bins=n(3)).tolist(),
                list(members.of_size(n(3))),
                members.unrank(n(9), n(200)),
                members.simples(up_to=n(4)),
                members.guess(n(20)),
                members.generating_function().recurrence.terms(n(9)),
                Av(321).finiteness().witness(n(200)),
            ]

    assert answers(number) == answers(int)
    assert len(Av(132).boltzmann(100, np.float32(0.1), seed=1)) >= 90


def test_a_count_that_runs_out_of_time_keeps_its_terms(monkeypatch):
    def run_out(_, question, effort):
        if effort > 3:
            raise LimitExceeded("out of time", "timeout")

    monkeypatch.setattr("permspec._placement.method.ByPlacement.offer", run_out)
    with pytest.raises(LimitExceeded, match="out of time") as refusal:
        Av(1324).counts(100)
    assert refusal.value.counts[:12] == AV_1324[:12]
