"""The errors that users are meant to read."""


class StudioError(Exception):
    """A failure whose message says what happened and where; shown without a traceback."""


class InputError(StudioError):
    """A file or argument that cannot be read."""

    def __init__(self, cause: str, source: str = "", line: int | None = None) -> None:
        super().__init__(cause, source, line)
        self.cause, self.source, self.line = cause, source, line

    def __str__(self) -> str:
        place = ":".join(str(part) for part in (self.source, self.line) if part)
        return f"{place}: {self.cause}" if place else self.cause


class NotationError(StudioError):
    """Text in a box, pattern or shape that breaks the notation. The caller knows the place."""


class Cancelled(StudioError):
    """Raised by a progress callback to stop the work that called it."""
