"""Every command and its options."""

from pathlib import Path
from typing import Any

from vodocalc.language import LANGUAGES, Text, _
from vodocalc.working import printable

# Spaces part the values, as PowerShell and cmd give a comma a meaning of their own.
_SEVERAL = {"action": "extend", "nargs": "+", "default": []}
_REPEATED = {"action": "append", "default": []}


class Option:
    """One with no `metavar` is a switch. `settings` are those of argparse."""

    def __init__(self, name: str, metavar: Any, help: Text, **settings: Any) -> None:
        self.name, self.help = name, help
        self.settings = ({"metavar": metavar} if metavar else {"action": "store_true"}) | settings


def _choice(name: str, known: tuple[str, ...], help: Text) -> Option:
    return Option(name, "|".join(known), help, choices=known)


COMMON = [
    Option("-h --help", None, _("show this help"), action="help"),
    _choice("--lang", LANGUAGES, _("language of the output")),
]
TITLE_PAGE = {
    "institution": _("for the title page: the institution"),
    "student": _("for the title page: your name"),
    "group": _("for the title page: your group"),
    "instructor": _("for the title page: who marks the work"),
}
_PROBLEM = Option("problem", "PROBLEM", _("a name from vodocalc list"))
_COURSE = Option("--course", "FOLDER", _("follow your own edition of the book"), type=Path)
_FORCE = Option("--force", None, _("replace an existing file"))
_TOLERANCE = Option(
    "--tolerance", "PCT", _("allowed difference in per cent; 2 unless given"), default=2
)
_SEED = Option(
    "--seed",
    "S",
    _("any word; the same seed gives the same variants. Random unless given"),
    type=printable,
)
_DATA = [
    _PROBLEM,
    _COURSE,
    Option("--example", None, _("take the source's worked example")),
    Option("--variant", "N", _("take variant N")),
    Option("--input", "FILE", _("take the data from a CSV or XLSX table")),
    Option("--corrected", None, _("with this book's corrections to faulty data")),
    Option("--set", "NAME=VALUE", _("set or override an input"), **_SEVERAL),
]
_LIST = [Option("problem", "PROBLEM", _("describe this problem"), nargs="?"), _COURSE]
_SOLVE = [
    *_DATA,
    _choice("--format", ("text", "markdown", "json"), _("how to print the solution")),
    Option("--out", "FILE", _("save as .docx, .pdf, .ipynb or .md instead")),
    _FORCE,
    *(Option(f"--{name}", "TEXT", purpose, default="") for name, purpose in TITLE_PAGE.items()),
    Option("--answer", "NAME=VALUE", _("your answer, for a report in your name"), **_SEVERAL),
]
_CHECK = [
    *_DATA,
    Option("--answer", "NAME=VALUE", _("your answer; give none to see the names"), **_SEVERAL),
    _TOLERANCE,
    _choice("--format", ("text", "json"), _("how to print the marks")),
]
_WORKBOOK = [
    Option("problem", "PROBLEM", _("a name from vodocalc list"), nargs="?"),
    *_DATA[1:],
    Option("--sheet", "FILE", _("take the data from your answer sheet"), type=Path),
    Option("--out", "FILE", _("the notebook to write"), required=True, type=Path),
    _FORCE,
]
_ERRATA = [
    Option("problem", "PROBLEM", _("only this problem, or appendices"), nargs="?"),
    _choice("--format", ("text", "json"), _("json lists every cell")),
]
_GENERATE = [
    _PROBLEM,
    Option("--count", "N", _("how many variants"), required=True),
    _SEED,
    _COURSE,
]
_ASSIGN = [
    Option("roster", "ROSTER", _("the group list: XLSX, ODS, DOCX, CSV or plain text"), nargs="?"),
    Option(
        "--problems",
        "A,B",
        _("names separated by commas, or all; they join those already assigned"),
    ),
    _COURSE,
    _SEED,
    Option(
        "--out",
        "DIR",
        _("a new folder, or an assignment to change; given alone, it restores lost files"),
        required=True,
    ),
    Option(
        "--rename",
        ("WHO", "NAME"),
        _("give a student another name and keep their task; WHO is a name or a number"),
        nargs=2,
        **_REPEATED,
    ),
    Option("--remove", "WHO", _("take a student off the list"), **_REPEATED),
    Option("--add", "NAME", _("add a student, or bring back one who was removed"), **_REPEATED),
    Option(
        "--take", "ROW", _("give tasks to these doubtful or left-out rows of the list"), **_SEVERAL
    ),
    Option("--leave-out", "ROW", _("give no task to these doubtful rows"), **_SEVERAL),
    Option(
        "--column",
        "N",
        _("the columns of names, counted from 1, in a list with no header"),
        **_SEVERAL,
    ),
]
_GRADE = [
    Option("folder", "DIR", _("the folder that assign wrote")),
    Option(
        "answers",
        "ANSWERS",
        _(
            "new sheets, or folders or ZIP archives of them. With none, the feedback and the file "
            "for Moodle are made to follow your corrections"
        ),
        **_SEVERAL,
    ),
    Option(
        "--out",
        "DIR",
        _("the folder of grades to start or update; DIR/grades unless given"),
        type=Path,
    ),
    Option(
        "--tolerance",
        "PCT",
        _("allowed difference in per cent, for all the work; 2 at first, then as last time"),
    ),
]
_MOODLE = [
    Option("--problems", "A,B", _("names separated by commas, or all"), required=True),
    _COURSE,
    Option(
        "--count", "N", _("so many new variants of each, in place of the book's corrected ones")
    ),
    _SEED,
    _TOLERANCE,
    Option("--out", "FILE", _("the XML file to write"), required=True, type=Path),
    _FORCE,
]
_NEW = [Option("name", "NAME", _("the file to write: NAME.md, or NAME.ipynb if so named"))]
# Each command's module, summary and options. Its function there is `run_NAME(options)`, and may
# return an exit code.
COMMANDS = {
    "list": ("listing", _("list the problems, or one problem's inputs and variants"), _LIST),
    "solve": ("solving", _("solve a problem step by step"), _SOLVE),
    "check": ("solving", _("mark your own answers and hint at mistakes"), _CHECK),
    "workbook": ("starting", _("write a notebook to solve your task in"), _WORKBOOK),
    "errata": ("listing", _("where the printed sources are wrong, and why"), _ERRATA),
    "generate": ("instructor", _("make new sound variants, as CSV"), _GENERATE),
    "assign": ("instructor", _("give each student of a group a task, and write the key"), _ASSIGN),
    "grade": ("instructor", _("mark the returned answer sheets"), _GRADE),
    "moodle": ("instructor", _("export a question bank for Moodle"), _MOODLE),
    "new": ("starting", _("start a practical of your own from a commented example"), _NEW),
}
