"""What can happen in a night. Each event acts, and tells the oracle what it did."""

import asyncio
from contextlib import suppress
from dataclasses import replace

from homeassistant.exceptions import HomeAssistantError
from homeassistant.setup import async_setup_component
from tests.support import presets, scenes
from tests.support.home import (
    AUTOMATIC,
    BACKLIGHT,
    CONTRAST,
    GREEN,
    IDENTIFY,
    LIGHT,
    NIGHT_LEVEL,
    NIGHT_VISION,
    PLAYER,
    RESUME,
    TEMPERATURE,
)

BLUE = "number.chart_display_blue_level"
FACTORY_RESET = "button.chart_display_factory_reset"
NIGHT_LEVELS = (10, 15, 20)
PERSONS_LEVELS = (4, 8, 30, 45, 60, 100)
# Polls are 5 s apart, and one missed reply changes nothing.
SURELY_SEEN = 15

# The inputs and color temperatures in use, by name and by the simulator's code.
_HDMI = {"hdmi_1": "H1", "hdmi_2": "H2"}
INPUTS = {
    "sp_1920_dual_hdmi": _HDMI,
    "svx_4096": _HDMI,
    "generic_classic": {"vga_1": "A1", "dvi_1": "F1"},
    "hm_20t07": {},
}
TEMPERATURES = {
    "sp_1920_dual_hdmi": {"7500k": "4", "6500k": "3"},
    "svx_4096": {"7500k": "4", "6500k": "3"},
    "generic_classic": {"6500k": "2", "8000k": "1"},
    "hm_20t07": {"6500k": "2", "8000k": "1"},
}

EVENTS = []


def event(weight, when=lambda screen: True):
    """Register an event that is drawn only if `when` holds in every allowed state."""

    def register(function):
        function.weight, function.when = weight, when
        EVENTS.append(function)
        return function

    return register


def draw_event(night, among=EVENTS):
    possible = [one for one in among if night.oracle.always(one.when)]
    return night.draw.choices(possible, [one.weight for one in possible])[0]


def keep_per_input(monitor, *names):
    """Give each input of a simulated board its own value of these settings."""
    for name in names:
        row = monitor.settings[name]
        monitor.settings[name] = replace(row, per=("input", *row.per))


def steps(monitor, name, percent):
    row = monitor.settings[name]
    return round(row.low + percent * (row.high - row.low) / 100)


def awake(screen):
    return not screen.standby


def lit(screen):
    return not screen.dark


def has_inputs(screen):
    return awake(screen) and INPUTS[screen.board.model]


def _an_input(night):
    return night.draw.choice([*INPUTS[night.board.model].items()] or [(None, None)])


# A person in Home Assistant.


@event(6)
async def set_level(night):
    level = night.draw.choice([*PERSONS_LEVELS, night.screen.night_level])
    fade = night.draw.choice((None, 0, 3))
    night.expect("set_level", level, note=f"transition {fade}")
    if fade is None:
        await night.home.set(BACKLIGHT, level)
    else:
        await night.home.call(
            "light.turn_on", LIGHT, brightness_pct=level, transition=fade
        )


@event(3, awake)
async def turn_off(night):
    night.expect("turn_off")
    await night.home.call("light.turn_off", LIGHT)


@event(12, lambda screen: screen.dark)
async def turn_on(night):
    night.expect("turn_on")
    await night.home.call("light.turn_on", LIGHT)


@event(3, awake)
async def enter_standby(night):
    night.expect("enter_standby")
    await night.home.call("media_player.turn_off", PLAYER)


@event(8, lambda screen: screen.standby)
async def wake(night):
    night.expect("wake")
    await night.home.call("media_player.turn_on", PLAYER)


@event(3)
async def set_idle(night):
    idle = not night.screen.idle and night.draw.random() < 0.8
    night.expect("set_idle", idle)
    await night.home.act("set_idle", idle=idle)


@event(2, lambda screen: screen.automatic)
async def resume_dimming(night):
    night.expect("resume")
    await night.home.call("button.press", RESUME)


@event(1)
async def set_night_level(night):
    level = night.draw.choice(NIGHT_LEVELS)
    night.expect("set_night_level", level)
    await night.home.set(NIGHT_LEVEL, level)


# Without automatic dimming, nothing can know the level that such a board woke with.
@event(2, lambda s: lit(s) and (s.board.readable or not s.board.forgets))
async def switch_dimming(night):
    await night.quiet()
    on = not night.screen.automatic
    night.expect("set_automatic", on)
    await night.home.set(AUTOMATIC, "on" if on else "off")


@event(5, lambda screen: screen.board.red_by)
async def night_vision(night):
    red, by_effect = not night.screen.red, night.draw.random() < 0.5
    night.expect("set_red", red, note="effect" if by_effect else "switch")
    if by_effect:
        night.expect("turn_on")
        effect = "night_vision" if red else "off"
        await night.home.call("light.turn_on", LIGHT, effect=effect)
    else:
        await night.home.set(NIGHT_VISION, "on" if red else "off")


@event(3, has_inputs)
async def select_input(night):
    name, code = _an_input(night)
    night.expect("set_input", code)
    await night.home.call("media_player.select_source", PLAYER, source=name)


@event(2, awake)
async def select_temperature(night):
    name, code = night.draw.choice([*TEMPERATURES[night.board.model].items()])
    night.expect("set_temperature", code)
    await night.home.set(TEMPERATURE, name)


@event(3, awake)
async def set_color(night):
    index, percent = night.draw.randrange(2), night.draw.randint(20, 100)
    night.expect("set_color", index, steps(night.monitor, "green_level", percent))
    await night.home.set((GREEN, BLUE)[index], percent)


@event(1, awake)
async def set_contrast(night):
    percent = night.draw.randint(20, 90)
    night.expect("set_contrast", steps(night.monitor, "contrast", percent))
    await night.home.set(CONTRAST, percent)


@event(2, lit)
async def identify(night):
    await night.quiet()
    night.tell("identify")
    await night.home.call("button.press", IDENTIFY)


@event(1, lit)
async def factory_reset(night):
    night.expect("factory_reset")
    await night.home.call("button.press", FACTORY_RESET)
    await night.quiet(12)


@event(2)
async def change_options(night):
    red = bool(night.board.red_by) and night.draw.random() < 0.5
    minutes, restore = night.draw.choice((None, 30)), night.draw.random() < 0.5
    night.expect("set_options", red, minutes, restore)
    await night.choose_options(red, minutes, restore)


# Presets, scenes and what is shown for a while.


@event(2, lit)
async def save_preset(night):
    await night.quiet()
    with_level = night.draw.random() < 0.5
    night.expect("save_preset", with_level)
    include = ["picture", "backlight"] if with_level else ["picture"]
    await presets.call(night.home, "save", "Chart", include=include)


@event(3, lambda screen: awake(screen) and screen.preset)
async def apply_preset(night):
    night.expect("apply_preset")
    await presets.call(night.home, "apply", "Chart")


async def _take_snapshot(night, entities, *, everything):
    await night.quiet()
    for domain in ("homeassistant", "scene"):
        assert await async_setup_component(night.home.hass, domain, {})
    night.expect("take_snapshot", everything)
    await night.home.call("scene.create", scene_id="before", snapshot_entities=entities)


async def _restore_snapshot(night, **data):
    night.expect("restore_snapshot")
    night.maybe_stall()
    await night.home.call("scene.turn_on", "scene.before", **data)
    await night.quiet(10)


@event(4)
async def doorbell(night):
    """Play the script with a snapshot and two scenes that owners have written."""
    await _take_snapshot(night, [LIGHT, PLAYER], everything=False)
    name, code = _an_input(night)
    player = {"state": "on", "source": name} if name else {"state": "on"}
    night.expect("set_level", 100, note="doorbell")
    if name:
        night.expect("set_input", code)
    night.maybe_stall()
    light = {"state": "on", "brightness": 255}
    await scenes.apply(night.home, {LIGHT: light, PLAYER: player})
    await night.quiet()
    if night.draw.random() < 0.2:
        await draw_event(night, [reload, crash])(night)
    await night.leap(20)
    await _restore_snapshot(night, transition=4)


@event(3, lambda screen: not screen.deaf)
async def snapshot_of_everything(night):
    await night.quiet()
    entities = scenes.entities(night.home)
    night.draw.shuffle(entities)
    await _take_snapshot(night, entities, everything=True)
    changes = [set_level, turn_off, turn_on, enter_standby, night_vision]
    changes += [select_input, select_temperature, set_color, set_contrast]
    for _ in range(2):
        await draw_event(night, changes)(night)
        await night.quiet()
    await _restore_snapshot(night)


@event(4)
async def show_temporarily(night):
    level = night.draw.choice((None, 5, 70, 100))
    name, code = _an_input(night)
    if level and night.draw.random() < 0.3:
        name = code = None
    elif not name:
        level = level or 70
    data = {"brightness_pct": level, "source": name, "duration": 600}
    night.expect("show_temporarily", level, code)
    await night.home.act("show_temporarily", **{k: v for k, v in data.items() if v})
    await night.quiet()
    if night.draw.random() < 0.5:
        await draw_event(night, [set_level, power_cut, reload, crash])(night)
        await asyncio.sleep(4)
    if night.draw.random() < 0.3:
        night.expect("end_temporary", note="duration 0")
        await night.home.act("show_temporarily", duration=0)
    else:
        night.expect("end_temporary", note="its time is up")
        await night.leap(600)
    await night.quiet()


# A person at the monitor.


@event(4, lambda screen: lit(screen) and screen.board.readable)
async def turn_knob(night):
    await night.quiet()
    level = night.draw.choice(PERSONS_LEVELS)
    for _ in range(night.draw.choice((1, 2)) if level == 100 else 1):
        night.expect("turn_knob", level)
        night.at_monitor("backlight", steps(night.monitor, "backlight", level))
        await night.quiet(12)


@event(3)
async def power_button(night):
    await night.quiet()
    asleep = night.screen.standby
    # A board that falls silent by its own button cannot be told from a dead one.
    if not asleep and night.board.standby == "silent":
        await enter_standby(night)
        return
    night.expect("wake" if asleep else "enter_standby", note="at the monitor")
    night.at_monitor("power", "1" if asleep else "0")
    await night.quiet(12)


@event(2, has_inputs)
async def input_button(night):
    await night.quiet()
    _, code = _an_input(night)
    night.expect("set_input", code, note="at the monitor")
    night.at_monitor("input", code)
    await night.quiet(12)


@event(1, lit)
async def green_in_the_menu(night):
    await night.quiet()
    value = steps(night.monitor, "green_level", night.draw.randint(20, 100))
    night.expect("set_green_at_monitor", value)
    night.at_monitor("green_level", value)
    await night.quiet()


# Faults.


@event(8)
async def power_cut(night):
    # A board that cannot report its level can hide a short cut for good.
    hides = night.board.forgets and not night.board.readable
    seconds = night.draw.choice((20, 60) if hides else (1, 2, 4, 7, 10, 20, 60))
    await asyncio.sleep(night.draw.uniform(0, 5))
    await night.finish_writing()
    night.tell(f"mains off for {seconds} s")
    night.monitor.cut_mains()
    await asyncio.sleep(seconds)
    night.expect("cut", seconds >= SURELY_SEEN)
    night.restore_mains()
    await night.quiet(15)


@event(2, awake)
async def command_in_an_outage(night):
    await night.quiet()
    night.monitor.cut_mains()
    delay = night.draw.choice((0, 3, 20))
    night.tell(f"mains off, and {delay} s later a level of 90 that must fail")
    await asyncio.sleep(delay)
    with suppress(HomeAssistantError):
        await night.home.set(BACKLIGHT, 90)
    await asyncio.sleep(SURELY_SEEN)
    night.expect("cut", True)
    night.restore_mains()
    await night.quiet(15)


@event(3)
async def reload(night):
    night.expect("restart", note="reload")
    await night.home.restart()


@event(3)
async def crash(night):
    await asyncio.sleep(1)
    # The level of a board that cannot report it is sent again only if it is lit.
    with_cut = night.board.readable and night.draw.random() < 0.3
    if with_cut:
        await night.finish_writing()
        night.expect("cut", False, note="Home Assistant goes down too")
        night.monitor.cut_mains()
        night.restore_mains()
    night.expect("restart", note="crash")
    await night.home.crash()
    if with_cut:
        await night.quiet(12)


@event(1)
async def stall(night):
    seconds = night.draw.choice((2, 8, 30))
    await asyncio.sleep(night.draw.uniform(0, 5))
    night.stall(0, seconds)


@event(2, lambda screen: screen.sensor)
async def lose_or_find_sensor(night):
    lost = night.screen.sensor_lost is None
    night.expect("lose_sensor", lost)
    night.days.shine("unavailable" if lost else 1)


@event(4)
async def time_passes(night):
    await night.quiet()
    seconds = 60 * night.draw.choice((4, 15, 45))
    night.tell(f"{seconds} s pass")
    await night.leap(seconds)
    await night.quiet()
