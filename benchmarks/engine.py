"""Classes with finitely many simples. Each section yields a table's rows, the heading first."""

import json
import statistics
import tempfile
import time

import numpy as np
from cases import CLASSES, LADDER, MAIN, SEPARABLE, av
from forms import agrees

from benchmarks.timing import command, once, seconds, timed
from permspec import Av, Perm, limits

EVERYDAY = [row for row in LADDER if row["tier"] == "everyday"]


def label(row):
    text = str(av(row))
    return text if len(text) < 48 else f"{text[:44]}…)"


def ladder():
    """The ladder. Targets for 30 terms: 0.08 s, 0.8 s and 8 s by tier"""
    yield (
        "#",
        "Class",
        "Tier",
        "Finiteness",
        "30 terms",
        "With the specification",
        "Command",
        "200 terms",
    )
    for number, row in enumerate(LADDER, 1):

        def both(members, row=row):
            assert members.specification().counts(30) == row["counts"]

        def fresh(row=row):
            return av(row)

        counting = timed(lambda _, row=row: av(row).counts(30))
        assert counting.result == row["counts"]
        basis = json.dumps(row["basis"], separators=(",", ":"))
        yield (
            *(number, label(row), row["tier"]),
            timed(lambda members: members.finiteness().finite, fresh),
            counting.with_memory() if row["tier"] == "extreme" else counting,
            timed(both, fresh),
            min(
                command(f"count {basis} -n 30") for _ in range(1 if row["tier"] == "extreme" else 3)
            ),
            timed(lambda members: members.count(200), fresh),
        )


def series():
    """Generating functions and growth. Targets: 10 s, or 1 s on everyday rows up to degree 4"""
    yield "#", "Degree", "Minimal polynomial", "Growth, to 30 digits", "Exponent"
    for number, row in enumerate(LADDER, 1):
        function = timed(lambda _, row=row: av(row).generating_function().degree)
        assert row["gf_degree"] in (None, function.result)
        growth = timed(lambda _, row=row: av(row).growth(30).exponent)
        yield number, function.result or "out of reach", function, growth, growth.result


def sweep():
    """Asymptotic forms against exact counts"""

    def check(members):
        growth = members.growth(30)
        if growth.largest_size is not None:
            return "finite"
        if growth.constant is None:
            return "rate only"
        return (
            "agrees"
            if any(agrees(growth, members.counts(n)) for n in (560, 2400, 20_000))
            else "DISAGREES"
        )

    outcomes = [once(check, lambda row=row: av(row)).result for row in CLASSES if row["finite"]]
    kinds = "finite", "agrees", "rate only", "DISAGREES"
    yield "Classes", "Finite", "Form agrees with the counts", "Rate only", "Form disagrees"
    yield len(outcomes), *map(outcomes.count, kinds)


def counting():
    """Long runs, and classes with infinitely many simples"""

    yield "Job", "Time", "Target"
    for basis, n, target in [
        (MAIN, 1000, 0.5),
        (MAIN, 10_000, 3),
        (SEPARABLE, 10_000, 3),
        ("321", 12, 3),
        ("1324", 9, 3),
        ("4213 3142", 30, 5),
        ("321 2341 3412 4123", 40, 5),
    ]:
        timing = timed(lambda _, basis=basis, n=n: len(Av(basis).counts(n)))
        yield f"{Av(basis)} to size {n:,}", timing, seconds(target)


def sampling():
    """Sampling and long permutations"""
    rows = np.tile(np.arange(500), (30_000, 1))
    unit = timed(lambda _: np.random.default_rng(1).permuted(rows, axis=1).size).seconds

    def units(elapsed):
        return f"{seconds(elapsed)} ({elapsed / unit:.2f} units)"

    def exact_size(members):
        start = time.perf_counter()
        members.sample(100_000, seed=1)
        middle = time.perf_counter()
        for seed in range(20):
            members.sample(100_000, seed=seed)
        return middle - start, (time.perf_counter() - middle) / 20

    yield "Job", "Time", "Target"
    yield "The unit: NumPy shuffles the rows of a 30,000 × 500 array", seconds(unit), ""
    many = timed(lambda _: Av(MAIN).samples(500, 30_000, seed=1).size)
    yield "30,000 members of size 500, main class", units(many.seconds), "2 units; aim 1"
    runs = [once(lambda _, s=s: len(Av(SEPARABLE).boltzmann(10**6, seed=s))) for s in range(20)]
    mean = statistics.mean(run.seconds for run in runs)
    yield "Separable, size 10⁶ within 5%, mean of 20", units(mean), "2 units; aim 0.5"
    sizes = [once(exact_size, lambda row=row: av(row)).result for row in EVERYDAY]
    first, later = (seconds(max(column)) for column in zip(*sizes, strict=True))
    yield "Exact size 100,000, first sample, slowest everyday row", first, "10 s"
    yield "Each further sample, slowest everyday row", later, "20 ms"
    n = 10**6
    shapes = {
        "separable": lambda: Av(SEPARABLE).boltzmann(n, seed=1),
        "main class": lambda: Av(MAIN).boltzmann(n, seed=1),
        "identity": lambda: Perm(range(1, n + 1)),
        "random": lambda: Perm(np.random.default_rng(1).permutation(n)),
    }
    trees = {
        name: timed(lambda p: len(p.decomposition().root), make) for name, make in shapes.items()
    }
    slowest = max(trees, key=trees.get)
    yield f"Tree at size 10⁶, slowest of four shapes ({slowest})", trees[slowest], "2 s"
    for basis, shape in ((SEPARABLE, "separable"), (MAIN, "main class"), (MAIN, "random")):
        timing = timed(lambda p, basis=basis: p in Av(basis), shapes[shape])
        yield f"Membership at size 10⁶ ({shape}; {timing.result})", timing, "3 s"


def scale():
    """Ten times the usual size"""
    yield "Job", "Usual", "Ten times"

    def terms(basis, n):
        with limits(terms=n, memory_mb=8000):
            return len(Av(basis).counts(n))

    for title, job, n in [
        ("terms of the main class", lambda n: terms(MAIN, n), 10_000),
        (
            "terms of Av(2413, 3142, 653421), with no recurrence",
            lambda n: terms("2413 3142 653421", n),
            300,
        ),
        (
            "as the exact size of a separable sample",
            lambda n: len(Av(SEPARABLE).sample(n, seed=1)),
            10**5,
        ),
        (
            "as the size of a separable Boltzmann sample",
            lambda n: len(Av(SEPARABLE).boltzmann(n, seed=1)),
            10**6,
        ),
    ]:
        timings = (once(job, lambda size=size: size).with_memory() for size in (n, 10 * n))
        yield f"{n:,} {title}", *timings
    rng, timings = np.random.default_rng(1), []
    patterns = np.array([str(p) for p in Av(12345).of_size(4)])
    for lines in (5_000, 50_000):
        with tempfile.TemporaryDirectory() as folder:
            with open(f"{folder}/in", "w") as stream:
                stream.writelines(
                    " ".join(rng.choice(patterns, 12, False)) + "\n" for _ in range(lines)
                )
            timings.append(command(f"survey {folder}/in -o {folder}/out").with_memory())
    yield "5,000 classes in a survey, each with 12 random patterns of size 4", *timings
