"""What a problem writes its solution on."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from types import SimpleNamespace
from typing import TYPE_CHECKING, Any, TypeVar, cast

from vodocalc.language import Label, Text
from vodocalc.solving.blocks import (
    Block,
    Check,
    ConsistentRange,
    Finding,
    Heading,
    Paragraph,
    Severity,
    SourceMethod,
    Verdict,
)
from vodocalc.solving.words import placeholders
from vodocalc.working import Quantity, Step, steps, unit_of
from vodocalc.working.absent import BROKEN, Absent, Lacking, absent_among, known, mentions_absent
from vodocalc.working.expression import Expression
from vodocalc.working.figures import Cell, Chart, Column, Mark, Series, Table
from vodocalc.working.formula import Formula, variable_of

if TYPE_CHECKING:
    from vodocalc.solving.problem import Problem

Answer = TypeVar("Answer", bool, str)
# A key of the problem's words, or a text that is already made.
Key = str | Text
# An input's name, and the least and greatest values of it that would agree with the rest.
Range = tuple[str, float | None, float | None]


class InputValues(dict[str, Any]):
    """Plain values by key or attribute. One not given is `None` if optional, or else `Lacking`."""

    def __missing__(self, name: str) -> Any:
        raise Lacking(frozenset([name]))

    def __getattr__(self, name: str) -> Any:
        return self[name]


class Kept(SimpleNamespace):
    """What a method hands on besides its steps, as attributes. One never set is `None`."""

    def __getattr__(self, name: str) -> Any:
        return None


class Worksheet:
    """Collects the steps, sentences and figures of one solution, in order.

    Each numeric input and each step so far is an attribute, such as `sheet.length_m`, in the unit
    that its name ends in. Words are given by their key in the problem's file. A placeholder takes
    the call's keyword of that name or, failing that, the input or step. `{@length_m}` names that
    input, as in a request to give it.

    An input that was not given is `Absent`, and so is whatever is computed from it. A step, a
    sentence or a figure that holds such a value is left out.

    Parameters
    ----------
    problem : Problem
        Declares the inputs and holds the words.
    inputs : mapping
        The value of every input, or `None`.
    substitutes : mapping
        A student's values by step. The work goes on from them, and so follows a slip through.
    by_hand : callable, optional
        Gives the value to go on from after each step, such as the step's value rounded.
    assumed : tuple of str
        The inputs that took their defaults.

    Examples
    --------
    >>> from vodocalc.solving import registry
    >>> sheet = registry.find("leak-location").worksheet({"pump_flow_l_s": 90, "tank_flow_l_s": 75})
    >>> leak = sheet.step("leak_flow_l_s", sheet.pump_flow_l_s - sheet.tank_flow_l_s)
    >>> sheet.leak_flow_l_s
    Flow of the leak:
        Q_leak = Q_pump − Q_tank = 90 − 75 = 15 l/s
    >>> sheet.text("leak_flow_only").render("en").split()
    ['By', 'the', 'meters', 'the', 'main', 'loses', '15', 'l/s.']
    """

    def __init__(
        self,
        problem: "Problem",
        inputs: Mapping[str, Any],
        substitutes: Mapping[str, Any],
        by_hand: Callable[[Step], float] | None,
        assumed: tuple[str, ...],
    ) -> None:
        self.problem, self._words, self._declared = problem, problem.words, problem.inputs_by_name
        self.substitutes, self.by_hand = substitutes, by_hand
        # `restate` changes `inputs`, and never `stated`.
        self.stated, self.assumed = inputs, assumed
        self.inputs = InputValues(
            (name, value)
            for name, value in inputs.items()
            if value is not None or not self._declared[name].required
        )
        self._written: dict[str, Step | bool | str | Absent] = {}
        # The inputs for want of which something was left out.
        self.lacking: set[str] = set()
        # The defaults that these data make needless, and that are therefore not shown.
        self.unused: set[str] = set()
        self._has_gaps = len(self.inputs) < len(inputs)
        self.checks: list[Check] = []
        self.kept = Kept()
        # Only the verdicts of a trial under another assumption are read, so it needs no prose.
        self.is_trial = False
        self.blocks: list[Block] = []
        self.conclusion: list[Text] = []
        self.caveats: list[tuple[Text, Text]] = []
        self.to_confirm: Text | None = None
        self.exports: dict[str, Callable[[], str]] = {}

    # Reading.

    def __getattr__(self, name: str) -> Quantity:
        if name not in self._declared:
            return cast(Quantity, self.found(name))
        if type(value := self.given(name)) is Quantity:  # An absent one is noted at each reading.
            setattr(self, name, value)
        return value

    def restate(self, name: str, value: Any) -> None:
        """Put an input in the method's terms, such as an outside diameter as the nominal one."""
        self.inputs[name] = value
        vars(self).pop(name, None)

    def given(self, name: str) -> Quantity:
        """A numeric input with its symbol. Plain values, of any kind, are in `inputs`."""
        declared = self._declared[name]
        if (value := self.inputs.get(name)) is None:
            return cast(Quantity, self._note(Absent([name])))
        label = declared.assumed_label if name in self.assumed else declared.label
        return Quantity(declared.symbol, value, declared.unit, label)

    def found(self, name: str) -> Any:
        """An earlier step, or the value of a verdict; `None` if this case has not written it."""
        line = self._written.get(name)
        if isinstance(line, Step) and name in self.substitutes:
            return Quantity(line.symbol, self.substitutes[name], line.unit, line.label)
        return self._note(line) if isinstance(line, Absent) else line

    def marked(self, name: str) -> Quantity | Text:
        """An input for a sentence. A default is followed by the word that it is assumed."""
        value = self.given(name)
        return self._declared[name].marked(value) if name in self.assumed else value

    def has(self, *names: str) -> bool:
        """Whether all these inputs have values."""
        return None not in map(self.inputs.get, names)

    def is_answered(self, name: str) -> bool:
        """Whether the work goes on from a student's value of this step."""
        return name in self.substitutes

    @property
    def is_impossible(self) -> bool:
        """Whether the data have been refused."""
        return any(isinstance(each, Finding) and each.severity == "error" for each in self.blocks)

    def text(self, key: Key, /, **values: Any) -> Text:
        """The words under `key`, with their placeholders filled from `values`, inputs and steps."""
        return self._text(key, values)

    def _text(self, key: Key, values: Mapping[str, Any]) -> Text:
        if not isinstance(key, str):
            return key
        if not (names := placeholders(text := self._words[key])):
            return text
        return text.filled({x: values[x] if x in values else self._shown(x) for x in names})

    def _shown(self, name: str) -> Any:
        if name.startswith("@"):
            return self.problem.mention(name[1:])
        declared = self._declared.get(name)
        if declared and declared.kind not in ("number", "integer"):
            return declared.describe(self.inputs[name])
        return getattr(self, name)

    # Steps and verdicts.

    def step(self, name: str, expression: Any, like: Any = "", /, **values: Any) -> Quantity:
        """Write a line of working, and return the value to go on from.

        Parameters
        ----------
        name : str
            Ends in the step's unit. The words under it give the label, and under `symbol` the
            symbol. What they leave out comes from `like`, and then from the formula.
        expression
            Arithmetic on quantities, a formula called with them, or a table reading.
        like : str or variable, optional
            Another key for the words, or a formula's variable.
        **values
            For the placeholders of the label and the symbol.
        """
        if type(expression) is Absent:
            self.can_find(name, expression)
            return cast(Quantity, expression)
        unit = unit_of(name)
        if (result := getattr(expression, "result", None)) and result.unit == unit:
            # A formula's own line needs no conversion. Nobody reads the working of a trial.
            bare = self.is_trial and Step(result.symbol, float(expression), unit, result.label)
            line = bare or expression.worked()
        elif self.is_trial and isinstance(expression, Expression):
            line = Step("", expression.to(unit), unit)
        else:
            line = steps.step("", expression, unit)
        if isinstance(line.formula, Formula):
            line.label = line.label or line.formula.result.label
        symbol, label = self._naming(name, like, values)
        line.name, line.symbol, line.label = name, symbol or line.symbol, label or line.label
        self.blocks.append(line)
        if name not in self._declared and name not in self.substitutes:
            setattr(self, name, line)  # Quicker to read than through `__getattr__`.
        return self.go_on_from(line)

    def go_on_from(self, line: Step) -> Quantity:
        """Take a line as written, and return its value or the student's in its place."""
        self._written[line.name] = line
        value = self.by_hand(line) if self.by_hand else line.value
        return Quantity(line.symbol, self.substitutes.get(line.name, value), line.unit, line.label)

    def _naming(self, name: str, like: Any, values: Mapping[str, Any]) -> tuple[Label, Label]:
        """The symbol and the label that `step` would give; each is empty if there is none."""
        key = like if like and isinstance(like, str) else name
        symbol, label, names = self._words.naming(key)
        if names:
            filling = [values[x] if x in values else self._shown(x) for x in names]
            symbol, label = self._words.filled_naming(key, filling)
        if isinstance(like, str) or (symbol and label):
            return symbol, label
        lender = variable_of(like)
        return symbol or lender.symbol, label or lender.label

    def quantity(self, name: str, value: Any, like: Any = "", /, **values: Any) -> Quantity:
        """A number with a symbol and a label, named as a step is, but with no line of its own."""
        symbol, label = self._naming(name, like, values)
        return Quantity(symbol, value, unit_of(name), label) if known(value) else value

    def look_up(
        self, name: str, value: Any, like: Any = "", /, note: Key = "", **values: Any
    ) -> Quantity:
        """A step whose value was read from a table or found by search. Its `note` says how."""
        if known(value):
            key = like if like and isinstance(like, str) else name
            value = Step("", value, unit_of(name), note=self._text(note or f"{key}.note", values))
        return self.step(name, value, like, **values)

    def decide(
        self, name: str, value: Answer, /, reason: Key = "", also: Iterable[str] = (), **values: Any
    ) -> Answer:
        """Answer the question under `name`, and return the answer to go on from.

        `value` is yes or no, or one of the question's `options`. The reasoning is under `reason`,
        and `also` names the other options that a student may rightly choose.
        """
        question, why = self._text(name, values), self._text(reason or f"{name}.reason", values)
        options = self._words.under(f"{name}.options") if isinstance(value, str) else None
        self.blocks.append(Verdict(name, question, value, why, options, tuple(also)))
        self._written[name] = value
        return cast(Answer, self.substitutes.get(name, value))

    def source_method(self, of: str, *lines: Step, note: Key = "", **values: Any) -> None:
        """Show what the source's method gives for step `of`: an instructor may hold that key.

        The `lines` are introduced by the step's words under `source_method`.
        """
        if isinstance(self._written.get(of), Step) and not self.is_trial:
            text = self._text(note or f"{of}.source_method", values)
            self._add(SourceMethod(of, text, lines), text, lines)

    # Prose and figures.

    def section(self, key: Key, /, **values: Any) -> None:
        """Begin a section."""
        if not self.is_trial:
            self.blocks.append(Heading(self._text(key, values)))

    def say(self, key: Key, /, **values: Any) -> None:
        """Write a paragraph."""
        if not self.is_trial:
            self._add(Paragraph(text := self._text(key, values)), text)

    def show(self, figure: Table | Chart) -> None:
        """Show a table or a chart that is already made."""
        contents = figure.rows if isinstance(figure, Table) else [figure.series, figure.marks]
        self._add(figure, contents)

    def table(
        self,
        name: str,
        columns: Mapping[str, Any],
        rows: Iterable[Sequence[Cell]],
        /,
        title: Key = "",
        compact: bool = False,
        **values: Any,
    ) -> None:
        """Show a table under the title that has its name.

        `columns` gives each column's name and its decimals, or its decimals and a `like`. A column
        is headed as a step would be, from the table's own words for it.
        """
        heads = []
        for column, form in columns.items():
            decimals, like = form if isinstance(form, tuple) else (form, "")
            symbol, label = self._naming(f"{name}.{column}", like, values)
            heads.append(Column(column, label, symbol, decimals))
        self.show(Table(name, self._text(title or name, values), heads, list(rows), compact))

    def chart(
        self,
        name: str,
        *parts: Series | Mark,
        like: str = "",
        title: Key = "",
        log_x: bool = False,
        **values: Any,
    ) -> None:
        """Show a chart. The words under its name, or under `like`, give its title, `x` and `y`.

        A string that labels a series or a mark is a key among those words. A plan has no axes.
        """
        key = like or name

        def words(label: Label) -> Label:
            is_key = label and isinstance(label, str)
            return self._text(f"{key}.{label}", values) if is_key else label

        series = [x._replace(label=words(x.label)) for x in parts if isinstance(x, Series)]
        marks = [x._replace(text=words(x.text)) for x in parts if isinstance(x, Mark)]
        x_label, y_label = map(words, "xy") if f"{key}.x" in self._words else ("", "")
        heading = self._text(title or key, values)
        self.show(Chart(name, heading, x_label, y_label, series, marks, log_x))

    # Findings. Each is worded under its code, or under `message`. If those words have a
    # `conclusion`, it goes into the solution's.

    def remark(self, code: str, /, message: Key = "", **values: Any) -> None:
        """Tell the reader something about the data that leaves their status as it is."""
        self._report(code, "info", None, message or code, values)

    def warn(
        self, code: str, consistent: Range | None = None, /, message: Key = "", **values: Any
    ) -> None:
        """The data are doubtful. `consistent` is the range of an input that would mend them."""
        self._report(code, "warning", consistent, message or code, values)

    def refuse(
        self, code: str, consistent: Range, /, breaks: str = "", message: Key = "", **values: Any
    ) -> Quantity:
        """The data are impossible. The step named by `breaks` stays in view but is no result.

        Go on from the absent value returned, so that what does not depend on it is still found.
        """
        for block in self.blocks:
            if isinstance(block, Step) and block.name == breaks:
                block.impossible = True
        self._report(code, "error", consistent, message or code, values)
        return cast(Quantity, self._note(BROKEN))

    def _report(
        self, code: str, severity: Severity, span: Range | None, key: Key, values: Mapping[str, Any]
    ) -> None:
        text = self._text(key, values)
        finding = Finding(code, severity, text, span and ConsistentRange(*span))
        self._add(finding, *(() if severity == "error" else (text, span)))
        if isinstance(key, str) and f"{key}.conclusion" in self._words:
            self.conclude(f"{key}.conclusion", **values)

    # The engineer's check and the conclusion.

    def require(
        self,
        name: str,
        value: Quantity,
        /,
        at_least: Quantity | float | None = None,
        at_most: Quantity | float | None = None,
        criterion: Key = "",
        otherwise: Key = "",
        **values: Any,
    ) -> bool:
        """Write a row of the engineer's check, and return whether it is met.

        The `criterion` is worded under `name`. If it is not met, the conclusion says its
        `otherwise`, if it has one. Either may be given as another key.
        """
        if (absent := absent_among((value, at_least, at_most))) is not None:
            self._note(absent)
            return False
        low, high = (
            limit.to(value.unit) if isinstance(limit, Quantity) else limit
            for limit in (at_least, at_most)
        )
        words = self._text(criterion or name, values)
        self.checks.append(check := Check(name, words, value.value, value.unit, low, high))
        if not check.passed and (otherwise or f"{name}.otherwise" in self._words):
            self.conclude(otherwise or f"{name}.otherwise", **values)
        return check.passed

    def conclude(self, *keys: Key, **values: Any) -> None:
        """Add sentences to the conclusion, which is a decision in 80 words at most."""
        sentences = [] if self.is_trial else [self._text(key, values) for key in keys]
        self.conclusion += (x for x in sentences if not (self._has_gaps and mentions_absent(x)))

    def caveat(self, key: str, /, **values: Any) -> None:
        """Add a row to the check's caveats: the words under `about`, and then the key's own."""
        if not self.is_trial:
            row = self._text(f"{key}.about", values), self._text(key, values)
            self.caveats += [] if self._has_gaps and mentions_absent(row) else [row]

    def confirm(self, key: Key, /, **values: Any) -> None:
        """End the conclusion with the one thing to confirm first. Only the first call counts."""
        if not (self.is_trial or self.to_confirm or mentions_absent(x := self._text(key, values))):
            self.to_confirm = x

    def approve(self, *keys: Key, **values: Any) -> None:
        """Recommend the design after the last `require`, if none failed or was left out."""
        if not self.lacking and all(check.passed for check in self.checks):
            self.conclude(*keys, **values)

    # Incomplete data.

    def can_find(self, names: str | Iterable[str], *values: Any) -> bool:
        """Whether `values` are all known. If not, the steps or verdicts `names` are absent."""
        if (absent := absent_among(values)) is None:
            return True
        for name in [names] if isinstance(names, str) else names:
            self._written[name] = self._note(absent)
            vars(self).pop(name, None)
        return False

    @property
    def absent(self) -> dict[str, frozenset[str]]:
        """The steps and verdicts that were left out, with the inputs that each needs."""
        return {name: x.needs for name, x in self._written.items() if isinstance(x, Absent)}

    def _note(self, absent: Absent) -> Absent:
        self._has_gaps = True
        self.lacking |= absent.needs
        return absent

    def _add(self, block: Block, *contents: Any) -> None:
        if not (self._has_gaps and mentions_absent(contents)):
            self.blocks.append(block)
