"""What a check found, and where."""

from enum import StrEnum
from typing import NamedTuple

from studio.i18n import tr
from studio.model.graph import GraphRef


class Severity(StrEnum):
    ERROR = "error"
    WARNING = "warning"


class Problem(NamedTuple):
    """The place is a graph with its box or file line, or a table with its row.

    `row` is a stem's id, or the first field of any other row; `label` is how the user knows it.
    `code` names the kind of problem for programs.
    """

    severity: Severity
    code: str
    message: str
    graph: GraphRef | None = None
    box: int | None = None
    line: int | None = None
    table: str = ""
    row: int | str = ""
    label: str = ""

    @property
    def is_error(self) -> bool:
        return self.severity == Severity.ERROR

    @property
    def place(self) -> str:
        if self.graph and self.box is not None:
            return tr("{graph}, box {box}", graph=self.graph, box=self.box)
        if self.graph and self.line is not None:
            return tr("{graph}, line {line}", graph=self.graph, line=self.line)
        if self.graph:
            return str(self.graph)
        return f"{self.table}, {self.label or self.row}" if self.row != "" else self.table

    def __str__(self) -> str:
        return ": ".join(filter(None, (self.severity.value, self.place, self.message)))
