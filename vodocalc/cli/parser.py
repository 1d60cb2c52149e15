"""Reads the command line, with help and errors in the user's language."""

import argparse
import importlib
import re
from typing import Any, NoReturn

from vodocalc import __version__
from vodocalc.cli.grammar import COMMANDS, COMMON
from vodocalc.course import terminal
from vodocalc.language import LANGUAGES, _, chosen_language, current_language, set_language
from vodocalc.working import InputError, printable, quoted, unknown


class _Formatter(argparse.HelpFormatter):
    def add_usage(self, usage: Any, actions: Any, groups: Any, prefix: Any = None) -> None:
        super().add_usage(usage, actions, groups, str(_("Usage:")) + " ")


class _Parser(argparse.ArgumentParser):
    """argparse words its own help and errors in English, so this class rewords them."""

    def _check_value(self, action: argparse.Action, value: Any) -> None:
        if action.choices and value not in action.choices:
            raise unknown(action.option_strings[0], value, action.choices)

    def error(self, message: str) -> NoReturn:
        if found := re.match(r"argument (\S+): expected", message):
            raise InputError(found[1], _("needs a value"))
        if found := re.match(r"the following arguments are required: (.+)", message):
            raise InputError(found[1], _("not given. See {program} --help", program=self.prog))
        if found := re.match(r"unrecognized arguments: (\S+)", message):
            if found[1].startswith("--"):
                flags = [flag for flag in self._option_string_actions if flag.startswith("--")]
                raise unknown(self.prog, found[1], flags)
            word = quoted(found[1])
            cause = _("unexpected {word}. See {program} --help", word=word, program=self.prog)
            raise InputError(self.prog, cause)
        if found := re.match(r"argument (\S+): ignored explicit", message):
            raise InputError(found[1], _("takes no value"))
        raise InputError(self.prog, _("cannot read the command: {cause}", cause=printable(message)))


def requested_language(words: list[str]) -> str | None:
    """`--lang`, read ahead of the rest so that help and errors obey it too."""
    found = re.findall(rf"(?:^| )--lang[ =]({'|'.join(LANGUAGES)})(?= |$)", " ".join(words))
    return found[-1] if found else None


def run(words: list[str]) -> int:
    # `--lang` may also stand before the command.
    leading = 2 if words[:1] == ["--lang"] else 1 if words and words[0].startswith("--lang=") else 0
    words = words[leading:] + words[:leading]
    if words[:1] == ["--version"]:
        print(f"vodocalc {__version__}")
        return 0
    if len(words) == leading or words[0] in ("-h", "--help"):
        print(_overview())
        return 0
    if words[0] not in COMMANDS:
        raise unknown("command", words[0], COMMANDS)
    module = importlib.import_module(f"vodocalc.cli.{COMMANDS[words[0]][0]}")
    options = _parse(words[0], words[1:])
    options.edition = None
    if getattr(options, "course", None):
        from vodocalc.course import edition

        options.edition = edition.load(options.course)
        if not chosen_language() and current_language() not in options.edition.languages:
            set_language(options.edition.languages[0])
    return getattr(module, f"run_{words[0]}")(options) or 0


def _parse(command: str, words: list[str]) -> argparse.Namespace:
    _module, summary, options = COMMANDS[command]
    parser = _Parser(
        f"{terminal.vodocalc()} {command}",
        description=str(summary),
        add_help=False,
        allow_abbrev=False,
        formatter_class=_Formatter,
    )
    group = parser.add_argument_group(str(_("Arguments")))
    for option in (*COMMON, *options):
        help = str(option.help).replace("%", "%%")
        action = group.add_argument(*option.name.split(), help=help, **option.settings)
        # With nargs="*" instead, argparse would not accept sheets that follow an option.
        action.required &= "default" not in option.settings
    return parser.parse_args(words)


def _overview() -> str:
    program = terminal.vodocalc()
    commands = "\n".join(f"  {program} {name:<9} {each[1]}" for name, each in COMMANDS.items())
    advice = _(
        "For example: {example}. Add --help to a command to see its options.",
        example=program + " solve parallel-main --variant 3",
    )
    title = _("Worked examples in water supply and sewerage.")
    return f"{title}\n\n{commands}\n\n{advice}"
