"""Opens the workbooks and the chapters in JupyterLab. Any other option goes to JupyterLab."""

import argparse
import json
import os
import sys
from pathlib import Path

from tools import shelf
from vodocalc.course import edition, files
from vodocalc.language import LANGUAGES, current_language, set_language
from vodocalc.working.errors import InputError

_LOCALES = {"uk": "uk_UA", "en": "en"}
_STARTING = {
    "uk": "Ваші блокноти: {folder}\nJupyterLab відкриється в браузері. Не закривайте це вікно, "
    "поки працюєте; щоб завершити, збережіть блокноти й натисніть тут Ctrl+C.",
    "en": "Your notebooks: {folder}\nJupyterLab will open in the browser. Keep this window open "
    "while you work; to finish, save your notebooks and press Ctrl+C here.",
}
_STOPPED = {
    "uk": "Зупинено. Наступний запуск продовжить із цього місця.",
    "en": "Stopped. The next start will go on from here.",
}


def parse(arguments: list[str]) -> tuple[argparse.Namespace, list[str]]:
    parser = argparse.ArgumentParser("manage.py lab", description=__doc__, allow_abbrev=False)
    add = parser.add_argument
    add("--lang", choices=LANGUAGES, help="default: VODOCALC_LANG, then the system's language")
    add("--folder", type=Path, help="where notebooks are kept")
    add("--course", type=Path, help="the folder of your own edition, or its course.toml")
    add("--no-start", action="store_true", help="write the notebooks, for another editor")
    return parser.parse_known_args(arguments)


def configure(home: Path, lang: str) -> None:
    """JupyterLab's settings and open tabs stay in `home`, apart from those of other projects."""
    defaults = {
        "translation-extension/plugin": {"locale": _LOCALES[lang]},
        "apputils-extension/notification": {"fetchNews": "false", "checkForUpdates": False},
        # A practical in a .md file would otherwise open as text, which cannot be run.
        "docmanager-extension/plugin": {"defaultViewers": {"markdown": "Jupytext Notebook"}},
    }
    for plugin, settings in defaults.items():
        path = home / "settings" / "@jupyterlab" / f"{plugin}.jupyterlab-settings"
        if not path.exists():
            path.parent.mkdir(parents=True, exist_ok=True)
            files.write_whole(path, json.dumps(settings).encode())
    os.environ.update(
        JUPYTERLAB_SETTINGS_DIR=str(home / "settings"),
        JUPYTERLAB_WORKSPACES_DIR=str(home / "workspaces"),
        # The reader may have another kernel called python3, which lacks the package.
        JUPYTER_PREFER_ENV_PATH="1",
        VODOCALC_LANG=lang,
    )


def start(folder: Path, extra: list[str]) -> None:
    from jupyterlab.labapp import LabApp

    options = [
        f"--ServerApp.root_dir={folder}",
        "--ServerApp.answer_yes=True",  # One Ctrl+C is enough.
        "--ServerApp.log_level=ERROR",
        "--LabApp.log_level=ERROR",
        "--MappingKernelManager.transport_encryption=auto",
    ]
    if not any(Path(os.environ["JUPYTERLAB_WORKSPACES_DIR"]).glob("*")):
        options.append(f"--LabApp.default_url=/lab/tree/{shelf.START}")
    LabApp.launch_instance([*options, *extra])  # type: ignore[no-untyped-call]


def main(arguments: list[str]) -> None:
    options, extra = parse(arguments)
    lang, course = options.lang or current_language(), options.course or shelf.ROOT
    set_language(lang)
    folder = shelf.ROOT / "notebooks"
    if options.course and course.is_dir():  # Its notebooks must not replace the book's.
        folder /= course.resolve().name
    try:
        if lang not in (languages := edition.languages(course)):
            set_language(lang := languages[0])
        folder = (options.folder or folder).resolve() / lang
        shelf.fill(folder, edition.load(course), lang)
        if options.no_start:
            return
        configure(folder / ".jupyter", lang)
    except InputError as error:
        raise SystemExit(f"vodocalc: {error}") from None
    except OSError as error:
        raise SystemExit(f"vodocalc: {InputError(str(folder), files.explain(error))}") from None
    except KeyboardInterrupt:
        raise SystemExit(_STOPPED[lang]) from None
    print(_STARTING[lang].format(folder=folder), flush=True)
    start(folder, extra)


if __name__ == "__main__":
    main(sys.argv[1:])
