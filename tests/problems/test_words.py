"""A problem's code and its words agree, even on a branch that no other test takes."""

import ast
import re
import string
import tomllib

import pytest

from vodocalc.solving import registry
from vodocalc.solving.words import Words, placeholders
from vodocalc.solving.worksheet import Worksheet

every_problem = pytest.mark.parametrize("name", registry.names())
COMMON = registry.FOLDER / "common"
READ_BY_TOOLS = ("problem.", "general_labels.", "defence.")
# The words that a call cannot do without: an ending of its first argument, unless the keyword
# gives another key.
NEEDED = {
    **dict.fromkeys(("text", "say", "section", "conclude", "approve", "confirm"), (("", ""),)),
    "caveat": (("", ""), (".about", "")),
    **dict.fromkeys(("remark", "warn", "refuse"), (("", "message"),)),
    "require": (("", "criterion"),),
    "decide": (("", ""), (".reason", "reason")),
    "look_up": ((".note", "note"),),
    "source_method": ((".source_method", "note"),),
    "table": (("", "title"),),
    "chart": (("", "title"),),
    "step": (),
}


def files(name, suffix):
    stem = registry.FOLDER / name.replace("-", "_")
    return sorted(stem.glob(f"*{suffix}")) or [stem.with_suffix(suffix)]


def nodes(paths):
    return [node for path in paths for node in ast.walk(ast.parse(path.read_bytes()))]


def own_words(path):
    tables = tomllib.loads(path.read_text(encoding="utf-8"))
    tables.pop("cases", None)
    return Words(tables)


def literals(node):
    """The strings that an argument can be."""
    if isinstance(node, ast.IfExp):
        return literals(node.body) + literals(node.orelse)
    return [node.value] if isinstance(node, ast.Constant) and isinstance(node.value, str) else []


def spelled(code):
    """A pattern for each string in the code. An f-string's field stands for anything."""
    found = {re.escape(each) for node in code for each in literals(node) if " " not in each}
    for node in code:
        if isinstance(node, ast.JoinedStr) and any(
            len(y) > 1 for x in node.values for y in literals(x)
        ):
            found.add(
                "".join(re.escape(*literals(x)) if literals(x) else ".*" for x in node.values)
            )
    return re.compile("|".join(found))


def on_sheet(node):
    return isinstance(node, ast.Attribute) and ast.unparse(node.value).split(".")[-1] == "sheet"


def worded_by(call, words):
    """The keys that a call on the worksheet takes its words from."""
    method, keywords = call.func.attr, {each.arg: each.value for each in call.keywords}
    firsts = call.args if method in ("conclude", "approve") else call.args[:1]
    if method in ("step", "look_up") and len(call.args) > 2:
        like = call.args[2]
        yield from (key for key in literals(like) if f"{key}.symbol" not in words or key in words)
        firsts = [like] if literals(like) else firsts if isinstance(like, ast.Attribute) else []
    if method == "chart" and "like" in keywords:
        firsts = [keywords["like"]]
    names = [name for first in firsts for name in literals(first)]
    for ending, keyword in NEEDED[method]:
        if keyword in keywords:
            yield from filter(None, literals(keywords[keyword]))
        else:
            yield from (name + ending for name in names)
    if method in ("step", "look_up"):
        yield from (key for name in names for key in (name, f"{name}.symbol") if key in words)
    if method == "require" and "otherwise" in keywords:
        yield from literals(keywords["otherwise"])
    elif method == "require":
        yield from (f"{name}.otherwise" for name in names if f"{name}.otherwise" in words)
    if method in ("remark", "warn", "refuse"):
        keys = literals(keywords["message"]) if "message" in keywords else names
        yield from (f"{key}.conclusion" for key in keys if f"{key}.conclusion" in words)


@pytest.mark.parametrize(
    "path", sorted(registry.FOLDER.rglob("*.toml")), ids=lambda path: "/".join(path.parts[-2:])
)
def test_both_languages_have_the_same_placeholders(path):
    for key, text in own_words(path).items():
        uk = text.template("uk")
        assert {x for _, x, *_ in string.Formatter().parse(uk) if x} == {*placeholders(text)}, key
        assert not re.search(r"\d\.\d+ (м\b|л/с|%)", uk), f"{key}: a decimal point in Ukrainian"
        if re.search(r"[a-z]{3} [a-z]{2}", re.sub(r"\{.*?\}", "", text.message)):
            assert re.search("[а-яії]", uk), f"{key}: not translated"


@every_problem
def test_every_key_that_the_code_names_is_there_and_gets_its_placeholders(name):
    problem, code = registry.find(name), nodes(files(name, ".py"))
    is_named = spelled(code + nodes(COMMON.glob("*.py"))).fullmatch
    calls = [x for x in code if isinstance(x, ast.Call) and on_sheet(x.func)]
    assert calls
    for call in (each for each in calls if each.func.attr in NEEDED):
        keywords = {each.arg for each in call.keywords}
        for key in worded_by(call, problem.words):
            assert key in problem.words, ast.unparse(call)
            for wanted in {x.lstrip("@") for x in placeholders(problem.words[key])} - keywords:
                is_step = (is_named(wanted) and "_" in wanted) or wanted in step_names(calls)
                assert None in keywords or wanted in problem.inputs_by_name or is_step, (
                    key,
                    wanted,
                )


def step_names(calls):
    writing = (call for call in calls if call.func.attr in ("step", "look_up"))
    return {name for call in writing for name in literals(call.args[0])}


@every_problem
def test_every_attribute_of_the_worksheet_is_an_input_or_a_step(name):
    problem, code = registry.find(name), nodes(files(name, ".py"))
    everywhere = code + nodes(COMMON.glob("*.py"))
    is_named = spelled(everywhere).fullmatch
    own = {*dir(Worksheet), *vars(problem.worksheet({})), *problem.inputs_by_name}
    assert not [x.attr for x in code if on_sheet(x) and x.attr not in own and not is_named(x.attr)]
    kept = [x for x in everywhere if isinstance(x, ast.Attribute) and on_sheet(x.value)]
    kept = [x for x in kept if x.value.attr == "kept"]
    assert {x.attr for x in kept} == {x.attr for x in kept if isinstance(x.ctx, ast.Store)}


@every_problem
def test_no_words_outlive_their_code(name):
    is_named = spelled(nodes([*files(name, ".py"), *COMMON.glob("*.py")])).fullmatch
    (path,) = files(name, ".toml")
    keys = (key for key in own_words(path) if not key.startswith(READ_BY_TOOLS))
    keys = (key.removeprefix("exercises.").removeprefix("workbook.") for key in keys)
    assert not [key for key in keys if not (is_named(key) or is_named(key.partition(".")[0]))]


def test_a_problem_is_one_module_or_a_method_and_a_check():
    for name in registry.names():
        stems = {path.stem for path in files(name, ".py")}
        assert stems in ({name.replace("-", "_")}, {"__init__", "method", "check"})
