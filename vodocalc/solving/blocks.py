"""What a solution is made of, besides its steps. All of it is data, in no output format."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal, NamedTuple

from vodocalc.language import Text
from vodocalc.working import Chart, Step, Table
from vodocalc.working.display import Displayed

Severity = Literal["info", "warning", "error"]


class Heading(NamedTuple):
    text: Text


class Paragraph(NamedTuple):
    text: Text


@dataclass(repr=False, eq=False)
class Verdict(Displayed):
    """An answer in words: yes or no, or one of `options`."""

    name: str
    question: Text
    value: bool | str
    reasoning: Text
    options: Mapping[str, Text] | None = None
    # Other options that a student may rightly choose.
    also: tuple[str, ...] = ()


class SourceMethod(NamedTuple):
    """What the source's own method gives in place of the step named `of`: its last step."""

    of: str
    note: Text
    steps: tuple[Step, ...]


class ConsistentRange(NamedTuple):
    """The values of one input that would agree with the others. `None` is no bound."""

    input: str
    low: float | None
    high: float | None


class Finding(NamedTuple):
    """Something about the data that a reader must know. An `error` means they are impossible."""

    code: str
    severity: Severity
    message: Text
    consistent_range: ConsistentRange | None = None


class Check(NamedTuple):
    """A criterion of the engineer's check. The limits are in `unit`; `None` is no bound."""

    name: str
    criterion: Text
    value: float
    unit: str
    low: float | None
    high: float | None

    @property
    def passed(self) -> bool:
        noise = 1e-9 * abs(self.value)  # A value that is exactly on its limit meets it.
        return (self.low is None or self.value + noise >= self.low) and (
            self.high is None or self.value - noise <= self.high
        )


Block = Heading | Paragraph | Step | Verdict | SourceMethod | Finding | Table | Chart
