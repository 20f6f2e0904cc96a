"""Run one job of `choice.py`, and print its seconds, its method and that method's estimate.

With no method it uses only public names, so that an earlier release can run it too.
"""

import json
import sys
import time

from permspec import Av

(basis, options, want, n, *statistic), method = json.loads(sys.argv[1])
members, start, offers = Av(basis, **options), time.perf_counter(), []

if hasattr(members._source, "chooser"):
    run = members._source.chooser.run

    def recorded(question, forecast=None):
        if question.subject == members._subject and question.want.name == want:
            question = question._replace(method=method or question.method)
        offer, result = run(question, forecast)
        offers.append(offer)
        return offer, result

    members._source.chooser.run = recorded

{
    "COUNTS": lambda: members.counts(n),
    "DRAWS": lambda: members.samples(n, 10, seed=1),
    "ORDER": lambda: sum(1 for _ in members.of_size(n)),
    "ROWS": lambda: members.distributions(*statistic, n),
}[want]()
name, cost = offers[-1][:2] if offers else (None, None)
print(json.dumps([time.perf_counter() - start, name, cost]))
