"""What is said, and how soon, when no method can answer."""

import json
import os
import pty
import signal
import subprocess
import sys

import pytest
from cases import DATA, HEXAGON, MAIN

from permspec import Av, InfinitelyManySimples, LimitExceeded, Specification, limits
from permspec._asymptotics.catalytic_solver import CatalyticSolver
from permspec._core import kernels
from permspec._core.projection import expected_reach, is_hopeless
from permspec._prefix.method import ByPrefixes
from permspec._prefix.states import StateTable

QUICKLY = "--limit search_terms=99 --limit states=200000 --limit simples=9000"


@pytest.mark.parametrize(
    "line", ["sample 1324 -n 100", "list 1324 -n 100000", "guess 1324 -n 1000"]
)
def test_a_size_out_of_reach_is_refused_from_the_first_states(line, cli, monkeypatch):
    held, extend = [], StateTable.extend
    monkeypatch.setattr(
        StateTable, "extend", lambda table, *most: held.extend(table.states) or extend(table, *most)
    )
    status, out, err = cli(f"{line} {QUICKLY}")
    assert (status, out, max(held) < 50_000) == (4, "", True)
    assert err.count(". ") == 2 and len(err) < 200
    assert not any(word in err for word in ("game", "variable", "terms", "prefix"))
    reach = int(err.split("within reach is ")[1].split(".")[0])
    assert cli(f"count 1324 -n {reach} {QUICKLY}").status == 0
    assert cli(f"count 1324 -n {reach + 2} {QUICKLY}").status == 4


def test_a_refusal_is_in_the_users_terms(cli):
    with pytest.raises(
        LimitExceeded, match=r"Try size 30000, or permspec.limits\(terms=N\)"
    ) as error:
        Av(132).count(10**6)
    assert error.value.reach == 30_000
    assert "Try `permspec count 132 -n 30000`, or --limit terms=N." in cli("count 132 -n 99999").err
    brief, verbose = (cli(f"gf 1324 --limit search_terms=99 {v}").err for v in ("", "--verbose"))
    assert "`permspec guess 1324`" in brief and "games" not in brief
    assert verbose.startswith(brief) and "games" in verbose


def test_needs_that_level_off_are_not_given_up():
    slowing = [1, 2, 5, 20, 100, 600, 3000, 12_000, 30_000, 50_000, 65_000]
    assert not is_hopeless(slowing, 100, 10**6)
    assert not is_hopeless([n**3 for n in range(30)], 100, 10**6)
    assert is_hopeless([n**3 for n in range(30)], 200, 10**6)
    assert expected_reach([n**3 for n in range(30)], 10**6) <= 100


def test_tables_that_cannot_be_filled_still_give_their_first_terms(cli, monkeypatch):
    monkeypatch.setattr("permspec._choice.reach._QUICK_COST", 0.1)
    status, out, err = cli("count 1234 -n 5000 --limit search_terms=999 --limit states=9999")
    terms = list(map(int, out.split(",")))
    assert (status, terms[:6], len(terms) > 40) == (4, [1, 2, 6, 23, 103, 513], True)
    assert err.startswith("note: size 5,000 looks out of reach")
    assert f"up to about size {len(terms)}\n" in err
    assert f"-n {len(terms)} " in err


@pytest.mark.parametrize("form", ["", "--json", "--format bfile"])
def test_ctrl_c_keeps_the_terms(form, cli, monkeypatch):
    def interrupt(table, *most):
        if table.reach == 11:
            raise KeyboardInterrupt
        return extend(table, *most)

    extend = StateTable.extend
    monkeypatch.setattr(StateTable, "extend", interrupt)
    status, out, _ = cli(f"count 1324 -n 13 --method prefix {form}")
    assert (status, out.rstrip("]}\n").endswith("3824112"), out[-1]) == (130, True, "\n")


def test_terms_come_before_the_end_and_a_second_ctrl_c_is_quiet(spawn):
    process = spawn(
        "count 1324 -n 21 --method prefix --format bfile",
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    assert process.stdout.readline() == "1 1\n"
    for _ in range(50):
        process.send_signal(signal.SIGINT)
    assert "Traceback" not in process.communicate()[1]
    assert process.returncode in (130, -signal.SIGINT)


def test_one_bar_says_what_is_being_done():
    code = (
        "from permspec._core import progress; progress._DELAY = progress._INTERVAL = 0;"
        "from permspec._cli.group import run; run('sample 1324 -n 9'.split())"
    )
    ours, theirs = pty.openpty()
    process = subprocess.Popen(
        [sys.executable, "-c", code], stdout=subprocess.DEVNULL, stderr=theirs
    )
    os.close(theirs)
    shown = b""
    with pytest.raises(OSError):  # the terminal closes
        while chunk := os.read(ours, 1 << 16):
            shown += chunk
    assert process.wait() == 0
    assert b"drawing members of size 9: working on size" in shown
    assert b"\n" not in shown


def test_finitely_many_simples_are_never_called_infinite(cli):
    status, _, err = cli("growth 1234 3421 --limit simples=100 --limit search_terms=50")
    assert (status, "infinitely" in err, "simples=100" in err) == (4, False, True)


def test_a_proof_that_runs_out_of_time_is_a_limit(monkeypatch):
    monkeypatch.setattr(CatalyticSolver, "proof_seconds", 1e-3)
    monkeypatch.setattr("permspec._narrowed.by_theorem.ByTheorem.applies", lambda *_: False)
    with pytest.raises(LimitExceeded, match="time limit") as error:
        Av(321).growth()
    assert error.value.limit == "timeout"
    with limits(search_terms=999), pytest.raises(InfinitelyManySimples, match="no formula"):
        monkeypatch.undo()
        Av(1234).growth()


def test_the_polynomial_is_proved_once(cli, monkeypatch):
    proofs, proof = [], CatalyticSolver._proof
    monkeypatch.setattr(CatalyticSolver, "_proof", lambda own: proofs.append(1) or proof(own))
    assert json.loads(cli("report 321 --json --empty").out)["growth"]["rate"] == 4
    assert len(proofs) == 1


def test_a_small_search_finds_a_rational_formula(cli):
    assert json.loads(cli("gf 321 25134 --limit search_terms=320 --json").out)["degree"] == 1


def test_a_part_with_no_formula_is_not_headed_proved(cli):
    out = cli("report 1234 --limit search_terms=999").out
    assert "Generating function (no formula; equations only, by reading)" in out


@pytest.mark.parametrize("version", [1, 3])
def test_a_saved_specification_gives_the_formula_and_the_rate(version, cli):
    path = DATA / f"specification-v{version}.json"
    members = Av(MAIN, contain=3142) if version == 1 else Av(321, 25134)
    assert Specification.load(path).growth() == members.growth()
    assert cli("growth --load", path).out == f"{members.growth()}\n"
    answer = json.loads(cli("report --json --limit search_terms=1 --load", path).out)
    assert answer["gf"]["polynomial"] == members.generating_function().polynomial
    assert json.loads(cli("gf --json --load", path).out)["degree"] == 1


def test_numbas_settings_are_honoured(spawn, monkeypatch):
    process = spawn("count 1324 -n 12", env=os.environ | {"NUMBA_DISABLE_JIT": "1"})
    assert process.communicate()[0].endswith(" 25431452\n")
    monkeypatch.setenv("NUMBA_NUM_THREADS", "1")
    assert kernels.cores() == 1
    monkeypatch.delenv("NUMBA_NUM_THREADS")
    monkeypatch.setattr(kernels, "_workers", 1)
    kernels.share_cores(os.cpu_count())
    assert kernels.cores() == 1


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


@pytest.mark.parametrize(("basis", "n"), [("1234 1243", 300), ("4312 2143", 29), (HEXAGON, 25)])
def test_a_quick_search_goes_before_a_long_look_at_prefixes(basis, n):
    members = Av(basis)
    assert members.sample(n, seed=1) in members
    assert len(members._source.method(ByPrefixes)._tables.reached(n)) < n


def test_tables_with_two_variables_win_at_a_large_size():
    assert Av(1234)._source.drawing_method(200) == "reading"
