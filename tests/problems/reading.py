"""What the tests read off a solution."""


def said(solution):
    """The conclusion in English, with ordinary spaces."""
    return " ".join(each.render("en") for each in solution.conclusion).replace("\xa0", " ")


def caveats(solution):
    """The rows of the check's caveats in English, as one text."""
    rows = solution.tables["caveats"].rows if "caveats" in solution.tables else ()
    return " ".join(f"{x.render('en')}: {y.render('en')}" for x, y in rows).replace("\xa0", " ")


def failed(solution):
    """The names of the criteria that are not met."""
    return {check.name for check in solution.checks if not check.passed}


def codes(solution):
    """The codes of the findings, in order."""
    return [finding.code for finding in solution.findings]
