"""Projecting what a size needs."""

from permspec._core.projection import expected_reach, is_hopeless


def test_needs_that_level_off_are_not_given_up():
    slowing = [1, 2, 5, 20, 100, 600, 3000, 12_000, 30_000, 50_000, 65_000]
    assert not is_hopeless(slowing, 100, 10**6)
    assert not is_hopeless([n**3 for n in range(30)], 100, 10**6)
    assert is_hopeless([n**3 for n in range(30)], 200, 10**6)
    assert expected_reach([n**3 for n in range(30)], 10**6) <= 100
