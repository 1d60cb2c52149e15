"""A user's own demand and supply, in both problems with a tower."""

import json
import random

import numpy as np
import pytest
from pytest import approx

import vodocalc
from tests.problems.reading import codes, said
from tests.problems.test_every_problem import check
from vodocalc.hydraulics import appendices, profiles
from vodocalc.solving.render.text import to_text

both = pytest.mark.parametrize("problem", ["water-tower", "pump-schedule"])
DAILY = {"water-tower": "daily_demand_m3", "pump-schedule": "population_demand_m3_day"}
# A posted exercise: 1140 m³ a day, of which 155 before 8:00 and 182 after 20:00.
TYPED = (
    "23.5;12.5;7;7;7;29;34.5;34.5;45.5;67.5;46.5;85;123.5;96;78.5;56.5;34.5;56.5;56.5;56.5;78.5;"
    "56.5;23.5;23.5"
)
METER = [float(each) for each in TYPED.split(";")]
SHARES = [each / 11.4 for each in METER]
BY_DAY = np.array([0] * 8 + [1] * 12 + [0] * 4)


def by_the_minute(demand, running):
    left = np.cumsum(running * sum(demand) / running.sum() - np.repeat(demand, 60) / 60)
    return np.ptp(left)


@both
def test_the_posted_exercise(problem, cli):
    data = f"hourly_m3={TYPED}", "pump_hours=8-20"
    code, out, _err = cli("solve", problem, "--set", *data, "--format", "json")
    record = json.loads(out)
    assert (code, record["status"]) == (0, "ok")
    assert record["results"]["volume_m3"] == approx(155 + 182)
    assert record["results"]["fire_reserve_m3"] > 123.5 / 6
    assert {x for needs in record["missing"].values() for x in needs} <= {"tank_diameter_m"}


@both
@pytest.mark.parametrize("in_shares", [False, True])
@pytest.mark.parametrize(
    "supply",
    [
        {"pump_hours": "8-14; 14-20"},
        {"supply_pct": BY_DAY * 100 / 12},
        {"supply_m3": BY_DAY * 95},
        {"supply_m3": ";".join(map(str, BY_DAY * 95)) + " m3/h", "pump_hours": "8-20"},
    ],
)
def test_every_way_of_stating_one_day_gives_one_tank(problem, in_shares, supply):
    demand = {"hourly_pct": SHARES} if in_shares else {"hourly_m3": METER}
    if in_shares and "supply_m3" not in supply:
        demand[DAILY[problem]] = 1140
    solution = vodocalc.solve(problem, **demand, **supply)
    assert (solution.status, solution.results["volume_m3"]) == ("ok", approx(337))
    reserve = solution.results["fire_reserve_m3"]
    assert reserve == approx(0.6 * solution.inputs["fire_flow_l_s"] + 123.5 / 6)
    assert solution.results["whole_tank_m3"] == approx(337 + reserve)
    assert solution.charts["own_supply"].series[0].y == approx(BY_DAY * 95)
    assert max(solution.charts["own_tank_level"].series[0].y) == approx(337)


@both
def test_any_hours_agree_with_a_count_by_the_minute(problem):
    rng = random.Random(1)
    for _ in range(25):
        demand = [round(100 * rng.random() ** 2, 1) for _ in range(24)]
        a, b, c, d = sorted(rng.sample(range(0, 1440, 10), 4))
        clock = [f"{minute // 60}:{minute % 60:02}" for minute in (b, c, d, a)]
        minutes = np.arange(1440)
        running = ((minutes >= b) & (minutes < c)) | (minutes >= d) | (minutes < a)
        solution = vodocalc.solve(
            problem, hourly_m3=demand, pump_hours="{}-{}, {}-{}".format(*clock)
        )
        assert solution.results["volume_m3"] == approx(by_the_minute(demand, running))
        assert solution.results.get("switchings", 4) == 4
        check(solution)


@both
def test_shares_alone_give_the_tank_as_a_share(problem):
    solution = vodocalc.solve(problem, hourly_pct=SHARES, pump_hours="8-20")
    assert "29.56 % of the day's demand" in said(solution)  # 337/1140.
    assert solution.missing["volume_m3"] == solution.missing["whole_tank_m3"] == (DAILY[problem],)


@both
@pytest.mark.parametrize(
    ("name", "agrees", "differs", "code"),
    [
        ("daily", 1151, 1152, "total-differs-from-profile"),
        ("daily", 1129, 1128, "total-differs-from-profile"),
        ("peak_factor", 2.72, 2.74, "factor-differs-from-profile"),
        ("peak_factor", 2.48, 2.46, "factor-differs-from-profile"),
        ("hourly_pct", SHARES, SHARES[::-1], "hourly-shares-differ"),
        ("pump_hours", "8-20", "8-19", "hours-differ-from-supply"),
    ],
)
def test_data_at_odds_are_diagnosed_and_not_approved(problem, name, agrees, differs, code):
    name = DAILY[problem] if name == "daily" else name
    data = {"hourly_m3": METER, "supply_m3": BY_DAY * 95}
    data |= {"tank_diameter_m": 9} if problem == "water-tower" else {"max_tank_pct": 30}
    sound, odd = (vodocalc.solve(problem, **data, **{name: x}) for x in (agrees, differs))
    assert (codes(sound), codes(odd)) == ([], [code])
    assert "We adopt" in said(sound) and "We adopt" not in said(odd)
    assert odd.results["volume_m3"] == approx(337)


def test_a_peak_at_odds_with_the_readings_gives_way_to_them():
    solution = vodocalc.solve("water-tower", hourly_m3=METER, peak_hour_m3_h=10)
    assert codes(solution) == ["peak-differs-from-profile"]
    assert solution.results["peak_factor"] == approx(2.6)


@both
@pytest.mark.parametrize(("rounded", "wrong", "fate"), [(95.9, 96, "overflow"), (94.1, 94, "dry")])
def test_a_supply_must_close_the_day(problem, rounded, wrong, fate):
    near, far = (
        vodocalc.solve(problem, hourly_m3=METER, supply_m3=BY_DAY * x) for x in (rounded, wrong)
    )
    assert (codes(near), near.results["volume_m3"]) == (["supply-scaled"], approx(337))
    assert (far.status, far.results["volume_m3"]) == ("infeasible", None)
    assert fate in far.findings[0].message.render("en")
    assert far.results.get("peak_factor") or far.results["tank_2_step_m3"]


@both
@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("hourly_m3", [0] * 24),
        ("supply_m3", [0] * 24),
        ("supply_pct", [4] * 24),
        ("supply_m3", [5] * 23),
        ("pump_hours", "8-20; 19-22"),
    ],
)
def test_a_faulty_schedule_names_its_field(problem, name, value):
    with pytest.raises(vodocalc.InputError, match=f"^{name}: "):
        vodocalc.solve(problem, example=True, **{name: value})


def test_every_factor_gets_a_whole_day_with_that_peak():
    for factor in [n / 100 for n in range(100, 400)] + [6.3, 12, 24]:
        _column, shares = profiles.for_factor(factor)
        assert sum(shares) == approx(100) and min(shares) >= 0
        tolerance = 0.05 if factor in profiles.published() else 1e-9
        assert 24 * max(shares) / 100 == approx(factor, rel=tolerance)


@pytest.mark.parametrize(
    ("factor", "source"), [(1.37, "column 1.35"), (1.69, "profile 1.7"), (2.5, "profile 2.5")]
)
def test_a_factor_between_the_columns_says_which_profile_it_took(factor, source):
    alone = vodocalc.solve("pump-schedule", peak_factor=factor)
    town = vodocalc.solve("pump-schedule", example=True, peak_factor=factor)
    tower = vodocalc.solve("water-tower", daily_demand_m3=9, peak_factor=factor, pump_hours="6-22")
    for solution in (alone, town, tower):
        (remark,) = (x for x in solution.findings if x.code == "assumed-profile")
        assert source in remark.message.render("en")
        assert solution.status == "ok"
    assert "First confirm the assumed profile" in said(town)
    residents = town.tables["demand"].column("population_m3_h")
    assert (sum(residents), max(residents) / 30) == approx((720, factor), rel=0.002)
    assert set(alone.results.values()) == {None}


def test_the_enterprises_are_added_to_an_own_profile():
    printed = vodocalc.solve("pump-schedule", example=True)
    residents = [7.2 * share for share in appendices.hourly_demand()[1.4]]
    town = {"hourly_m3": residents, "one_shift_m3_day": 64, "two_shift_m3_day": 160}
    assert vodocalc.solve("pump-schedule", **town).results == approx(printed.results)
    supply = printed.tables["balance"].column("supply_2_step_m3_h")
    own = vodocalc.solve("pump-schedule", **town, supply_m3=supply)
    # The manual's two steps need 67.19 m³, which is over 6 % of 944 m³.
    assert own.results["volume_m3"] == approx(67.19, abs=0.005)
    assert own.results["switchings"] == 2
    assert [each.name for each in own.checks if not each.passed] == ["tank_share"]
    assert "We reject the schedule" in said(own) and "tank of 85 m³" in said(own)  # 67.19 + 17.28.
    assert own.unused == {"max_pumps", "main_share"}


def test_residents_alone_are_worked_out_but_not_passed_off_as_the_town():
    residents = {"population_demand_m3_day": 720, "peak_factor": 1.4}
    part = vodocalc.solve("pump-schedule", **residents)
    whole = vodocalc.solve("pump-schedule", **residents, one_shift_m3_day=0, two_shift_m3_day=0)
    assert part.missing["tank_2_step_m3"] == ("one_shift_m3_day", "two_shift_m3_day")
    assert part.answers["profile_2_step_tank_m3"].value == approx(whole.results["tank_2_step_m3"])


@both
def test_any_mixture_of_these_inputs_reads_as_a_solution(problem):
    rng = random.Random(2)
    pool = {DAILY[problem]: 1140, "peak_factor": 2.6, "hourly_m3": METER, "hourly_pct": SHARES}
    pool |= {"pump_hours": "8-20", "supply_m3": BY_DAY * 95, "supply_pct": BY_DAY * 100 / 12}
    if problem == "water-tower":
        pool |= {"peak_hour_m3_h": 123.5, "tank_diameter_m": 9, "typical_profile": 2.5}
    else:
        pool |= {"one_shift_m3_day": 0, "two_shift_m3_day": 0}
    solved = 0
    for _ in range(120):
        data = {name: pool[name] for name in rng.sample(list(pool), rng.randint(1, 5))}
        try:
            solution = vodocalc.solve(problem, **data)
        except vodocalc.InputError as error:
            assert "nothing can be computed" in str(error)
            continue
        solved += 1
        check(solution)
        assert solution.status != "infeasible" and "None" not in to_text(solution, "uk")
        for name, needs in solution.missing.items():
            enough = vodocalc.solve(problem, **data | {each: pool[each] for each in needs})
            assert name not in enough.missing, (data, name)
    assert solved > 80
