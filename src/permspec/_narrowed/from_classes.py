"""The counts of part of a class, from the counts of some of its subclasses.

The members that contain a pattern are all of them, less those that avoid it. For the
sum-indecomposable members, write each member as α ⊕ β, with α indecomposable. It avoids a pattern
σ1 ⊕ ... ⊕ σk when, after the longest start σ1 ⊕ ... ⊕ σj that α contains, β avoids the rest. That
is one linear equation, in which every other class is smaller. In Av(132) nothing can follow a
descent, so α ⊕ β has β increasing, and the indecomposables are counted by (1 - z)·C(z):

>>> catalan, ones = [0, 1, 2, 5, 14], [0, 1, 1, 1, 1]
>>> counts_of = {((1, 3, 2),): catalan, ((2, 1),): ones, ((1,),): [0] * 5}.__getitem__
>>> narrowed_counts(Subject(((1, 3, 2),), indecomposable="sum"), counts_of, 4)
[0, 1, 1, 3, 9]
"""

from collections.abc import Callable, Iterator, Sequence
from functools import cache, partial
from itertools import accumulate, pairwise, product
from math import prod

from flint import fmpz_poly

from permspec._asking.question import Method, Offer, Question, Want
from permspec._asking.stages import stages
from permspec._core.errors import LimitExceeded
from permspec._core.limits import checkpoint
from permspec._core.watching import Watcher, watcher, watching
from permspec._counting.series import coefficients, inverse
from permspec._input.subject import Subject
from permspec._perms.containment import minimal
from permspec._perms.words import Basis, Word, complement, normalise, sort_words

_MOST_CLASSES = 512
_SEARCH = 0.3  # the cost of finding a method for one more class


class FromClasses(Method):
    """For `contain` and `indecomposable`. A subclass is taken to cost what the class does."""

    def applies(self, question: Question) -> bool:
        subject, whole = self.subject, self._of(self.subject.basis, question, question.n)
        is_part = question.is_plain and not (subject.is_whole_class or subject.max_simple_size)
        is_mine = question.want is Want.COUNTS and question.method != "listing"
        return is_part and is_mine and self.chooser.applies(whole)

    def offer(self, question: Question, effort: float) -> Offer | None:
        with watching(Watcher()):
            whole = self.chooser.offer(self._of(self.subject.basis, question, question.n), effort)
        if whole is None:
            return None
        cost = (whole.cost + _SEARCH) * 2 ** len(self.subject.contain)
        return whole._replace(cost=cost, run=partial(self._counts, question, whole))

    def _counts(self, question: Question, whole: Offer) -> list[int]:
        def counts_of(basis: Basis, n: int) -> list[int]:
            with watching(Watcher()):
                return list(self.chooser.answer(self._of(basis, question, n)))

        for n in stages(question.n, whole):
            watcher().show(counts := narrowed_counts(self.subject, partial(counts_of, n=n), n))
        return counts

    def _of(self, basis: Basis, question: Question, n: int) -> Question:
        return question._replace(subject=Subject(basis), n=n, may_cite=False)


def narrowed_counts(subject: Subject, counts_of: Callable[[Basis], list[int]], n: int) -> list[int]:
    """The counts from size 0 to n, given those of any whole class."""

    def flip(word: Word) -> Word:
        return complement(word) if subject.indecomposable == "skew" else word

    @cache
    def whole(basis: Basis) -> fmpz_poly:
        return fmpz_poly(counts_of(sort_words(map(flip, basis)))[: n + 1])

    @cache
    def indecomposable(basis: Basis) -> fmpz_poly:
        cuts = list(map(_cuts, basis))
        _require_few(prod(map(len, cuts)))
        known, factor = whole(basis), fmpz_poly()
        for chosen in product(
            *(pairwise([*own, len(p)]) for own, p in zip(cuts, basis, strict=True))
        ):
            checkpoint()
            rest = 1 + whole(
                minimal(normalise(p[j:]) for p, (j, _) in zip(basis, chosen, strict=True))
            )
            # α avoids the start that ends at each k, and contains the one that ends at j.
            longer = [normalise(p[:k]) for p, (_, k) in zip(basis, chosen, strict=True)]
            shorter = [normalise(p[:j]) for p, (j, _) in zip(basis, chosen, strict=True) if j]
            for sign, smaller in signed_classes(longer, shorter):
                if smaller == basis:
                    factor += sign * rest
                else:
                    known -= sign * indecomposable(smaller).mul_low(rest, n + 1)
        return known.mul_low(inverse(factor, n + 1), n + 1)

    series = indecomposable if subject.indecomposable else whole
    avoid, contain = (list(map(flip, words)) for words in (subject.basis, subject.contain))
    total: fmpz_poly = sum(
        (sign * series(basis) for sign, basis in signed_classes(avoid, contain)), fmpz_poly()
    )
    return coefficients(total, n + 1)


def signed_classes(avoid: Sequence[Word], contain: Sequence[Word]) -> Iterator[tuple[int, Basis]]:
    """The classes whose signed sum is the set that avoids and contains these patterns."""
    _require_few(2 ** len(contain))
    for chosen in product(*(((), (pattern,)) for pattern in contain)):
        more = sum(chosen, ())
        yield (-1) ** len(more), minimal([*avoid, *more])


def _cuts(pattern: Word) -> list[int]:
    """Where each sum component starts."""
    return [0, *(i for i, top in enumerate(accumulate(pattern[:-1], max), 1) if top == i)]


def _require_few(classes: int) -> None:
    if classes > _MOST_CLASSES:
        raise LimitExceeded(f"inclusion and exclusion would need over {_MOST_CLASSES} classes")
