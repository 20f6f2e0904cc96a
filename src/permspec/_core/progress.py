"""Progress bars, shown on a terminal only."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager


@contextmanager
def progress(total: int | None, unit: str, done: int = 0) -> Iterator[Callable[[int], object]]:
    """Give a function that advances a bar. The bar appears once a run has lasted a second."""
    if sys.stderr is None or not sys.stderr.isatty():
        yield lambda _: None
        return
    from tqdm import tqdm

    with tqdm(total=total, initial=done, unit=f" {unit}", delay=1, leave=False) as bar:
        yield bar.update
