"""The words of the instructor's page."""

import tomllib
from pathlib import Path

from vodocalc.language import Bilingual, Text
from vodocalc.solving.words import Words

_TABLES = tomllib.loads(Path(__file__).with_suffix(".toml").read_text(encoding="utf-8"))
DESK: dict[str, Text] = {key: Bilingual(versions, {}) for key, versions in _TABLES["page"].items()}
REPLY = Words(_TABLES["reply"])
