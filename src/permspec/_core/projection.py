"""Projecting what a size needs, from what the smaller sizes did. It counts steps, never time.

`needs[n]` is the number of states, simples or members that the sizes up to n take. A refusal rests
on a low projection, and a promise on a high one. With needs that double at each size:

>>> needs = [2**n for n in range(17)]
>>> expected_reach(needs, 10**6), is_hopeless(needs, 21, 10**6), is_hopeless(needs, 25, 10**6)
(19, False, True)
"""

import math
from collections.abc import Sequence

_LEAST_SIZE = 7  # before it, the growth is not plain
_MARGIN, _WIDE_MARGIN = 4, 10_000  # by how much a projection must pass the limit
_VAST = 200  # a logarithm that keeps a product within the range of floats
_BRISK = 2.5  # a ratio over two sizes


def is_hopeless(needs: Sequence[int], n: int, limit: int) -> bool:
    """Whether size n passes the limit by far, even if the needs grow only as a power of the size.

    If that power has been falling, they may yet level off, and the margin is far wider.
    """
    size = len(needs) - 1
    if size < _LEAST_SIZE or n <= size or not needs[size - 4]:
        return False
    power, earlier = _power(needs, size), _power(needs, size - 2)
    margin = _MARGIN if power >= 0.9 * earlier else _WIDE_MARGIN
    return math.log(needs[size]) + power * math.log(n / size) > math.log(margin * limit)


def expected_reach(needs: Sequence[int], limit: int) -> int:
    """The last size within the limit, if the needs go on growing by their latest ratio."""
    size = len(needs) - 1
    if size < _LEAST_SIZE or not 0 < needs[size - 2] < needs[size] < limit:
        return size
    rate = math.log(needs[size] / needs[size - 2]) / 2
    return size + int(math.log(limit / needs[size]) / rate)


def projected(needs: Sequence[float], n: int) -> float:
    """The likeliest need of size n. The ratio goes on falling as it has, at most as for a power.

    >>> round(projected([n**3 for n in range(30)], 100), -5)
    1000000.0
    """
    size = len(needs) - 1
    if n <= size:
        return needs[n]
    if size < 5 or not 0 < needs[size - 4] < needs[size - 2] < needs[size]:
        return math.inf if size < 5 else needs[size] * n / size
    rate, earlier = (math.log(needs[k] / needs[k - 2]) / 2 for k in (size, size - 2))
    fall = min(max(math.log(earlier / rate) / math.log((size - 1) / (size - 3)), 0), 0.999)
    gain = rate * (size - 1) ** fall * (n ** (1 - fall) - size ** (1 - fall)) / (1 - fall)
    return needs[size] * math.exp(min(gain, _VAST))


def _power(needs: Sequence[int], size: int) -> float:
    """Over two sizes, since odd and even ones often differ."""
    return math.log(needs[size] / needs[size - 2]) / math.log(size / (size - 2))


def is_unlikely(needs: Sequence[int], n: int, limit: int) -> bool:
    """A bolder test, for work that is slow to fail: brisk growth is taken to keep its ratio."""
    is_brisk = len(needs) > _LEAST_SIZE and needs[-1] >= _BRISK * needs[-3]
    is_past = is_brisk and expected_reach(needs, _MARGIN * limit) < n
    return is_past or is_hopeless(needs, n, limit)
