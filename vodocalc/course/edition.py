"""An instructor's own edition of the book: one folder, which its course.toml describes."""

import re
import tomllib
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any
from urllib.parse import quote

from vodocalc.course import files
from vodocalc.course.tables import cases, grids
from vodocalc.language import LANGUAGES, Bilingual, Label, Text, _
from vodocalc.solving import Problem, registry, variants
from vodocalc.solving.errata.summary import book_problems
from vodocalc.working import InputError, quoted, unknown
from vodocalc.working.typed import to_number

FILE = "course.toml"
_SETTINGS = (
    *("title", "institution", "address", "languages", "solutions", "chapters", "classes"),
    *("pages", "before", "after", "replace", "defaults", "variants"),
)
VariantTable = dict[int, dict[str, Any]]


@dataclass(frozen=True)
class Edition:
    """What course.toml sets. Paths are absolute, and their files exist."""

    folder: Path
    title: Label
    institution: Label
    # Where the site is published, ending in a slash; empty if that is not known.
    address: str
    languages: tuple[str, ...]
    solutions: str
    # Each problem that it holds, in its order, with the edition's defaults and numbering.
    problems: tuple[Problem, ...]
    # Whether `classes` has ordered and numbered their chapters.
    is_numbered: bool
    # The notebook of each practical, by its name.
    practicals: Mapping[str, Path]
    pages: tuple[Path, ...]
    # By the name of one of our pages: text for its start, for its end, or in its place.
    before: Mapping[str, Path]
    after: Mapping[str, Path]
    replaced: Mapping[str, Path]
    # By problem, the defaults that differ from the book's.
    defaults: Mapping[str, Mapping[str, Any]]
    tables: Mapping[str, VariantTable]

    @property
    def full_solutions(self) -> bool:
        return self.solutions != "checker"

    @property
    def omitted(self) -> frozenset[str]:
        """The book's chapters of problems that it leaves out."""
        return frozenset(_book_chapters()) - {problem.chapter for problem in self.problems}

    def faults(self) -> list[Text]:
        """What is wrong with its own variants, and with ours under its defaults."""
        found = []
        for problem in self.problems:
            table: Mapping[int, Mapping[str, Any]] = self.tables.get(problem.name, {})
            if not table and self.defaults.get(problem.name):
                table = variants.table(problem, corrected=True)
            found += [
                _("{problem}, variant {n}: {message}", problem=problem.name, n=n, message=x.message)
                for n, inputs in table.items()
                for x in problem.solve(inputs).findings
                if x.severity != "info"
            ]
        return found


def load(path: Path) -> Edition:
    """Read a folder or its course.toml, and make `registry.find` give the edition's problems.

    The code of its practicals is run, so the folder must be one's own.
    """
    settings = _Settings(path)
    every = _book_chapters()
    kept = [settings.choice("chapters", x, every) for x in settings.get("chapters", [*every])]
    if (is_numbered := "classes" in settings.values) and "chapters" in settings.values:
        raise settings.fault("classes", _("give either classes or chapters, not both"))
    problems, practicals = list[Problem](), {}
    for number, entry in enumerate(settings.get("classes", [x for x in every if x in kept]), 1):
        if str(entry).lower().endswith(registry.NOTEBOOK_SUFFIXES):
            found = [registry.find_or_open(notebook := settings.file("classes", entry))]
            practicals[found[0].name] = notebook
        else:
            found = every[settings.choice("classes", entry, every)]
        if found[0].name in (problem.name for problem in problems):
            raise settings.fault("classes", _("{value} is listed twice", value=quoted(entry)))
        problems += [each.as_class(number) if is_numbered else each for each in found]
    defaults = settings.defaults(problems)
    problems = [registry.add(x.with_defaults(defaults[x.name])) for x in problems]
    solutions = settings.get("solutions", "full")
    return Edition(
        folder=settings.path.parent,
        title=settings.words("title") or "vodocalc",
        institution=settings.words("institution"),
        address=settings.address(),
        languages=languages(path),
        solutions=settings.choice("solutions", solutions, ("full", "checker", "all")),
        problems=tuple(problems),
        is_numbered=is_numbered,
        practicals=practicals,
        pages=tuple(settings.file("pages", name) for name in settings.get("pages", [])),
        before=settings.files("before"),
        after=settings.files("after"),
        replaced=settings.files("replace"),
        defaults=defaults,
        tables={
            x: _variants(registry.find(x), file) for x, file in settings.files("variants").items()
        },
    )


def languages(path: Path) -> tuple[str, ...]:
    """The edition's languages, the main one first. No notebook is run."""
    settings = _Settings(path)
    listed = settings.get("languages", [*LANGUAGES]) or [""]
    return tuple(dict.fromkeys(settings.choice("languages", x, LANGUAGES) for x in listed))


def _book_chapters() -> dict[str, list[Problem]]:
    """The book's problems by chapter, in its order."""
    found: dict[str, list[Problem]] = {}
    for problem in book_problems():
        found.setdefault(problem.chapter, []).append(problem)
    return found


class _Settings:
    """The keys of course.toml, each checked as it is asked for."""

    def __init__(self, path: Path) -> None:
        self.path = path = (path / FILE if path.is_dir() else path).absolute()
        try:
            with files.os_errors_explained(path):
                self.values = tomllib.loads(path.read_text(encoding="utf-8-sig"))
        except UnicodeDecodeError:
            raise InputError(str(path), _("save this file in UTF-8")) from None
        except tomllib.TOMLDecodeError as error:
            line = re.search(r"line (\d+)", str(error))
            cause = _(
                "line {line} cannot be read. Check its quotation marks and commas, and write "
                "paths with /",
                line=line[1] if line else "—",
            )
            raise InputError(str(path), cause) from None
        for key in self.values:
            if key not in _SETTINGS:
                raise unknown(path.name, key, _SETTINGS)
            for inner in self.values[key] if isinstance(self.values[key], dict) else ():
                if inner in _SETTINGS:
                    cause = _("move this line above the first line in square brackets")
                    raise self.fault(inner, cause)

    def fault(self, key: str, cause: Text) -> InputError:
        return InputError(f"{self.path.name}, {key}", cause)

    def get(self, key: str, default: Any) -> Any:
        if type(value := self.values.get(key, default)) is not type(default):
            cause = _("got {value}; follow the example in the file's comments", value=quoted(value))
            raise self.fault(key, cause)
        return value

    def choice(self, key: str, value: Any, known: Any) -> str:
        if not isinstance(value, str) or value not in known:
            raise unknown(f"{self.path.name}, {key}", value, known)
        return value

    def words(self, key: str) -> Label:
        value = self.values.get(key)
        if isinstance(value, dict) and value and all(x in LANGUAGES for x in value):
            return Bilingual({x: str(value.get(x, *[*value.values()][:1])) for x in LANGUAGES}, {})
        return str(self.get(key, ""))

    def address(self) -> str:
        address = self.get("address", "")
        if address and not re.fullmatch(r"https?://[^\s/?#]+[^\s?#]*(?<!\.html)", address):
            cause = _(
                "got {value}; give the address of the site's folder, such as "
                "https://example.org/book/",
                value=quoted(address),
            )
            raise self.fault("address", cause)
        return str(address and quote(address.rstrip("/"), safe=":/%@") + "/")

    def file(self, key: str, name: Any) -> Path:
        if not (path := self.path.parent / str(name).replace("\\", "/")).is_file():
            raise self.fault(key, _("there is no file {path}", path=str(path)))
        return path

    def files(self, key: str) -> dict[str, Path]:
        return {name: self.file(key, file) for name, file in self.get(key, {}).items()}

    def defaults(self, problems: list[Problem]) -> dict[str, dict[str, Any]]:
        """A key is for every problem that has that input, and a table for the problem it names."""
        stated, found = self.get("defaults", {}), {x.name: dict[str, Any]() for x in problems}
        inputs = {item.name: None for problem in problems for item in problem.inputs}
        for key, value in sorted(stated.items(), key=lambda pair: isinstance(pair[1], dict)):
            self.choice("defaults", key, found if isinstance(value, dict) else inputs)
            for problem in problems:
                own = value if key == problem.name else {key: value}
                if key == problem.name or key in problem.inputs_by_name:
                    try:
                        found[problem.name] |= {x: problem.input(x).parse(own[x]) for x in own}
                    except InputError as error:
                        raise self.fault(f"defaults, {error.field}", error.cause) from None
        return found


def _variants(problem: Problem, path: Path) -> VariantTable:
    table: VariantTable = {}
    for position, case in enumerate(cases.read(problem, path).cases, 1):
        where = grids.place(path, case.row)
        if case.error:
            raise case.error
        number = to_number(case.name or position)
        if number is None or not number.is_integer() or number < 0 or int(number) in table:
            typed = quoted(case.name or position)
            cause = _("the variant's number {value} must be a whole number, used once", value=typed)
            raise InputError(where, cause)
        try:
            solution = problem.solve(case.inputs)
            if lacking := solution.lacking:
                raise InputError(", ".join(lacking), _("not given, and a variant needs it"))
        except InputError as error:
            raise InputError(f"{where}, {error.field}", error.cause) from None
        table[int(number)] = {name: solution.inputs[name] for name in case.inputs}
    return table
