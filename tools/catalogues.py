"""Brings the Ukrainian catalogues in line with the messages in the source."""

from pathlib import Path

from babel.messages.catalog import Catalog
from babel.messages.extract import extract_from_file
from babel.messages.pofile import read_po, write_po

from vodocalc.language import CATALOGUES, LOCALE

PACKAGE = LOCALE.parent
HEADER = b'msgid ""\nmsgstr "Content-Type: text/plain; charset=utf-8\\nLanguage: uk\\n"\n\n'
# The catalogue of each folder. A message that several use is kept in the first of theirs.
_FOLDERS = {
    **dict.fromkeys(("working", "hydraulics"), "working"),
    **dict.fromkeys(("solving", "book.py"), "solving"),
    **dict.fromkeys(("course", "workbook", "browser", "cli"), "tools"),
}


def path_of(catalogue: str) -> Path:
    return LOCALE / "uk" / f"{catalogue}.po"


def messages() -> dict[str, list[str]]:
    """What each catalogue must hold, in alphabetical order."""
    homes: dict[str, str] = {}
    for folder, catalogue in _FOLDERS.items():
        for module in [*PACKAGE.glob(f"{folder}/**/*.py"), *PACKAGE.glob(folder)]:
            if module.is_file():
                for _line, message, *_rest in extract_from_file("python", module, {"_": None}):
                    homes.setdefault(str(message), catalogue)
    return {name: sorted(each for each in homes if homes[each] == name) for name in CATALOGUES}


def translated(catalogue: str) -> dict[str, str]:
    with path_of(catalogue).open("rb") as file:
        return {str(entry.id): str(entry.string) for entry in read_po(file) if entry.id}


def update(known: dict[str, str]) -> list[str]:
    """Rewrite the catalogues, and return the messages that still lack a translation."""
    wanted = messages()
    for name, own in wanted.items():
        catalogue = Catalog(locale="uk")
        for message in own:
            catalogue.add(message, known.get(message, "")).flags.clear()
        with path_of(name).open("wb") as file:
            file.write(HEADER)  # Babel's own header holds a date, which would change on every run.
            write_po(file, catalogue, width=100, omit_header=True)
    return [message for own in wanted.values() for message in own if not known.get(message)]


if __name__ == "__main__":
    present = {message: uk for name in CATALOGUES for message, uk in translated(name).items()}
    for untranslated in update(present):
        print(f"translate {untranslated!r}")
