"""The rules for what the screen should be, as tables."""

import pytest

from custom_components.digital_view.digitalview.backlight.outside import (
    Evidence,
    cause_of,
)
from custom_components.digital_view.digitalview.wishes import Cause, Wishes, wanted

NOW = 1_000_000.0
SUN = {"automatic": True, "automatic_level": 0.15, "night": True}
SCHEDULE = {"scheduled": 0.2, "scheduled_until": NOW + 1}
HELD = {"held": 0.4, "held_at": NOW - 60}
SHOWN = {"temporary_light": True, "temporary_until": NOW + 5}


@pytest.mark.parametrize(
    ("wishes", "target"),
    [
        ({"level": None}, (None, "manual", None)),
        ({}, (0.5, "manual", None)),
        (HELD, (0.5, "manual", None)),
        (SCHEDULE, (0.2, "schedule", None)),
        ({**SCHEDULE, "scheduled_until": NOW}, (0.5, "manual", None)),
        ({**SCHEDULE, **SUN}, (0.15, "sun", None)),
        ({**SUN, "by_sensor": True}, (0.15, "light_sensor", None)),
        ({**SUN, "automatic": False}, (0.5, "manual", None)),
        ({**SUN, "group_level": 0.3}, (0.3, "group", None)),
        ({**SUN, **HELD}, (0.4, "held", "daybreak")),
        ({**SUN, **HELD, "held_by_day": True}, (0.4, "held", "nightfall")),
        ({**SUN, "held": 0.1, "held_by_day": True}, (0.1, "held", "daybreak")),
        ({**SCHEDULE, **HELD}, (0.4, "held", "next_schedule")),
        ({**SUN, **HELD, "hold_seconds": 90}, (0.4, "held", NOW + 30)),
        ({**SUN, **HELD, "hold_seconds": 60}, (0.15, "sun", None)),
        ({**SUN, **HELD, "lit": False}, (0.4, "off", None)),
        ({**SUN, "lit": False, "idle": True}, (0.15, "idle", None)),
        ({**SUN, "standby": True}, (0.15, "off", None)),
        ({**SUN, **SHOWN, "standby": True}, (0.15, "temporary", NOW + 5)),
        ({**HELD, **SHOWN, "temporary_level": 1.0}, (1.0, "temporary", NOW + 5)),
        ({**SUN, **SHOWN, "temporary_until": NOW}, (0.15, "sun", None)),
        ({**SUN, "return_to_standby": True}, (0.15, "off", None)),
    ],
)
def test_the_first_row_that_applies_wins(wishes, target):
    assert wanted(Wishes(**{"lit": True, "level": 0.5, **wishes}), NOW) == target


def play(story):
    """Play a story from 15% at night, and return the level and the reason."""
    wishes, now = Wishes(lit=True, level=0.15, **SUN), NOW
    for word in story.split():
        verb, _, number = word.partition("=")
        share = float(number or 0) / 100
        match verb:
            case "set":
                wishes.choose(share, 100, now)
            case "on":
                wishes.turn_on(now)
            case "off" | "restore_off":
                wishes.turn_off(now, restoring=verb != "off")
            case "idle":
                wishes.go_idle(now)
            case "sun":
                wishes.automatic_level = share
            case "wait":
                now += float(number)
            case "show":
                wishes.show_temporarily(share, now + 30)
            case _:
                wishes.found(share, Cause[verb.upper()], now, defend=True)
    level, reason, _ = wanted(wishes, now)
    return f"{100 * level:g} {reason}"


@pytest.mark.parametrize(
    ("story", "outcome"),
    [
        # Only a person starts a hold.
        ("set=40", "40 held"),
        ("person=40", "40 held"),
        ("loss=100", "15 sun"),
        ("unknown=5", "15 sun"),
        ("off switch=100", "15 sun"),
        ("off loss=100", "15 off"),
        # In doubt, the darker level wins.
        ("set=40 unknown=100", "40 held"),
        ("set=40 unknown=30", "30 held"),
        # The automatic level ends a hold, and so does going back.
        ("set=15", "15 sun"),
        ("set=40 person=15", "15 sun"),
        ("set=100 sun=12 wait=599 set=15", "12 sun"),
        ("set=100 sun=12 wait=601 set=15", "15 held"),
        ("set=20 set=30 set=40 set=50 set=60 set=70 sun=12 set=15", "12 sun"),
        ("set=5 set=100 set=5", "5 held"),
        # Off ends a brighter hold only.
        ("set=40 off on", "15 sun"),
        ("set=40 idle on", "15 sun"),
        ("set=5 off on", "5 held"),
        ("off set=5 off on", "5 held"),
        ("set=5 off set=100 restore_off on", "5 held"),
        ("idle set=100 restore_off", "15 idle"),
        ("idle set=100 off", "15 off"),
        # What is temporary leaves the rest as it was, until a person steps in.
        ("set=5 show=100 wait=30", "5 held"),
        ("off show=100 wait=29", "100 temporary"),
        ("off show=100 wait=30", "15 off"),
        ("show=100 idle", "100 temporary"),
        ("show=100 set=40", "40 held"),
        ("show=100 off", "15 off"),
        ("show=80 loss=100", "80 temporary"),
    ],
)
def test_the_rules(story, outcome):
    assert play(story) == outcome


@pytest.mark.parametrize(
    ("seen", "cause"),
    [
        ({}, Cause.PERSON),
        ({"moved": False, "at_start_level": True}, Cause.SWITCH),
        ({"watched": False}, Cause.UNKNOWN),
        ({"known_loss": True, "brighter": False}, Cause.LOSS),
        ({"others_changed": True}, Cause.LOSS),
        ({"others_changed": True, "brighter": False}, Cause.PERSON),
        ({"at_start_level": True}, Cause.LOSS),
        ({"at_start_level": True, "repeated": True}, Cause.PERSON),
        ({"at_start_level": True, "repeated": True, "watched": False}, Cause.LOSS),
        ({"others_changed": True, "repeated": True}, Cause.LOSS),
    ],
)
def test_a_change_that_could_be_a_power_cut_counts_as_one(seen, cause):
    assert cause_of(Evidence(**seen)) is cause
