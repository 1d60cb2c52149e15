"""An assignment's practicals: each notebook as it was issued, and what has become of it since.

No code is run here but a text that the manifest's checksums know, and the instructor's original.
"""

import hashlib
from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from vodocalc.language import Text, _
from vodocalc.solving import Solution, registry
from vodocalc.solving.practical import loading
from vodocalc.solving.practical.loading import Practical
from vodocalc.solving.practical.source import Notebook
from vodocalc.working import InputError, Quantity

Record = Mapping[str, str]
FOLDER = "key/practicals"
_CHANGED = _(
    "{title}: the notebook's calculation has changed since the tasks were issued. Work is marked "
    "by the issued one and, where it can solve the task, by the present one. The better mark "
    "counts."
)
_NOT_USED = _(
    "{title}: work is marked by the calculation as issued, since the present notebook cannot be "
    "used ({why})."
)


def record(issued: Practical, original: str) -> Record:
    """The original is where the notebook was last opened from, if that is a file.

    Its path is absolute: a relative one could lead to a student's file of the same name.
    """
    notebook, latest = issued.notebook, registry.added(issued.name)
    if isinstance(latest, Practical) and Path(latest.notebook.file).is_file():
        original = str(Path(latest.notebook.file).resolve())
    suffix = Path(notebook.file).suffix.lower()
    return {"suffix": suffix, "original": original, **_checksums(notebook)}


def _checksums(notebook: Notebook) -> Record:
    """Either will do. That of the calculation may differ in another version of Python."""
    parts = {"text": notebook.text, "calculation": notebook.calculation}
    return {key: hashlib.sha256(text.encode()).hexdigest() for key, text in parts.items()}


def copies(records: Mapping[str, Record]) -> dict[str, bytes]:
    """Each notebook as it was issued, by its path in the assignment."""
    return {f"{FOLDER}/{x}{records[x]['suffix']}": _issued(x).text.encode() for x in records}


def unknown_copies(folder: Path) -> list[str]:
    """The copies whose calculation is not that of a registered practical. None of them is run."""
    unknown = []
    for path in sorted(folder.glob(f"{FOLDER}/*")):
        with suppress(InputError):
            copy = Notebook(str(path), loading.text_of(path))
            known = registry.added(copy.name)
            if isinstance(known, Practical) and known.notebook.calculation == copy.calculation:
                continue
        unknown.append(path.name)
    return unknown


def as_issued(folder: Path, name: str, kept: Record) -> Practical:
    """From its copy, which an archive may have renamed, or else from an unchanged original."""
    if kept["suffix"] not in registry.NOTEBOOK_SUFFIXES or name in registry.book_names():
        raise ValueError
    copy = folder / FOLDER / f"{name}{kept['suffix']}"
    for path in (copy, *folder.glob(f"{FOLDER}/*"), None):
        with suppress(InputError):
            text = loading.text_of(path) if path else _present(name, kept).text
            notebook = Notebook(str(copy), text)
            if notebook.name == name and kept.items() & _checksums(notebook).items():
                break
    else:
        cause = _(
            "the notebook as it was issued is lost or changed, and work cannot be marked without "
            "it. Put it back from a copy of this folder"
        )
        raise InputError(str(copy), cause)
    return loading.from_text(notebook.file, notebook.text)


def _present(name: str, kept: Record) -> Notebook:
    """The original or, where there is no such file, the site's notebook. It is not run."""
    path, latest = Path(kept["original"]), registry.added(name)
    if isinstance(latest, Practical) and not (path.is_absolute() and path.is_file()):
        return latest.notebook
    if not path.is_absolute():
        raise InputError(name, _("there is no such notebook, or it cannot be read"))
    return Notebook(str(path), loading.text_of(path))


def changed(
    records: Mapping[str, Record], returned: Iterable[Path] = ()
) -> tuple[dict[str, Practical], list[Text]]:
    """The present practicals whose calculation is not the issued one, and what to say of them."""
    found, said, foreign = {}, [], [path.resolve() for path in returned]
    for name, kept in records.items():
        title = registry.find(name).title
        try:
            notebook = _present(name, kept)
            if notebook.calculation == _issued(name).calculation:
                continue
            path = Path(notebook.file)
            if path.is_absolute() and any(map(path.resolve().is_relative_to, foreign)):
                cause = _("it has changed, but lies among the returned work, so it is not run")
                raise InputError(notebook.file, cause)
            found[name] = loading.from_text(notebook.file, notebook.text)
            said.append(_CHANGED.filled({"title": title}))
        except InputError as error:
            said.append(_NOT_USED.filled({"title": title, "why": error}))
    return found, said


def solved_anew(present: Practical, issued: Solution) -> Solution | None:
    """The same task by the present calculation, asking for no result that the task did not.

    None if that cannot be done. Names both lost and gained may be renamed ones, so that is so too.
    """
    old, inputs = issued.problem, present.inputs_by_name
    asked = tuple(name for name in old.results if name in present.results)
    for was, now in ({*old.inputs_by_name}, {*inputs}), ({*old.results}, {*present.results}):
        if was - now and now - was:
            return None
    data = {
        x.name: Quantity("", issued.inputs[x.name], x.unit) for x in old.inputs if x.name in inputs
    }
    with suppress(InputError):
        solution = present.solve(data, checked=False)
        if solution.status != "infeasible":
            return replace(solution, problem=replace(present, results=asked))
    return None


def _issued(name: str) -> Notebook:
    practical = registry.find(name)
    assert isinstance(practical, Practical)
    return practical.notebook
