import pytest

from tests.solving.errata.rounding import agrees
from vodocalc.solving import registry
from vodocalc.solving.errata import printed, report
from vodocalc.solving.render.markdown import to_markdown
from vodocalc.solving.render.text import to_text


def test_every_problem_has_its_printed_values():
    assert set(registry.names()) <= set(printed.names())


@pytest.mark.parametrize("name", printed.names())
def test_confirmed_values_agree_and_errata_do_not(name):
    record = printed.record(name)
    assert record.comparisons
    wrongly_filed = [
        (each.id, each.printed, each.recomputed)
        for each in record.comparisons
        if agrees(each) != (each.erratum is None)
    ]
    assert wrongly_filed == []
    ids = [each.id for each in (*record.comparisons, *record.remarks)]
    assert len(ids) == len(set(ids))


@pytest.mark.parametrize("lang", ["uk", "en"])
@pytest.mark.parametrize("name", printed.names())
def test_the_report_reads_in_each_language(name, lang):
    for block in report.report(printed.record(name)):
        assert not set("${}\\") & set(to_text(block, lang))
        assert to_markdown(block, lang)


@pytest.mark.parametrize(
    ("literal", "value", "expected"),
    [
        ("0.153", 0.1529, True),
        ("13.00", 13.007, False),
        ("13", 13.4, True),
        ("0.0064", 0.006467, False),
    ],
)
def test_agreement_is_within_the_printed_rounding(literal, value, expected):
    assert agrees(printed.Comparison("", "", "", literal, value, "", None)) == expected
