"""The files in the folders and ZIP archives that were handed in. Nothing is ever extracted."""

import io
import re
import struct
import zipfile
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from functools import partial
from math import prod
from pathlib import Path
from typing import IO, NamedTuple

from vodocalc.course import files
from vodocalc.course.tables.limits import LARGEST_FILE_MB, MEGABYTE, MOST_ITEMS, Allowance
from vodocalc.course.tables.markup import BOUNDED_METHODS
from vodocalc.language import Text, _
from vodocalc.working import InputError

# An archive shares the last three limits with those inside it.
LARGEST_ARCHIVE_MB, LARGEST_UNPACKED_MB, MOST_FILES, DEEPEST = 200, 500, 5000, 3
# A sheet unpacks to about 5 times the bytes that it takes in an archive. Files that expand more
# share one allowance, so they can neither make a small archive slow nor crowd out the others.
MOST_EXPANSION, MOST_EXPANDED_ITEMS = 30, 2 * MOST_ITEMS

_ZIP, _ZIP_END, _ZIP64_END = b"PK\x03\x04", b"PK\x05\x06", b"PK\x06\x06"
# What makes a ZIP a document of Microsoft Office, LibreOffice or Apple's.
_DOCUMENT_PARTS = {"[Content_Types].xml", "mimetype", "content.xml", "Index/Document.iwa"}
_LITTER = re.compile(r"~\$.*|\.(?!\.$).*|__MACOSX|Thumbs\.db|desktop\.ini", re.I | re.S)
_ENCRYPTED, _UTF8, _UNICODE_NAME = 0x1, 0x800, 0x7075
_DAMAGED = _("the file is damaged or was not downloaded whole")
_REFUSED = _("the archive is refused: {why}. If you trust it, unpack it and give the folder")
_PASSWORD = _("the archive has a password. Unpack it and give the folder")
_UNUSUAL = _("the archive is compressed in an unusual way. Unpack it and give the folder")
_TOO_MANY = _("it holds more than {n} files and folders", n=MOST_FILES)


class File(NamedTuple):
    # As shown to the instructor; an archive stands in it as a folder would.
    name: str
    # Cut short just past the size that a sheet may have.
    content: bytes = b""
    fault: Text | None = None
    # The path within the archive, or within what was chosen on the page. `walk` gives none.
    parts: tuple[str, ...] = ()


def walk(paths: Iterable[Path], progress: files.Progress) -> Iterator[File]:
    """One file at a time. An archive in `paths` that passes a limit stops the run at once.

    One that was found inside something else is a student's, and is only a file with a `fault`.
    """
    paths = list(paths)
    for path in paths:
        try:
            with _unzipping(str(path)), path.open("rb") as stream:
                _given_archive(stream)
        except InputError as error:
            if error.cause is not _DAMAGED:
                raise
    found = _on_disk(paths)
    done, total = 0, len(found)

    def visit(
        name: str, opened: Callable[[], IO[bytes]], limits: _Limits, shrinkings: list[float]
    ) -> Iterator[File]:
        """`shrinkings` has, for each archive around the file, its packed size over its own."""
        nonlocal done, total
        content = b""
        try:
            with opened() as stream:
                content = stream.read(LARGEST_FILE_MB * MEGABYTE + 1)
                stream.seek(0)
                archive = _listed(stream)
                if archive and not _is_document(archive):
                    limits.admit(archive, len(shrinkings) + 1)
                    total += len(members := _members(archive))
                    if not members:
                        yield File(name, fault=_("the archive is empty"))
                    for member, parts in members:
                        inner = [*shrinkings, member.compress_size / max(1, member.file_size)]
                        unpack = partial(_unpacked, archive, member)
                        yield from visit("/".join([name, *parts]), unpack, limits, inner)
                else:
                    unpacked = len(content) + (_unpacked_size(archive) if archive else 0)
                    if shrinkings and unpacked > MOST_EXPANSION * len(content) * prod(shrinkings):
                        limits.admit_expanded(len(content))
                    yield File(name, content)
        except OSError as error:
            yield File(name, fault=files.explain(error))
        except InputError as error:
            yield File(name, content, error.cause)
        done += 1
        progress(done, total)

    for path in found:
        yield from visit(str(path), partial(_opened, path), _Limits(), [])


def contents(name: str, content: bytes) -> list[File] | None:
    """Every file of one archive, whole and as it is. None if `content` is no archive."""
    with _unzipping(name):
        if not (archive := _given_archive(io.BytesIO(content))):
            return None
        found = []
        for member in archive.infolist():
            if (parts := tuple(re.split(r"[/\\]", _name(member))))[-1]:
                with archive.open(member) as stream:
                    unpacked = stream.read(member.file_size + 1)
                found.append(File("/".join(parts), unpacked, parts=parts))
        return found


def _given_archive(stream: IO[bytes]) -> zipfile.ZipFile | None:
    if not (archive := _listed(stream)) or _is_document(archive):
        return None
    _Limits().admit(archive, 1)
    return archive


def _on_disk(paths: list[Path]) -> list[Path]:
    found: dict[Path, Path] = {}
    for path in paths:
        if path.is_dir():
            for each in sorted(path.rglob("*")):
                if each.is_file() and not _is_litter(each.relative_to(path).parts):
                    found.setdefault(each.resolve(), each)
        elif not _is_litter([path.resolve().name]):
            found.setdefault(path.resolve(), path)
    return list(found.values())


def _opened(path: Path) -> IO[bytes]:
    return path.open("rb")


def _members(archive: zipfile.ZipFile) -> list[tuple[zipfile.ZipInfo, list[str]]]:
    """The files in an archive that are no litter, each with the parts of its path."""
    named = ((member, re.split(r"[/\\]", _name(member))) for member in archive.infolist())
    return [
        (member, parts)
        for member, steps in named
        if steps[-1] and not _is_litter(parts := [x for x in steps if x not in ("", ".")])
    ]


def _is_litter(parts: Iterable[str]) -> bool:
    """Office and the system leave their own hidden files beside the real ones."""
    return any(_LITTER.fullmatch(part) for part in parts)


@contextmanager
def _unzipping(name: str = "") -> Iterator[None]:
    """Any failure in the block becomes an `InputError` about the file `name`."""
    try:
        yield
    except InputError as error:
        raise InputError(name, error.cause) from None
    except Exception:  # zipfile has no one error for a damaged archive.
        raise InputError(name, _DAMAGED) from None


class _Limits:
    """What the limits still allow one archive and those inside it."""

    def __init__(self) -> None:
        self.files, self.bytes = MOST_FILES, LARGEST_UNPACKED_MB * MEGABYTE
        self.expanded_items = MOST_EXPANDED_ITEMS

    def admit_expanded(self, file_size: int) -> None:
        self.expanded_items -= Allowance(file_size).whole
        if self.expanded_items < 0:
            raise _refusal(_("it unpacks to more than {n} times its size", n=MOST_EXPANSION))

    def admit(self, archive: zipfile.ZipFile, depth: int) -> None:
        """Judges an archive by its table of contents alone."""
        members = archive.infolist()
        unpacked = _unpacked_size(archive)
        if depth > DEEPEST:
            raise _refusal(_("archives are nested more than {n} deep", n=DEEPEST))
        if len(members) > self.files:
            raise _refusal(_TOO_MANY)
        if unpacked > self.bytes:
            raise _refusal(_("it unpacks to more than {n} MB", n=LARGEST_UNPACKED_MB))
        if any(member.flag_bits & _ENCRYPTED for member in members):
            raise InputError("", _PASSWORD)
        if any(member.compress_type not in BOUNDED_METHODS for member in members):
            raise InputError("", _UNUSUAL)
        self.files, self.bytes = self.files - len(members), self.bytes - unpacked


def _listed(stream: IO[bytes]) -> zipfile.ZipFile | None:
    """An archive or a zipped document. None for any other file."""
    if stream.read(4) not in (_ZIP, _ZIP_END):
        return None
    size = stream.seek(0, io.SEEK_END)
    if size > LARGEST_ARCHIVE_MB * MEGABYTE:
        raise _refusal(_("it is larger than {n} MB", n=LARGEST_ARCHIVE_MB))
    with _unzipping():
        # Merely listing a million files would take a gigabyte.
        stream.seek(max(0, size - 2**17))
        tail = stream.read()
        end = tail.rindex(_ZIP_END)
        count, listing = struct.unpack_from("<10xHI", tail, end)
        # ZIP64 has the true figures in a record of its own, before a pointer to it.
        if tail[:end][-76:].startswith(_ZIP64_END):
            count, listing = struct.unpack_from("<32xQQ", tail, end - 76)
        if count > MOST_FILES or listing > MOST_FILES * 2000:
            raise _refusal(_TOO_MANY)
        archive = zipfile.ZipFile(stream)
    # In an archive that was cut short, zipfile finds the contents of a document stored there.
    if min((member.header_offset for member in archive.infolist()), default=0):
        raise InputError("", _DAMAGED)
    # Members that overlap, or overstate their packed size, would hide how far they expand.
    if sum(member.compress_size for member in archive.infolist()) > size:
        raise InputError("", _DAMAGED)
    return archive


def _is_document(archive: zipfile.ZipFile) -> bool:
    return not _DOCUMENT_PARTS.isdisjoint(archive.namelist())


def _unpacked_size(archive: zipfile.ZipFile) -> int:
    return sum(member.file_size for member in archive.infolist())


def _refusal(why: Text) -> InputError:
    return InputError("", Text(_REFUSED.message, {"why": why}))


def _unpacked(archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> IO[bytes]:
    with _unzipping(), archive.open(member) as stream:
        largest = LARGEST_ARCHIVE_MB if stream.read(4) == _ZIP else LARGEST_FILE_MB
        if member.file_size > LARGEST_ARCHIVE_MB * MEGABYTE:
            raise InputError("", _("the file is larger than {n} MB", n=LARGEST_ARCHIVE_MB))
        stream.seek(0)
        # Asking for no more than the stated size bounds the memory if that size is a lie.
        return io.BytesIO(stream.read(min(member.file_size, largest * MEGABYTE) + 1))


def _name(member: zipfile.ZipInfo) -> str:
    """Only some archivers say how a name is encoded. macOS uses UTF-8, and Windows CP866."""
    if member.flag_bits & _UTF8:
        return member.orig_filename
    extra = member.extra
    while len(extra) >= 4:
        kind, size = struct.unpack_from("<HH", extra)
        if kind == _UNICODE_NAME and size > 5:  # After a version and a checksum.
            return extra[9 : 4 + size].decode("utf-8", "replace")
        extra = extra[4 + size :]
    raw = member.orig_filename.encode("cp437")
    try:
        return raw.decode("utf-8")
    except UnicodeDecodeError:
        readings = (raw.decode(page, "replace") for page in ("cp866", "cp1251"))
        return max(readings, key=lambda name: len(re.findall("[А-яІіЇїЄєҐґ]", name)))
