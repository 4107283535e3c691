"""A store that is older than the screen, or than this release. No I/O."""

from copy import deepcopy

import pytest

from custom_components.digital_view.digitalview import Memory
from custom_components.digital_view.digitalview.frozen import Map
from custom_components.digital_view.digitalview.policy import events as e
from custom_components.digital_view.digitalview.policy.apply import apply_all
from custom_components.digital_view.digitalview.policy.group import (
    GroupState,
    Member,
    ask,
    review,
)
from custom_components.digital_view.digitalview.policy.wishes import Now, Wishes

THEN, NOW = Now(0.0, 1.0), Now(10.0, 2.0)


def started(event, shows):
    """Return a group after a start, and what it tells the member that missed a wish."""
    group, orders = ask(GroupState(Wishes()), event, THEN)
    reached = apply_all(Wishes(), orders, THEN)._replace(waiting=Map())
    members = {
        **{n: Member(reached, Map(one), present=True) for n, one in enumerate(shows)},
        "behind": Member(Wishes(group=group.wish), Map(), present=False),
    }
    group, told = review(group, members, NOW)
    return group, apply_all(members["behind"].wishes, told["behind"], NOW)


@pytest.mark.parametrize(
    ("key", "asked", "shown", "lasts"),
    [
        ("volume", 30, 31, True),
        ("volume", 30, 60, False),
        ("input", "dvi_1", "dvi_1", True),
        ("input", "dvi_1", "vga_1", False),
    ],
)
def test_a_missed_wish_lasts_only_if_the_rest_still_show_it(key, asked, shown, lasts):
    group, behind = started(e.Set(key, asked), [{key: shown}])
    assert (key in group.asked, key in behind.waiting) == (lasts, lasts)


@pytest.mark.parametrize(
    ("shown", "level"),
    [([0.5], 0.5), ([0.1, 0.1], 0.1), ([0.1, 0.3], 0.1), ([0.1, 0.9], 0.5)],
)
def test_a_stored_level_gives_way_to_the_one_that_the_rest_agree_on(shown, level):
    group, behind = started(e.Light(0.5), [{"backlight": one} for one in shown])
    assert (group.wishes.level, behind.level) == (level, level)


@pytest.mark.parametrize(
    ("old", "new"),
    [
        (
            {"pending": True, "lit": False},
            {"waiting": {"backlight": None, "lit": None}},
        ),
        ({"light_on_waking": True}, {"waiting": {"lit": None}}),
        ({"return_to_standby": True}, {"waiting": {"power": None}, "standby": True}),
        ({"missed": {"power": False}}, {"waiting": {"power": None}, "standby": True}),
        ({"owed": 0}, {"waiting": {"backlight": None, "lit": None}, "lit": False}),
    ],
)
def test_what_an_earlier_release_owed_is_waiting(old, new):
    memory, damaged = Memory.salvage(old)
    assert ({name: memory.to_dict()[name] for name in new}, damaged) == (new, [])


def test_damage_in_an_earlier_releases_record_costs_only_that_field():
    memory, damaged = Memory.salvage({"missed": 7, "night_level": 4})
    assert (memory.to_dict()["night_level"], damaged) == (4, ["waiting"])


def test_a_map_can_be_copied_but_not_changed():
    values = Map({"volume": 1})
    with pytest.raises(TypeError, match="cannot be changed"):
        values["volume"] = 2
    assert (deepcopy(values), hash(deepcopy(values))) == (values, hash(values))
