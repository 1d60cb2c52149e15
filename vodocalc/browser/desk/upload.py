"""What the instructor's page sends with a request: its fields, and the files that were chosen."""

import itertools
import re
import unicodedata
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from vodocalc.browser.desk.words import REPLY
from vodocalc.course import files, manifest, practicals
from vodocalc.course.files import Progress
from vodocalc.course.grade import inbox
from vodocalc.course.grade.inbox import File
from vodocalc.course.manifest import Manifest, Task
from vodocalc.language import Text, verbatim
from vodocalc.working import InputError

Reply = dict[str, Any]

_SYSTEM_FILE = re.compile(r"__MACOSX|\._.*|\.DS_Store|Thumbs\.db|desktop\.ini", re.I)
# In a folder, such a file tells that the gradebook is open. In an archive it would do so for ever.
_LOCK = re.compile(r"~\$.*|\.~lock\..*")


class FieldError(InputError):
    """An error in a part of the page, named by its title. `details` join the reply."""

    def __init__(self, title: Text, cause: Text, **details: Any) -> None:
        super().__init__(str(title), cause)
        self.details = details


@dataclass
class Upload:
    # Its "files" give the role and the path of each of the `contents`.
    fields: dict[str, Any]
    contents: Sequence[bytes]
    # Where the assignment is unpacked, laid out as the command keeps it.
    folder: Path
    progress: Progress

    def chosen(self, role: str) -> list[File]:
        found = []
        for about, content in zip(self.fields["files"], self.contents, strict=True):
            if about["role"] == role:
                parts = _safe(re.split(r"[/\\]", about["path"]))
                found.append(File(name="/".join(parts), content=content, parts=parts))
        return found

    def save(self, role: str) -> list[Path]:
        """Puts the files in the working folder; gives the files and folders that were chosen."""
        tops = []
        for file in self.chosen(role):
            first = Path(*file.parts)
            copies = (first.with_stem(f"{first.stem} ({n})") for n in itertools.count(2))
            path = next(x for x in itertools.chain([first], copies) if not x.exists())
            files.write_all(path.parent, {path.name: file.content})
            tops.append(Path(path.parts[0]))
        return list(dict.fromkeys(tops))

    def tasks(self) -> Sequence[Task]:
        """Unpacks the chosen assignment, if there is one, and gives its tasks."""
        return self.unpack()[0].students if self.chosen("assignment") else []

    def unpack(self) -> tuple[Manifest, list[Text]]:
        """The assignment from a ZIP, a folder or a lone manifest, however deep it lies there."""
        found = self.chosen("assignment")
        name = found[0].parts[0]
        if len(found) == len(found[0].parts) == 1:
            found = _members(found[0])
        found = [file for file in found if not any(map(_SYSTEM_FILE.fullmatch, file.parts))]
        root = _root(name, found)
        inside = [file for file in found if file.parts[: len(root)] == root]
        for file in inside:
            if (path := self.folder.joinpath(*file.parts[len(root) :])).exists():
                raise InputError(name, REPLY("packed_twice", file=file.name))
            files.write_all(path.parent, {path.name: file.content})
        files.finish_interrupted(self.folder)
        if not self.fields.get("is_own"):
            _ask_before_running(name, self.folder)
        assignment = manifest.read(self.folder)
        _restore_names(self.folder, assignment)
        beside = REPLY("files_outside", folder="/".join(root), n=str(len(found) - len(inside)))
        return assignment, [beside] if len(found) > len(inside) else []


def _ask_before_running(name: str, folder: Path) -> None:
    """Anyone can pack a ZIP, so code that is not the site's waits for the instructor's word."""
    if unknown := practicals.unknown_copies(folder):
        cause = REPLY("unknown_notebooks", names=unknown)
        raise FieldError(verbatim("{name}", name=name), cause, needs_consent=True)


def _safe(parts: Iterable[str]) -> tuple[str, ...]:
    """A path that cannot lead out of the folder that it is joined to."""
    return tuple(re.sub("[:\0]", "_", part) for part in parts if part.strip(". ")) or ("_",)


def _members(file: File) -> list[File]:
    if file.name.lower().endswith(".json"):
        return [file._replace(parts=(manifest.FILE,))]
    members = inbox.contents(file.name, bytes(file.content))
    if members is None:
        raise InputError(file.name, REPLY["not_a_zip"])
    named = (each._replace(parts=_safe(each.parts)) for each in members)
    return [each for each in named if not _LOCK.fullmatch(each.parts[-1])]


def _root(name: str, found: list[File]) -> tuple[str, ...]:
    roots = {file.parts[:-1] for file in found if file.parts[-1] == manifest.FILE}
    if not roots:
        raise InputError(name, REPLY("no_manifest", file=manifest.FILE))
    first = min(roots, key=len)
    if any(root[: len(first)] != first for root in roots):
        folders = sorted("/".join(root) for root in roots)[:5]
        raise InputError(name, REPLY("several_assignments", folders=folders))
    return first


def _restore_names(folder: Path, assignment: Manifest) -> None:
    """Windows packs names in CP866, which has no і or ґ, and macOS takes й and ї apart."""
    stems = {
        task._replace(name=name).stem
        for task in assignment.students
        for name in (task.name, *task.former_names)
    }
    patterns = {
        stem: "".join(re.escape(x) if x.encode("cp866", "ignore") else "." for x in stem)
        for stem in sorted(stems)
    }
    for own in ("students", "key/solutions", "grades*/feedback"):
        for path in [x for x in folder.glob(f"{own}/*") if x.stem not in stems]:
            packed = unicodedata.normalize("NFC", path.stem)
            for stem, pattern in patterns.items():
                if re.fullmatch(pattern, packed) and not path.with_stem(stem).exists():
                    path.rename(path.with_stem(stem))
                    break
