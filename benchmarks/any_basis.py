"""Classes with infinitely many simples. Each section yields a table's rows, the heading first."""

import json
import statistics
import tempfile
import time
from collections import Counter
from contextlib import suppress
from itertools import permutations

from cases import INFINITE, PUBLISHED, av
from forms import agrees

from benchmarks.timing import command, on_one_core, once, seconds, timed
from permspec import Av, InfinitelyManySimples, Perm, limits

SMOOTH = "1324 2143"


def jobs():
    """Jobs with a target, each from the basis"""
    yield "Job", "Time", "Target"
    for title, job, target in [
        (f"{Av(SMOOTH)}: 1,000 terms", lambda: Av(SMOOTH).counts(1000), 2),
        ("a member of size 100,000", lambda: Av(SMOOTH).sample(10**5, seed=1), 5),
        ("a Boltzmann member of size 10⁶", lambda: Av(SMOOTH).boltzmann(10**6, seed=1), 5),
        (
            "10,000 members of size 500, on 2 cores",
            lambda: Av(SMOOTH).samples(500, 10**4, seed=1),
            2,
        ),
        ("Av(321): 10,000 terms", lambda: Av(321).counts(10**4), 3),
        ("a member of size 2,000", lambda: Av(321).sample(2000, seed=1), 5),
        ("10,000 members of size 500", lambda: Av(321).samples(500, 10**4, seed=1), 5),
        ("Av(1234): 200 terms", lambda: Av(1234).counts(200), 20),
        ("a member of size 200", lambda: Av(1234).sample(200, seed=1), 20),
        ("Av(1234, 1324): 50 terms", lambda: Av(1234, 1324).counts(50), 60),
    ]:
        prepare = (lambda: None) if "2 cores" in title else on_one_core
        yield title, timed(lambda _, job=job: len(job()), prepare).with_memory(), seconds(target)
    huge = timed(lambda p: p in Av(2143, 3412), lambda: Av(2143, 3412).finiteness().witness(10**6))
    yield "Membership of a simple of size 10⁶ in Av(2143, 3412)", huge, "6 s"


def corpus():
    """Every class with one to three patterns of size 4 that the key has a system for"""

    def solve(members):
        start = time.perf_counter()
        counts = members.counts(100 if row["variables"] < 2 else 30)
        counted = time.perf_counter()
        assert counts[: len(row["counts"])] == row["counts"][: len(counts)]
        variables = members.specification("placement").variables
        degree, form = members.generating_function().degree, None
        assert row.get("gf_degree") in (None, degree)
        if degree:
            growth = members.growth()
        solved = time.perf_counter()
        if degree and growth.constant:
            form = any(agrees(growth, members.counts(n)) for n in (2400, 20_000))
        return counted - start, solved - start, variables, bool(degree), form

    results = {2: [], 3: []}
    for row in INFINITE:
        if row["variables"] is not None and len(row["basis"]) > 1:
            found = once(solve, lambda row=row: on_one_core() or av(row)).result
            results[len(row["basis"])].append((*found, row["variables"]))
    yield (
        *(
            "Patterns",
            "Classes",
            "By variables",
            "Polynomial proved",
            "Form agrees",
            "Form disagrees",
        ),
        *("Median to 100 terms, no variable (target 0.3 s)", "Median to the rate", "Slowest"),
    )
    for patterns, rows in results.items():
        _, solving, variables, proved, forms, _ = zip(*rows, strict=True)
        plain = statistics.median(row[0] for row in rows if row[-1] == 0)
        yield (
            *(patterns, len(rows), dict(sorted(Counter(variables).items())), sum(proved)),
            *(forms.count(True), forms.count(False)),
            *map(seconds, (plain, statistics.median(solving), max(solving))),
        )


def published():
    """Published counts and rates"""

    def check(members):
        with limits(search_terms=30_000):
            n = min(len(row["counts"]) - 1, 18)
            assert members.counts(n) == row["counts"][: n + 1]
            with suppress(InfinitelyManySimples):
                rate = members.growth().rate
                assert abs(rate - row.get("growth", rate)) < 1e-9
                assert members.counts(len(row["counts"]) - 1) == row["counts"]
                return True
        return False

    outcomes = []
    for row in PUBLISHED:
        outcomes.append(once(check, lambda row=row: av(row)).result)
    yield "Classes whose counts agree", "With a certified rate, which agrees where one is published"
    yield len(outcomes), sum(outcomes)


def size_five():
    """Each pattern of size 5, up to symmetry, to size 17"""
    patterns = sorted({min(Perm(p).symmetries()) for p in permutations(range(5))})
    timings = {p: once(lambda members: members.count(17), lambda p=p: Av(p)) for p in patterns}
    order = sorted(patterns, key=timings.get)
    yield "Of " + str(len(order)), "Pattern", "Time (target 30 s)"
    for title, p in (
        ("quickest", order[0]),
        ("median", order[len(order) // 2]),
        ("slowest", order[-1]),
    ):
        yield title, p, timings[p].with_memory()
    yield "distinct counts", len({timing.result for timing in timings.values()}), ""


def every_class():
    """Every set of patterns of size 4, up to symmetry, to size 16"""
    yield "Patterns", "Classes", "Counted", "Sequences", "Time", "Memory"
    rows, from_five = [], set()
    for k in range(1, 25):
        with tempfile.TemporaryDirectory() as folder:
            timing = command(
                f"survey --subsets {k} --size 4 -n 16 --json --groups 0 -o {folder}/out"
            )
            with open(f"{folder}/out") as stream:
                from_five.update(tuple(json.loads(line)["counts"][5:]) for line in stream if k > 4)
        summary = json.loads(timing.result)
        rows.append([*(summary[key] for key in ("classes", "counted", "sequences")), *timing[:2]])
        yield k, *rows[-1][:3], timing, f"{timing.megabytes:.0f} MB"
    *totals, elapsed, _ = map(sum, zip(*rows, strict=True))
    yield "all", *totals, seconds(elapsed), f"{max(row[-1] for row in rows):.0f} MB"
    yield "5 to 24, by the counts from size 5 on", "", "", len(from_five), "", ""
