"""What a student is told. It follows the gradebook, and names no classmate and no file."""

from dataclasses import replace

from vodocalc.course import papers
from vodocalc.course.grade import scale
from vodocalc.course.grade.gradebook import Row
from vodocalc.language import Text, _, verbatim
from vodocalc.solving import registry
from vodocalc.solving.marking.marks import Marks


def write(row: Row) -> bytes:
    """One student's feedback, as a DOCX."""
    remarks: list[Text] = []
    marks: dict[Text, Marks] = {}
    for name in row.book.problems:
        title, value, work = registry.find(name).title, row.values[name], row.scored.get(name)
        if name in row.corrected and scale.is_number(value):
            said = _("The instructor's mark: {score} out of 100.", score=value)
        elif scale.is_number(value):
            said = _("The mark: {score} out of 100.", score=value)
        elif name in row.corrected or (value and not work):
            said = _("The instructor has not given a mark yet.")
        elif work:
            said = _("The mark waits for the instructor: an answer could not be read.")
        elif name in row.book.due:
            said = _("Not handed in.")
        else:
            said = _("Not handed in, and not yet counted.")
        if not work:
            remarks.append(verbatim("{title}. {what}", title=title, what=said))
            continue
        read = [
            x for x in work.marks.answers if x.name not in work.unread or x.verdict != "missing"
        ]
        differs = name in row.corrected or value != work.marks.score or work.unread
        marks[title] = replace(work.marks, answers=read, score_line=said if differs else None)
        told = list(work.unread.values())
        if work.versions > 1:
            told.append(_("Of your {n} versions, the best is marked", n=str(work.versions)))
        remarks += [verbatim("{title}. {what}.", title=title, what=what) for what in told]
    if scale.is_number(mark := row.values[scale.DEFENCE]):
        said = _(
            "The defence: {score} out of 100. Its weight in the total is {weight} %.",
            score=mark,
            weight=row.book.new.weight,
        )
        remarks.insert(0, said)
    if row.comment:
        remarks.insert(0, _("The instructor's comment: {comment}", comment=row.comment))
    return papers.feedback(row.task, _summary(row), marks, remarks, row.book.lang)


def _summary(row: Row) -> Text:
    points, word, ects = (row.values[key] for key in scale.TOTALS)
    if not scale.is_number(points):
        return _("There is no overall grade yet: not every problem has a mark.")
    return _(
        "Overall: {points} out of 100, {word} (ECTS {ects}).",
        points=points,
        word=str(word or "–"),
        ects=str(ects or "–"),
    )
