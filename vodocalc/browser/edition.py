"""The problems of the site's edition, as its build lists them in solver/edition.json."""

import json
from functools import cache, partial
from typing import Any

from vodocalc.solving import Problem, registry

# The instructor's tables of variants, by problem and then by number.
tables: dict[str, dict[int, dict[str, Any]]] = {}
# The problems for which the page shows the working of an individual task too.
solving_all: set[str] = set()


def use(listing: str) -> None:
    """Make `registry.find` give these problems. Their code is run, so pass only that file."""
    for name, entry in json.loads(listing).items():
        (solving_all.add if "solves_all" in entry else solving_all.discard)(name)
        registry.offered[name] = cache(partial(_problem, entry))
        if "variants" in entry:
            tables[name] = {int(number): row for number, row in entry["variants"].items()}


def _problem(entry: dict[str, Any], name: str) -> Problem:
    problem: Problem
    if "notebook" in entry:
        from vodocalc.solving.practical import loading  # The book's problems need none of it.

        problem = loading.from_text(**entry["notebook"])
    else:
        problem = registry.of_book(name)
    if "number" in entry:
        problem = problem.as_class(entry["number"])
    defaults = entry.get("defaults", {})
    return problem.with_defaults({x: problem.input(x).parse(defaults[x]) for x in defaults})
