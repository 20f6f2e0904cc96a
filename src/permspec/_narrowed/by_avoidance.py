"""A pattern that may occur no times is one more to avoid, and so opens every method."""

from functools import cached_property

from permspec._asking.question import Method, Offer, Question, Want
from permspec._input.subject import Subject
from permspec._perms.mesh import needed


class ByAvoidance(Method):
    """It passes questions on to the same set, written with a longer basis."""

    def applies(self, question: Question) -> bool:
        if self._same.where == self.subject.where or question.want is Want.SYSTEM:
            return False
        return self.chooser.applies(self._passed_on(question))

    def offer(self, question: Question, effort: float) -> Offer | None:
        return self.chooser.offer(self._passed_on(question), effort)

    def _passed_on(self, question: Question) -> Question:
        return question._replace(subject=self._same)

    @cached_property
    def _same(self) -> Subject:
        subject = self.subject
        zeros = [bound for bound in subject.where if not bound.most and bound.statistic.patterns]
        if not zeros:
            return subject
        patterns = [pattern for bound in zeros for pattern in bound.statistic.patterns]
        basis, mesh = needed([*subject.basis, *subject.mesh, *patterns])
        where = tuple(bound for bound in subject.where if bound not in zeros)
        return subject._replace(basis=basis, mesh=mesh, where=where)
