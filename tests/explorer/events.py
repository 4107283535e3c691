"""All that can happen to a world, each with what the owner expects after it."""

from collections.abc import Callable
from typing import NamedTuple

from custom_components.digital_view.digitalview.frozen import Map
from custom_components.digital_view.digitalview.policy import events as e
from custom_components.digital_view.digitalview.policy.shown import shown_light
from custom_components.digital_view.digitalview.policy.wishes import (
    INPUT,
    LIT,
    POWER,
    BacklightOptions,
    Hours,
    TemporaryShow,
    TurnPresets,
)

from .board import CAMERA, GREEN, INPUTS, PLACES, VGA, VOLUME
from .owner import (
    BRIGHT,
    DAY,
    DIM,
    EITHER,
    FULL,
    KNOB,
    NEW_GREEN,
    NIGHT,
    NO,
    NOBODYS,
    SHOWN,
    YES,
    Held,
    Owner,
)
from .world import ROUND

_HOUR, _DAY = 3600.0, 86400.0
_COMPARED = {POWER: "awake", LIT: "lit", INPUT: "input"}


class Event(NamedTuple):
    name: str
    happen: Callable
    can_happen: Callable

    def play(self, world):
        for monitor in world.monitors:
            monitor.owner = monitor.owner.next_event()
        self.happen(world)
        _expect(world, Owner.following_presets)
        world.is_at_rest = False


EVENTS: dict[str, Event] = {}


def _event(name, *conditions):
    def register(happen):
        EVENTS[name] = Event(
            name, happen, lambda world: all(one(world) for one in conditions)
        )
        return happen

    return register


def _expect(world, change):
    for monitor in world.monitors:
        monitor.owner = change(monitor.owner)


def _layer(world):
    return "shared" if world.group else "own"


def _alone(world):
    return world.group is None


def _grouped(world):
    return world.group is not None


def _has_mains(world):
    return world.monitor.board.mains


def _shines(world):
    return world.monitor.board.light > 0


def _is_shown_lit(monitor):
    ledger = monitor.ledger
    return monitor.reachable and shown_light(ledger.wishes, ledger.observed)


def _at_night(world):
    return world.night and world.monitor.owner.automatic


# Commands. In a group they go to the group.


def _set_level(world, level, fade=0.0):
    (world.post if fade else world.call)(e.Light(level, fade=fade))
    layer = _layer(world)
    _expect(world, lambda one: one.set_level(level, layer).wishes(awake=YES, lit=YES))
    _level_reads_no_power(world.monitor)


def _level_reads_no_power(monitor):
    """A new level is one exchange, so it misses a standby that no poll has seen yet."""
    if not (monitor.board.awake or monitor.ledger.observed.asleep):
        monitor.owner = monitor.owner.allows(awake=NO, own=NOBODYS)


@_event("dim")
def _dim(world):
    _set_level(world, DIM)


@_event("brighten")
def _brighten(world):
    _set_level(world, BRIGHT)


@_event("fade down", _has_mains)
def _fade(world):
    _set_level(world, DIM, fade=0.8)


@_event("brighten one member", _grouped)
def _brighten_member(world):
    monitor = world.monitor
    if monitor.board.mains:
        monitor.call([e.Light(BRIGHT)], world.now(), lasts=True)
        monitor.owner = monitor.owner.set_level(BRIGHT).wishes(awake=YES, lit=YES)
        _level_reads_no_power(monitor)


@_event("a knob steps down", lambda world: any(map(_is_shown_lit, world.monitors)))
def _step_down(world):
    """`dim` works out its level from what is shown, and never lights a screen."""
    world.call(e.Light(DIM, lights=False))
    _expect(world, lambda one: one.set_level(DIM, _layer(world)))


@_event("turn on")
def _turn_on(world):
    world.call(e.Light())
    _expect(world, lambda one: one.wishes(awake=YES, lit=YES))


@_event("turn off")
def _turn_off(world):
    world.call(e.Dark())

    def change(owner):
        # Whoever wakes it wants to see it, so an "off" in standby may be dropped.
        lit = EITHER if False in owner.may["awake"] else NO
        return owner.gone_dark(_layer(world)).wishes(lit=lit)

    _expect(world, change)


@_event("standby")
def _standby(world):
    world.call(e.Standby())
    _expect(world, lambda one: one.standby(_layer(world)))


@_event("wake")
def _wake(world):
    world.call(e.Wake())
    _expect(world, lambda one: one.wishes(awake=YES))


@_event("resume dimming")
def _resume(world):
    world.post(e.SwitchDimming(on=True), e.Resume())
    world.clock_is_behind = False
    world.look_at_sky()
    _expect(
        world,
        lambda one: one.wishes(own=NOBODYS, shared=NOBODYS)._replace(
            automatic=True, night=world.night
        ),
    )


@_event("stop dimming", _alone, lambda world: world.monitor.owner.automatic)
def _stop_dimming(world):
    world.post(e.SwitchDimming(on=False))

    def stays(owner, holds):
        return frozenset(one or Held(owner.due, False) for one in holds)

    def change(owner):
        before = owner.before
        if "own" in before:
            before = before.put("own", stays(owner, before["own"]))
        may = owner.may.put("own", stays(owner, owner.may["own"]))
        return owner._replace(may=may, before=before, automatic=False).unguarded()

    _expect(world, change)
    monitor = world.monitor
    if not monitor.board.listens:
        # The screen is left as it is, and a deaf board has missed the last level.
        had = [monitor.board.level] if monitor.board.mains else [FULL, DAY, NIGHT]
        monitor.owner = monitor.owner.allows(own=[Held(one, False) for one in had])


@_event("red on")
def _red_on(world):
    world.call(e.Red(on=True))
    _expect(world, lambda one: one.wishes(red=YES))


@_event("red off")
def _red_off(world):
    world.call(e.Red(on=False))
    _expect(world, lambda one: one.wishes(red=NO).unguarded())


@_event(
    "recall a night mode", _alone, lambda world: world.is_at_rest and _shines(world)
)
def _recall_mode(world):
    world.call(e.Red(on=True), e.Light(DIM, lights=False))
    _expect(world, lambda one: one.set_level(DIM).wishes(red=YES))


@_event("choose day and night presets", lambda world: not world.monitor.owner.presets)
def _choose_presets(world):
    """The night's has night vision on, and the day's has it off."""
    world.options = BacklightOptions(presets=TurnPresets("Day", "Night"))
    world.post(e.Prefer(world.options))
    _expect(world, lambda one: one._replace(presets=True))


@_event("set green", _alone)
def _set_green(world):
    world.call(e.Set(GREEN, NEW_GREEN))
    _expect(world, Owner.set_green)


@_event("select an input")
def _select(world):
    world.call(e.Set(INPUT, VGA))
    _expect(
        world, lambda one: one.picture_in_doubt().wishes(input=[VGA], show_input=NO)
    )


@_event("show the camera")
def _show(world):
    world.call(
        e.Show(TemporaryShow(world.time + _HOUR, True, SHOWN, Map({INPUT: CAMERA})))
    )
    _expect(
        world, lambda one: one.picture_in_doubt().wishes(show_light=YES, show_input=YES)
    )


@_event(
    "keep settings",
    _alone,
    lambda world: world.is_at_rest and world.monitor.board.listens,
    lambda world: not world.monitor.owner.keeping,
)
def _keep(world):
    """The library reads all settings first, so the monitor is at rest by then."""
    world.post(e.Keep(on=True))
    world.monitor.serve(world.now())
    _expect(world, lambda one: one._replace(keeping=True))


# The clock


def _without_show(owner):
    return owner.picture_in_doubt().wishes(show_light=NO, show_input=NO)


@_event("end the show", lambda world: True in world.monitor.owner.may["show_input"])
def _end_show(world):
    world.call(e.Show(None), lasts=True)
    _expect(world, _without_show)
    # It lasts, even if the call fails.
    shows = ("show_light", "show_input")
    _expect(world, lambda one: one._replace(before=one.before.without(*shows)))


@_event("an hour passes", lambda world: world.is_at_rest)
def _hour(world):
    world.time += _HOUR
    _expect(world, _without_show)
    monitor = world.monitor
    if monitor.ledger.wishes.light_until is not None:
        # A fade that is long overdue lights nothing.
        monitor.owner = monitor.owner.allows(awake=NO, lit=NO)


@_event(
    "dawn or dusk",
    lambda world: world.monitor.owner.automatic and not world.clock_is_behind,
)
def _sun_turns(world):
    world.night = not world.night
    world.look_at_sky()
    _expect(world, Owner.dusk if world.night else Owner.dawn)
    # A level that is first seen after the turn counts as set after it.
    if (owner := world.monitor.owner).touched:
        knob = [Held(KNOB, by_day) for by_day in EITHER]
        world.monitor.owner = owner.allows(own=knob)


@_event(
    "the opening hours turn",
    lambda world: world.is_at_rest and not world.clock_is_behind,
)
def _hours_turn(world):
    opens = bool((world.group or world.monitor.ledger).wishes.after_hours)
    world.post(e.OpeningHours(Hours(opens)))
    _expect(world, Owner.opening if opens else lambda one: one.closing(_layer(world)))


@_event("the clock jumps", lambda world: world.clock_is_behind or _at_night(world))
def _clock_jumps(world):
    """It is put right if it was behind. Otherwise it jumps into the day."""
    if world.clock_is_behind:
        world.post(e.ClockSet())
        for monitor in world.monitors if world.group else ():
            monitor.post([e.ClockSet()], world.now())
    world.night, world.clock_is_behind = world.clock_is_behind, False
    world.look_at_sky(turns=False)
    _expect(world, lambda one: one._replace(night=world.night))


# Starts


def _sent_again(monitor):
    """A level that cannot be read is sent again after a start, an outage or a wake."""
    if monitor.owner.is_defended and monitor.owner.blind:
        monitor.owner = monitor.owner._replace(blind=False, raced=True, unsent=True)


@_event("restart")
def _restart(world):
    age = -708 * _HOUR if world.clock_is_behind else 1.0
    for monitor in world.monitors:
        monitor.restart(
            monitor.store(),
            age,
            world.now(),
            BacklightOptions() if world.group else world.options,
        )
        _sent_again(monitor)
    if world.group:
        world.restart_group(age)
        for one, other in (world.monitors, world.monitors[::-1]):
            # A wish that is waiting gives way to what the rest of the group shows.
            waiting, may = one.ledger.wishes.waiting, other.owner.may
            if one.owner.may["show_input"] == YES:
                waiting = waiting.without(INPUT)  # That one is covered, and not missed.
            one.owner = one.owner.allows(
                {name: may[name] for key, name in _COMPARED.items() if key in waiting}
            )
    if world.clock_is_behind:
        _expect(world, _without_show)
    world.look_at_sky(fades=False)


@_event("restart with the clock behind", _at_night)
def _restart_behind(world):
    world.clock_is_behind, world.night = True, False
    _restart(world)


@_event(
    "restart from an old store",
    _alone,
    _has_mains,
    lambda world: not world.clock_is_behind,
)
def _old_store(world):
    """All wishes since are gone, and so the owner's picture is what the board has."""
    monitor, board = world.monitor, world.monitor.board
    monitor.restart(world.backup, 2 * _DAY, world.now(), world.options)
    world.post(e.Dawned())
    world.look_at_sky(fades=False)
    colors = {}
    for source, color in PLACES:
        value = board.colors[source, color]
        # A color that was covered is lost, and a neutral one stands in for it.
        neutral = [board.colors[source, PLACES[0][1]]] if not value else []
        colors[source, color] = [value, *neutral]
    owner = Owner(
        night=world.night, presets=monitor.owner.presets, events=2, raced=True
    ).wishes(colors, awake=[board.awake], lit=[board.lit], input=[board.input])
    owner = owner.allows(lit=YES)._replace(
        misdirected=monitor.owner.misdirected, left_full=board.level == FULL
    )
    monitor.owner = owner._replace(before=Map())
    _fell_asleep_unprepared(monitor)


# Faults, and a person at the monitor. In a group they happen to one member.


def _raced(world, owner):
    return owner.raced or not world.is_at_rest


@_event("the mains fail", _has_mains)
def _mains_fail(world):
    monitor = world.monitor
    owner = monitor.owner.mains_failed(monitor.board)
    monitor.owner = owner._replace(raced=_raced(world, owner))
    monitor.board = monitor.board.after_cut()._replace(mains=False)


@_event("the mains return", lambda world: not _has_mains(world))
def _mains_return(world):
    monitor = world.monitor
    monitor.board = monitor.board._replace(mains=True)
    observed = monitor.ledger.observed
    noticed = not monitor.steady or observed.away or observed.asleep
    if observed.asleep and not (monitor.owner.keeping or monitor.owner.is_closed):
        # A standby that was asked for meanwhile sounded as if it were done.
        monitor.owner = monitor.owner.allows(awake=YES)
    if not monitor.board.model.readable:
        # A cut that falls between two polls shows only in night vision.
        red = monitor.owner.may["red"] == YES and world.is_at_rest
        monitor.owner = monitor.owner._replace(blind=True)
        if noticed or red:
            _sent_again(monitor)
        if not noticed:
            # Nor need anything tell it from a person who selects another input.
            owner = monitor.owner.allows(show_input=NO)
            monitor.owner = owner._replace(faint=owner.unsent)


@_event("a cut that a poll sees", _has_mains)
def _seen_cut(world):
    _mains_fail(world)
    world.monitor.poll(world.now())
    _mains_return(world)


@_event("a cut between two polls", _has_mains)
def _unseen_cut(world):
    _mains_fail(world)
    _mains_return(world)


@_event("a cut within a poll", _has_mains, lambda world: world.is_at_rest)
def _cut_in_poll(world):
    _unseen_cut(world)
    world.monitor.place = ROUND.index(VOLUME)


@_event("an acknowledge gets lost", lambda world: not world.monitor.loses_acknowledge)
def _lose_acknowledge(world):
    world.monitor.loses_acknowledge = True


def _at_monitor(world, change, **fields):
    monitor = world.monitor
    monitor.board = monitor.board._replace(**fields)
    owner = monitor.owner
    if not owner.keeping:
        owner = change(owner)
        # It may be overwritten by what we were about to send.
        owner = owner if world.is_at_rest else owner.in_doubt()
    monitor.owner = owner._replace(touched=True, raced=_raced(world, owner))


@_event("the knob is turned", _shines)
def _knob(world):
    model = world.monitor.board.model
    step = model.traits.scale.step(KNOB)
    if step == world.monitor.ledger.observed.start_step:
        # It was found with this level after a cut, so such a jump is undone.
        _at_monitor(world, lambda one: one.set_level(KNOB).in_doubt(), step=step)
    elif model.readable:
        _at_monitor(
            world, lambda one: one.set_level(KNOB).wishes(awake=YES, lit=YES), step=step
        )
    else:
        _at_monitor(world, lambda one: one, step=step)
        world.monitor.owner = world.monitor.owner._replace(blind=True)


def _put_to_sleep(owner):
    # Whoever wakes it wants to see it, so a backlight that a show has lit stays on.
    return (
        owner.allows(lit=YES) if True in owner.may["show_light"] else owner
    ).standby()


def _fell_asleep_unprepared(monitor):
    board = monitor.board
    if not board.listens:
        monitor.owner = monitor.owner._replace(asleep_with=(board.level, board.is_red))


@_event("the power button is pressed", _has_mains)
def _button(world):
    if world.monitor.board.awake:
        _at_monitor(world, _put_to_sleep, awake=False)
        _fell_asleep_unprepared(world.monitor)
    else:
        # After hours, a wake that could be a power cut is undone.
        awake = EITHER if world.monitor.owner.after_hours else YES
        _at_monitor(world, lambda one: one.wishes(awake=awake), awake=True)
        if world.monitor.ledger.observed.asleep:  # Otherwise no poll saw the standby.
            _sent_again(world.monitor)


@_event("the input button is pressed", _alone, _shines)
def _input_button(world):
    source = INPUTS[INPUTS.index(world.monitor.board.input) - 1]
    _at_monitor(
        world,
        lambda one: one.picture_in_doubt().wishes(input=[source], show_input=NO),
        input=source,
    )
