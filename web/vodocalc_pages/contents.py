"""Which pages an edition has, under what names and titles, and from which files."""

import json
import re
from collections.abc import Iterable
from pathlib import Path

from vodocalc.course.edition import FILE, Edition
from vodocalc.language import _
from vodocalc.working.errors import InputError, quoted, unknown
from vodocalc_pages import workbooks
from vodocalc_pages.mistakes import words

FRONT = "intro"
TITLE = re.compile(r"(?m)^# +(.+)")
_FENCED = re.compile(r"(?ms)^(`{3,}|~{3,}|---$).*?^\1[`~]* *$")
_NUMBER = re.compile(r"(?i)^(?:class|(?:практичне )?заняття) №? ?\d+[.:] *")
_CLASS = {"uk": "Заняття {}. ", "en": "Class {}. "}


class Contents:
    """An edition in one language. `root` is the folder of the book."""

    def __init__(self, edition: Edition, lang: str, root: Path) -> None:
        self.edition, self.lang, self.folder = edition, lang, root / "chapters" / lang
        self.ours = sorted(path.stem for path in self.folder.glob("*.md"))
        # Each chapter with problems, in order, and its number if the edition gives it one.
        self.classes = {x.chapter: x.order * edition.is_numbered for x in edition.problems}
        self.added: dict[str, Path] = {}
        for path in edition.pages:
            if (name := name_of(path)) in (*self.ours, *self.classes, *self.added):
                cause = words(
                    "сторінка з назвою {name} уже є. Перейменуйте файл або, щоб замінити нашу "
                    "сторінку, впишіть його в [replace]",
                    "there is already a page called {name}. Rename the file, or list it under "
                    "[replace] to replace our page",
                    name=quoted(name),
                )
                raise InputError(str(path), cause)
            self.added[name] = path
        for name, path in edition.practicals.items():
            if name in self.ours or f"{name}.ipynb" in workbooks.by_file_name(edition):
                raise InputError(str(path), _("the book already uses this name. Rename the file"))
        self.own = {**edition.replaced, **edition.practicals, **self.added}
        kept = [name for name in self.ours if name not in edition.omitted]
        self.names = [*kept, *edition.practicals, *self.added]
        for key, names, known in (
            ("before", edition.before, self.names),
            ("after", edition.after, self.names),
            ("replace", edition.replaced, kept),
        ):
            for name in names:
                if name not in known:
                    raise unknown(f"{FILE}, {key}", name, known)

    def file(self, name: str) -> Path:
        if name in self.edition.practicals:
            return self.own[name]
        return self.twin(self.own[name]) if name in self.own else self.folder / f"{name}.md"

    def twin(self, path: Path) -> Path:
        """`syllabus.en.md` for `syllabus.md`, if there is one."""
        twin = path.with_name(f"{_stem(path)}.{self.lang}{path.suffix}")
        return twin if twin.is_file() else path

    def name_at(self, path: Path) -> str | None:
        """The page that is made from this file, in any language."""
        wanted = path.resolve().with_name(_stem(path) + path.suffix)
        for name, own in self.own.items():
            if own.resolve().with_name(_stem(own) + own.suffix) == wanted:
                return name
        return None

    def title(self, name: str) -> str:
        path = self.file(name)
        text = text_of(path)
        if path.suffix.lower() == ".ipynb":
            cells = cells_of(path, text)
            text = "\n\n".join("".join(x["source"]) for x in cells if x["cell_type"] == "markdown")
        found = next(iter(outside_code(TITLE, text)), None)
        if not found and name in self.ours:
            found = TITLE.search(text_of(self.folder / f"{name}.md"))
        return self.numbered(name, found[1].strip() if found else _stem(path))

    def numbered(self, name: str, title: str) -> str:
        if number := self.classes.get(name):
            return _CLASS[self.lang].format(number) + _NUMBER.sub("", title)
        return title

    def problems(self, name: str) -> list[str]:
        return [problem.name for problem in self.edition.problems if problem.chapter == name]


def name_of(path: Path) -> str:
    """As a practical's: a page's address has no spaces or dots."""
    return re.sub(r"[^\w-]+", "-", _stem(path)).strip("-") or "page"


def is_practical(path: Path) -> bool:
    """For a file that course.toml does not list: whether it states inputs or results."""
    return bool(re.search(r'(?m)^[ "]*([\w, ]+= *)?(vodocalc\.)?(given|results)\(', text_of(path)))


def _stem(path: Path) -> str:
    return re.sub(r"\.(uk|en)$", "", path.stem)


def outside_code(pattern: re.Pattern[str], text: str) -> Iterable[re.Match[str]]:
    """A comment in fenced code or in front matter looks like a heading."""
    fenced = [range(*found.span()) for found in _FENCED.finditer(text) if _is_fence(found)]
    return [x for x in pattern.finditer(text) if not any(x.start() in span for span in fenced)]


def _is_fence(found: re.Match[str]) -> bool:
    return found[1] != "---" or found.start() == 0


def text_of(path: Path) -> str:
    try:
        return path.read_text(encoding="utf-8-sig")
    except UnicodeDecodeError:
        raise InputError(str(path), _("save this file in UTF-8")) from None
    except OSError:
        raise InputError(str(path), _("there is no file {path}", path=str(path))) from None


def cells_of(path: Path, text: str) -> list[dict[str, str]]:
    """The cells of an .ipynb, each with its source as one string."""
    try:
        return [
            cell | {"cell_type": cell["cell_type"], "source": "".join(cell["source"])}
            for cell in json.loads(text)["cells"]
        ]
    except (ValueError, LookupError, TypeError):
        raise InputError(str(path), _("this is not a Jupyter notebook, or it is damaged")) from None
