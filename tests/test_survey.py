import json
import os
import signal
import subprocess
import sys
import time
from itertools import combinations

import brute
import pytest
from cases import CLASSES, DATA, MAIN

from permspec import Av, LimitExceeded, Perm
from permspec._substitution.shared_levels import SharedLevels
from permspec._survey import records, sources

QUADRUPLES = "survey --subsets 4 --size 4 --json -o"


def read(path):
    return [json.loads(line) for line in path.read_text().splitlines()]


def wait_for_lines(path, process, lines):
    while not path.exists() or path.read_bytes().count(b"\n") < lines:
        assert process.poll() is None, process.communicate()
        time.sleep(0.01)


def check_quadruples(summary, path):
    assert (summary["classes"], summary["ok"], summary["sequences"]) == (1524, 939, 790)
    assert len({str(record["basis"]) for record in read(path)}) == len(read(path)) == 1524


@pytest.mark.parametrize(("k", "size"), [(1, 1), (2, 3), (3, 3), (2, 4), (22, 4), (1, 5)])
def test_subsets_are_one_for_each_symmetry_class(k, size):
    def orbit(basis):
        return frozenset(map(frozenset, zip(*(Perm(p).symmetries() for p in basis), strict=True)))

    with sources.subsets(k, size) as (tasks, total):
        found = [orbit(task.basis) for task in tasks]
    assert set(found) == set(map(orbit, combinations(brute.all_perms(size), k)))
    assert len(found) == len(set(found)) == total


def test_three_and_five_patterns(cli, tmp_path):
    summary = json.loads(cli("survey --subsets 3 --size 4 --json -o", tmp_path / "3").out)
    assert (summary["classes"], summary["ok"], summary["sequences"]) == (317, 99, 96)
    assert {group["equality"] for group in summary["groups"]} == {"seen"}
    summary = json.loads(cli("survey --subsets 5 --size 4 -n 4 --json -o", tmp_path / "5").out)
    assert (summary["classes"], summary["ok"]) == (5733, 4764)


def test_a_file_gives_the_key(cli, tmp_path):
    rows = [row for row in CLASSES if "contain" not in row and len(row["basis"]) < 10]
    (tmp_path / "in").write_text("".join(f"{row['basis']}\n" for row in rows))
    assert cli("survey -n 24", tmp_path / "in", "-o", tmp_path / "out").status == 0
    for row, record in zip(rows, read(tmp_path / "out"), strict=True):
        assert record["status"] == ("ok" if row["finite"] else "infinite")
        assert record.get("counts") == (row["counts"] if row["finite"] else None)


def test_trouble_costs_one_class(cli, tmp_path, monkeypatch):
    survey = records._survey
    monkeypatch.setattr(
        records, "_survey", lambda task, o: os._exit(9) if task.text == "213" else survey(task, o)
    )
    lines = ["# title", "132", "", "1224", "321", "213", "12345678 87654321", ",,", f'"{MAIN}"']
    (tmp_path / "in").write_text("\r\n".join(lines), encoding="utf-16")
    status, out, err = cli("survey -n 12 --timeout 1 --limit simples=999999999", tmp_path / "in")
    found = [json.loads(line) for line in out.splitlines()]
    assert [r["status"] for r in found] == ["ok", "error", "infinite", "error", "limit", "ok"]
    assert (status, found[-1]["counts"][12]) == (0, 236150)
    assert "2 is repeated" in found[1]["message"]
    assert "6 classes: 2 ok" in err


def test_a_class_that_is_stopped_leaves_no_trace_on_the_next(monkeypatch):
    def stop(*_):
        raise LimitExceeded("stopped")

    memory, basis = SharedLevels(), [(1, 3, 2, 4), (2, 4, 1, 3), (3, 1, 4, 2)]
    with monkeypatch.context() as patch, pytest.raises(LimitExceeded):
        patch.setattr("permspec._substitution.blocks.contains", stop)
        memory.counts(basis, [], 10)
    assert memory.counts(basis, [], 10) == Av(basis).counts(10)


def test_equality_is_proved_only_by_generating_functions(cli, tmp_path):
    (tmp_path / "in").write_text("132\n231\n12 654321\n12\n132 213\n123 132\n")
    out = cli("survey -n 5 --gf --json", tmp_path / "in", "-o", tmp_path / "out").out
    assert [g["equality"] for g in json.loads(out)["groups"]] == ["proved", "different", "proved"]
    assert read(tmp_path / "out")[0]["polynomial"] == Av(132).generating_function().polynomial
    assert read(tmp_path / "out")[0]["rate"] == 4


def test_resuming_from_any_byte(cli, tmp_path):
    line, path = "survey --subsets 2 --size 3 -n 6 -j 1 -o", tmp_path / "out"
    summary, whole = cli(line, path).out, path.read_bytes()
    for cut in [*range(0, len(whole), 61), 5, whole.index(b"\n"), len(whole) - 1, len(whole)]:
        path.write_bytes(whole[:cut])
        assert (cli(line, path).out, path.read_bytes()) == (summary, whole)


def test_results_of_format_1_still_resume(cli, tmp_path):
    stored = (DATA / "survey-v1.jsonl").read_bytes()
    (tmp_path / "out").write_bytes(stored)
    assert (
        "5 classes: 5 ok" in cli("survey --subsets 2 --size 3 -n 6 --gf -o", tmp_path / "out").out
    )
    assert (tmp_path / "out").read_bytes().startswith(stored)


@pytest.mark.parametrize("change", ["-n 7", "--gf", "--subsets 3", "--size 4", "--timeout 5"])
def test_resuming_with_other_options_is_refused(change, cli, tmp_path):
    line, path = "survey --subsets 2 --size 3 -n 6", tmp_path / "out"
    cli(line, "-o", path)
    path.write_bytes(before := path.read_bytes()[:-9])
    status, _, err = cli(f"{line} {change}", "-o", path)
    assert (status, path.read_bytes()) == (2, before)
    assert "cannot resume" in err


@pytest.mark.parametrize("content", ["my thesis", "132\n", '{"format_version": 2}\n', "[1]\n"])
def test_a_file_that_is_not_a_survey_is_left_alone(content, cli, tmp_path):
    (tmp_path / "out").write_text(content)
    assert cli("survey --subsets 2 --size 3 -o", tmp_path / "out").status == 2
    assert (tmp_path / "out").read_text() == content


def test_resuming_after_ctrl_c_and_kill(spawn, cli, tmp_path):
    path = tmp_path / "out"
    for stop, lines, status in ((signal.SIGINT, 50, 130), (signal.SIGKILL, 400, -9)):
        process = spawn(
            QUADRUPLES, path, preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)
        )
        wait_for_lines(path, process, lines)
        process.send_signal(signal.SIGSTOP)
        assert "another survey" in cli(QUADRUPLES, path).err
        process.send_signal(stop)
        process.send_signal(signal.SIGCONT)
        assert "Traceback" not in process.communicate()[1]  # the pipes close when the workers end
        assert process.returncode == status
    check_quadruples(json.loads(cli(QUADRUPLES, path).out), path)


def test_a_dask_cluster_that_loses_a_worker(spawn, tmp_path):
    def dask(*arguments):
        common = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
        command = [sys.executable, "-m", "dask", *arguments, *common, "--scheduler-file", address]
        return subprocess.Popen(command, stderr=subprocess.DEVNULL, cwd=tmp_path)

    address, path = tmp_path / "scheduler.json", tmp_path / "out"
    cluster = [dask("scheduler", "--port", "0")]
    cluster += [dask("worker", "--nthreads", "1", "--no-nanny") for _ in range(2)]
    try:
        from distributed import Client

        with Client(scheduler_file=str(address), timeout=60) as client:
            client.wait_for_workers(2, timeout=60)
            process = spawn(QUADRUPLES, path, "--scheduler", client.scheduler.address)
        wait_for_lines(path, process, 200)
        cluster[1].kill()
        check_quadruples(json.loads(process.communicate()[0]), path)
    finally:
        for member in cluster:
            member.kill()
            member.wait()
