"""Permuta and TileScope on the ladder, beside permspec. They come with the extra `peers`."""

import logging
import sys
import time
from types import SimpleNamespace

from cases import LADDER, av

from benchmarks.timing import once, seconds, timed

LIMIT = 60  # seconds, for each job of a peer
BRUTE_SIZE, SAMPLE_SIZE = 9, 200

# Solved first on both sides: a forked child spends its first milliseconds copying pages.
_WARM_UP = {"basis": [[2, 1, 3], [2, 3, 1]], "counts": [0] + [2**n for n in range(30)]}


def _basis(row):
    from permuta import Perm

    return [Perm.to_standard(pattern) for pattern in row["basis"]]


def _versus(ours, theirs):
    if theirs is None:
        return f"{seconds(ours)} / none"
    ratio = f"{theirs / ours:,.0f}" if theirs > 10 * ours else f"{theirs / ours:.2g}"
    return f"{seconds(ours)} / {seconds(theirs)} (×{ratio})"


def _quiet(job):
    """A peer's failure counts as no answer, without its traceback."""

    def run(argument):
        try:
            return job(argument)
        except Exception:
            sys.exit(1)

    return run


def permuta():
    """permspec / Permuta"""
    import permuta as peer

    yield "#", "Finiteness", f"Counts to size {BRUTE_SIZE}"
    for number, row in enumerate(LADDER, 1):
        cells = []
        for ours, theirs in [
            (lambda members: members.finiteness().finite, lambda c: c.has_finitely_many_simples()),
            (lambda members: members.count(BRUTE_SIZE), lambda c: c.count(BRUTE_SIZE)),
        ]:
            mine = timed(ours, lambda row=row: av(row))
            other = once(_quiet(theirs), lambda row=row: peer.Av(_basis(row)), LIMIT)
            assert other is None or other.result == mine.result
            cells.append(_versus(mine.seconds, other and other.seconds))
        yield number, *cells


def _packs(basis):
    from permuta.permutils import is_insertion_encodable_maximum, is_insertion_encodable_rightmost
    from tilings.tilescope import TileScopePack

    if is_insertion_encodable_maximum(basis):
        yield "insertion", TileScopePack.regular_insertion_encoding(3)
    elif is_insertion_encodable_rightmost(basis):
        yield "insertion", TileScopePack.regular_insertion_encoding(2)
    yield "point", TileScopePack.point_placements()
    yield "row and column", TileScopePack.row_and_col_placements()


def _solve(row, pack):
    from tilings.tilescope import TileScope

    specification = TileScope(_basis(row), pack).auto_search().expand_verified()
    assert [specification.count_objects_of_size(n) for n in range(1, 31)] == row["counts"][1:]
    return specification


def _further_sample(draw):
    """The time of one sample, once a first has built the tables."""
    draw()
    start = time.perf_counter()
    for _ in range(5):
        draw()
    return (time.perf_counter() - start) / 5


def tilescope():
    """permspec / TileScope"""
    import requests
    import tilings.tilescope

    requests.get = lambda *_, **__: SimpleNamespace(status_code=404)  # no lookups on the web
    logging.disable(logging.CRITICAL)
    point = tilings.tilescope.TileScopePack.point_placements()
    yield "#", "Best pack", "From the basis to 30 terms", f"One more sample of size {SAMPLE_SIZE}"
    for number, row in enumerate(LADDER, 1):
        best = None
        for name, pack in _packs(_basis(row)):  # a later pack needs only the time to win
            job = _quiet(lambda _, row=row, pack=pack: bool(_solve(row, pack)))
            timing = once(job, lambda: _solve(_WARM_UP, point), best[0] + 1 if best else LIMIT)
            if timing and (best is None or timing.seconds < best[0]):
                best = timing.seconds, name, pack
        ours = timed(lambda _, row=row: av(row).counts(30), lambda: av(_WARM_UP).counts(30)).seconds
        if best is None:
            yield number, "none", _versus(ours, None), ""
            continue
        samples = "finite class"
        if row["counts"][-1]:

            def theirs(_, row=row, pack=best[2]):
                sys.setrecursionlimit(100_000)
                draw = _solve(row, pack).random_sample_object_of_size
                return _further_sample(lambda: draw(SAMPLE_SIZE))

            mine = once(
                lambda c: _further_sample(lambda: c.sample(SAMPLE_SIZE)), lambda row=row: av(row)
            )
            other = once(_quiet(theirs), limit=best[0] + LIMIT)
            samples = _versus(mine.result, other and other.result)
        yield number, best[1], _versus(ours, best[0]), samples
