"""The marks as CSV files for Moodle's importer of grades.

That importer takes a blank or `-` for "clear this grade", and has no way to say "leave it". So
every mark in these files is a number, and a student who lacks one has no row.
"""

import csv
import io
import re
from collections import Counter
from collections.abc import Sequence

from vodocalc.course.grade import scale
from vodocalc.course.grade.gradebook import Gradebook, Row
from vodocalc.language import Text, _
from vodocalc.working import printable

TOTALS_FILE, FOLDER = "moodle.csv", "moodle"
HOW = _(
    "For Moodle, {file} has the totals, and the folder {folder} has a file for each problem.",
    file=TOTALS_FILE,
    folder=FOLDER,
)
NO_IDENTIFIERS = _("A file for Moodle needs emails or ID numbers in the group list.")
# Moodle's own headings.
IDENTIFIERS = {"email": "Email address", "id_number": "ID number"}
_LACKING = {
    "email": _("not in Moodle's file: the group list gives no email of their own"),
    "id_number": _("not in Moodle's file: the group list gives no ID number of their own"),
}


def tables(book: Gradebook, rows: Sequence[Row]) -> tuple[dict[str, bytes], dict[str, Text]]:
    """The files by path, none if nobody can be identified; and by code, why a row is in none."""
    field = max(IDENTIFIERS, key=lambda name: sum(bool(getattr(x.task, name)) for x in rows))
    who = {row: getattr(row.task, field) for row in rows}
    if not any(who.values()):
        return {}, {}
    uses = Counter(each.casefold() for each in who.values())
    # Moodle takes a blank or 0 for no identifier, and gives that row to the student above.
    known = [x for x in rows if re.match(r"(?!0$)\w", who[x]) and uses[who[x].casefold()] == 1]

    def table(needed: str, others: list[str]) -> bytes:
        marked = [row for row in known if scale.is_number(row.values[needed])]
        keys = [*(x for x in others if all(scale.is_number(y.values[x]) for y in marked)), needed]
        writer = csv.writer(text := io.StringIO())
        writer.writerow([IDENTIFIERS[field], *(book.headings[key] for key in ["name", *keys])])
        for row in marked:
            name = re.sub(r"^(?=\s*[-=+@])", "'", printable(row.task.name))
            marks = (f"{round(row.values[key], 2):g}" for key in keys)
            writer.writerow([printable(who[row]), name, *marks])
        return text.getvalue().encode("utf-8-sig")

    found = {TOTALS_FILE: table("points", book.marks)}
    for number, name in enumerate(book.marks, 1):
        if any(scale.is_number(row.values[name]) for row in known):
            words = re.findall(r"\w+", re.sub("['’]", "", book.headings[name]))
            found[f"{FOLDER}/{number:02}-{'-'.join(words)}.csv"] = table(name, [])
    return found, {row.code: _LACKING[field] for row in rows if row not in known}
