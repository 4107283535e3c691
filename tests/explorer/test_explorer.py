"""Every sequence of a few events keeps the invariants, and a broken rule is found."""

import pytest

from custom_components.digital_view.digitalview.policy import (
    apply,
    events as e,
    ledger,
    night_vision,
    outside_changes,
    plan,
)

from .invariants import HOLDS, NEWEST, NO_GLARE, PICTURE, BrokenError
from .search import Move, Search, replay, shortest
from .world import GROUP, SETUPS

# Each is a number of events, and how many of them may come between two exchanges.
_QUICK = [(2, 1)]
_REST = [(4, 0)]
_SOAK = [(3, 1), (5, 0)]


def _explore(setup, depth, interruptions):
    search = Search(setup, depth, interruptions)
    faults = shortest(search.faults())
    print(search)
    if faults:
        pytest.fail("\n".join(map(str, [search, *faults])), pytrace=False)


@pytest.mark.parametrize("setup", SETUPS)
@pytest.mark.parametrize(("depth", "interruptions"), _QUICK)
def test_short_nights(setup, depth, interruptions):
    _explore(setup, depth, interruptions)


@pytest.mark.soak
@pytest.mark.timeout(1800)
@pytest.mark.parametrize("setup", SETUPS)
@pytest.mark.parametrize(("depth", "interruptions"), _REST)
def test_longer_nights(setup, depth, interruptions):
    _explore(setup, depth, interruptions)


@pytest.mark.soak
@pytest.mark.timeout(4 * 3600)
@pytest.mark.parametrize("setup", SETUPS)
@pytest.mark.parametrize(("depth", "interruptions"), _SOAK)
def test_longest_nights(request, setup, depth, interruptions):
    if not request.config.getoption("no_shortcuts"):
        pytest.skip("It takes minutes, and runs with --no-shortcuts.")
    _explore(setup, depth, interruptions)


@pytest.mark.parametrize(
    ("setup", "night"),
    [
        ("classic", "standby; keep settings; a cut that a poll sees; set green; dim"),
        ("classic", "standby; keep settings; a cut within a poll; red on; dim"),
        ("classic", "restart from an old store@0; turn off@1; dim"),
        ("classic", "turn off; the opening hours turn; wake; the opening hours turn"),
        (
            "classic",
            "choose day and night presets; stop dimming; show the camera; "
            "resume dimming",
        ),
        (
            "classic",
            "choose day and night presets; select an input; restart from an old store; "
            "show the camera; the input button is pressed",
        ),
        ("deaf", "red on; keep settings; standby; set green; dim"),
        (
            "deaf",
            "show the camera; keep settings; standby; a cut that a poll sees; dim",
        ),
        (
            GROUP,
            "brighten; brighten one member; dim; the knob is turned; "
            "brighten one member",
        ),
        (
            GROUP,
            "the mains fail; turn off; the mains return; restart; "
            "a cut between two polls",
        ),
    ],
)
def test_nights_that_only_a_long_search_finds(setup, night):
    parts = (part.partition("@") for part in night.split("; "))
    moves = [Move(name, int(count) if count else None) for name, _, count in parts]
    assert replay(setup, moves).is_at_rest


def _own_wish_outlasts_the_groups(patch):
    patch.setattr(apply, "stamp_of", _own_is_newest)


def _own_is_newest(wishes, topic):
    choice = wishes.chosen.get(topic)
    return float("inf") if choice and not choice.by_group else -1.0


def _red_is_kept_as_the_owners(patch):
    patch.setattr(night_vision, "day_value", lambda *_: None)


def _cut_is_taken_for_a_person(patch):
    patch.setattr(outside_changes, "_cause", lambda *_: outside_changes.Cause.PERSON)


def _lost_level_stays(patch):
    for module in (outside_changes, plan):
        patch.setattr(module, "defends", lambda wishes: wishes.is_showing)


def _power_goes_first(patch):
    steps = plan._steps  # noqa: SLF001
    patch.setattr(
        plan,
        "_steps",
        lambda *state: sorted(steps(*state), key=lambda step: step.key != plan.POWER),
    )


def _failed_command_lasts(patch):
    closed = ledger._closed  # noqa: SLF001
    patch.setattr(ledger, "_closed", lambda *args, **_: closed(*args, committed=True))


def _wrong_clock_is_trusted(patch):
    changed = e.Started.changed
    patch.setattr(e.Started, "changed", lambda _, *args: changed(e.Started(0.0), *args))


@pytest.mark.parametrize(
    ("break_rule", "setup", "invariant"),
    [
        # A newer wish, a layer, a hold, a cut, dimming first, a failure, the clock.
        (_own_wish_outlasts_the_groups, GROUP, NEWEST),
        (_red_is_kept_as_the_owners, "classic", PICTURE),
        (_cut_is_taken_for_a_person, "12-bit", HOLDS),
        (_lost_level_stays, "classic", NEWEST),
        (_power_goes_first, "classic", NO_GLARE),
        (_failed_command_lasts, "deaf", NEWEST),
        (_wrong_clock_is_trusted, "classic", NO_GLARE),
    ],
)
def test_a_broken_rule_is_found(break_rule, setup, invariant):
    with pytest.MonkeyPatch.context() as patch:
        break_rule(patch)
        for fault in Search(setup, 3, 0).faults():
            patch.undo()
            if fault.invariant == invariant and _passes(setup, fault.moves):
                print(fault)
                return
            break_rule(patch)
    pytest.fail("No sequence fails that passes with the rule in place.")


def _passes(setup, moves):
    try:
        replay(setup, moves)
    except BrokenError:
        return False
    return True
