"""Work that gives all its sizes at once is done for smaller ones first, so that some come early."""

from permspec._asking.question import Offer

_BRIEF = 0.5  # a cost for which nobody needs to see progress
_LEAST = 8


def stages(n: int, offer: Offer) -> list[int]:
    """The sizes to work up to. Together the earlier ones cost a fraction of the last.

    >>> stages(100, Offer("", 60, list)), stages(11, Offer("", 60, list, goes_on=True))
    ([12, 25, 50, 100], [8, 9, 10, 11])
    """
    if offer.goes_on:
        return list(range(min(_LEAST, n), n + 1))
    halves = [n >> k for k in reversed(range(1, n.bit_length())) if n >> k >= _LEAST]
    return [*halves, n] if offer.cost > _BRIEF else [n]
