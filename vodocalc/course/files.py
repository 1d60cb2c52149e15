"""Writes a user's file or folder whole or not at all."""

import errno
import os
import shutil
import sys
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path

from vodocalc.course import terminal
from vodocalc.language import Text, _
from vodocalc.working import InputError

# Is told how many files are done, and of how many.
Progress = Callable[[int, int], None]
UNFINISHED = "vodocalc-unfinished"
# Where a file is kept that somebody edited between a killed run and the one that finished it.
SET_ASIDE = "replaced/interrupted"


@contextmanager
def os_errors_explained(path: Path) -> Iterator[None]:
    """Makes the system's refusal an InputError about `path`, or about a failed move's target."""
    try:
        yield
    except OSError as error:
        raise InputError(str(error.filename2 or path), explain(error)) from None


def check_free(path: Path, force: bool) -> None:
    """Refuse before any long work if `path` cannot or must not be written."""
    with os_errors_explained(path):
        if path.is_dir():
            raise IsADirectoryError
        if not force and path.exists():
            raise InputError(
                str(path), _("already exists. Choose another name, or add --force to replace it")
            )
        if not path.parent.is_dir():
            raise InputError(str(path), _("there is no such folder"))


def is_occupied(folder: Path) -> bool:
    """Whether a file, or a folder with something in it, stands where a new folder should go."""
    inside = folder.iterdir() if folder.is_dir() else ()
    return folder.is_file() or any(path.name != UNFINISHED for path in inside)


def write_whole(path: Path, content: bytes, force: bool = False) -> None:
    check_free(path, force)
    draft = path.with_name(f"{UNFINISHED}-{os.getpid()}")
    with os_errors_explained(path):
        try:
            draft.write_bytes(content)
            _flush(draft)
            draft.replace(path)
        finally:
            draft.unlink(missing_ok=True)


@contextmanager
def staged(folder: Path, last: str = "", first: str = "") -> Iterator[Path]:
    """A scratch folder whose files reach `folder` only if the whole block succeeds.

    A new folder appears at once. In an existing one each file is replaced whole, `first` before
    the others and `last` after them. If the process is killed among these moves, the next one
    here makes the rest. Only one process at a time can be in the block.
    """
    target = folder.resolve()
    with os_errors_explained(folder), _locked_scratch(target, first) as scratch:
        draft = scratch / "new"
        draft.mkdir()
        yield draft
        names = _names_in(draft)
        for name in names:
            _flush(draft / name)
        if target.exists():
            names.sort(key=lambda name: (name != Path(first), name == Path(last), name))
            _merge(names, draft, target, scratch / "old")
        else:
            draft.rename(target)


def finish_interrupted(folder: Path, first: str = "") -> None:
    """Finish or discard what a killed run left in `folder`, before anything there is read."""
    if (folder / UNFINISHED).is_dir():
        with staged(folder, first=first):
            pass


@contextmanager
def _locked_scratch(target: Path, first: str) -> Iterator[Path]:
    """A killed process cannot tidy up, so it works in plain sight, where the next one looks."""

    def clear() -> None:
        for part in ("old", "new"):  # In this order: "old" says that "new" is to be moved in.
            shutil.rmtree(scratch / part, ignore_errors=True)

    beside = target.parent / f"{target.name}.{UNFINISHED}"
    scratch = target / UNFINISHED if target.is_dir() else beside
    scratch.mkdir(parents=True, exist_ok=True)
    with (scratch / "lock").open("ab") as lock:
        if not _acquire(lock.fileno()):
            raise InputError(str(target), _("another vodocalc is writing here. Wait until it ends"))
        if (scratch / "old").is_dir() and not (scratch / "new" / first).is_file():
            _move_the_rest(scratch / "new", target)
        try:
            clear()
            if scratch != beside:
                shutil.rmtree(beside, ignore_errors=True)
            (scratch / ".gitignore").write_bytes(b"*\n")
            yield scratch
        finally:
            clear()
            lock.close()
            shutil.rmtree(scratch, ignore_errors=True)


def _names_in(folder: Path) -> list[Path]:
    return [path.relative_to(folder) for path in folder.rglob("*") if path.is_file()]


def _move_the_rest(draft: Path, target: Path) -> None:
    for name in _names_in(draft):
        there = target / name
        if there.is_file() and there.stat().st_mtime > (draft / name).stat().st_mtime:
            write_all(target / SET_ASIDE, {str(name): there.read_bytes()})
        there.parent.mkdir(parents=True, exist_ok=True)
        (draft / name).replace(there)


def _acquire(descriptor: int) -> bool:
    """The system frees this lock when its process ends, however it ends."""
    try:
        if sys.platform == "win32":
            import msvcrt

            msvcrt.locking(descriptor, msvcrt.LK_NBLCK, 1)
        else:
            import fcntl

            fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except (BlockingIOError, PermissionError):
        return False
    except (ImportError, OSError):  # A browser and some network drives have no locks.
        pass
    return True


def _flush(path: Path) -> None:
    """Without this, a power cut can leave an empty file in place of the old one."""
    with path.open("r+b") as file:
        try:
            os.fsync(file.fileno())
        except OSError as error:
            if error.errno not in (errno.EINVAL, errno.ENOSYS, errno.ENOTSUP):
                raise


def _merge(names: list[Path], draft: Path, target: Path, spare: Path) -> None:
    """Move the files in, and take them all back if one fails."""
    spare.mkdir()
    try:
        for name in names:
            if (target / name).exists():
                (spare / name).parent.mkdir(parents=True, exist_ok=True)
                shutil.copy2(target / name, spare / name)
            (target / name).parent.mkdir(parents=True, exist_ok=True)
            (draft / name).replace(target / name)
    except BaseException:
        for name in reversed(names):
            if (draft / name).exists():
                continue
            if (spare / name).exists():
                (spare / name).replace(target / name)
            else:
                (target / name).unlink()
        raise


def write_all(draft: Path, contents: Mapping[str, bytes]) -> None:
    for name, content in contents.items():
        (draft / name).parent.mkdir(parents=True, exist_ok=True)
        (draft / name).write_bytes(content)


def explain(error: OSError) -> Text:
    """The system's refusal in plain words."""
    if isinstance(error, PermissionError):
        return _("access is denied. If the file is open in Word or Excel, close it and try again")
    if isinstance(error, FileNotFoundError):
        return _("there is no such file or folder")
    if isinstance(error, IsADirectoryError):
        return _("this is a folder; give a file name")
    if error.errno == errno.ENOSPC:
        return _("the disk is full")
    return _("the system refused: {reason}", reason=error.strerror or str(error))


def needs_package(error: ModuleNotFoundError) -> Text:
    name = str(error.name).partition(".")[0]
    return _(
        "this format needs the package {name}: {command}",
        name=name,
        command=terminal.pip_install(name),
    )
