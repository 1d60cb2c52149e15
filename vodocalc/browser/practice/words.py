"""The words of the calculator and the practice page, which the site's build writes into them."""

import tomllib
from pathlib import Path

from vodocalc.language import Bilingual, Text
from vodocalc.solving.marking.report import OUTCOMES


def _words(table: str) -> dict[str, Text]:
    words = tomllib.loads(Path(__file__).with_suffix(".toml").read_text(encoding="utf-8"))[table]
    return {key: Bilingual(versions, {}) for key, versions in words.items()}


CALCULATOR, PRACTICE = _words("calculator"), _words("practice") | OUTCOMES
