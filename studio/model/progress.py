"""How slow work reports on itself and is stopped."""

from collections.abc import Callable

# Called with (what is being done, done, total); total is 0 when unknown. May raise Cancelled.
Progress = Callable[[str, int, int], None]


def silent(_step: str, _done: int, _total: int) -> None:
    """The progress callback of callers who don't watch."""
