"""Each action: its fields, and what it does on one monitor or group."""

from collections.abc import Awaitable, Callable, Mapping
from dataclasses import replace
from typing import Any, NamedTuple

import probatio

from homeassistant.components.light import (
    ATTR_BRIGHTNESS_PCT,
    ATTR_TRANSITION,
    VALID_TRANSITION,
)
from homeassistant.const import ATTR_COMMAND, CONF_INCLUDE, CONF_MODEL, CONF_NAME
from homeassistant.core import ServiceCall, ServiceResponse, SupportsResponse
from homeassistant.helpers import config_validation as cv

from ..const import ASSIST, BACKLIGHT, INPUT, PLAYER, PRESET, UNSURE_CHOICES
from ..coordinator import ScreenCoordinator
from ..digitalview import DigitalViewError, Preset
from ..digitalview.internal import (
    DIM_RATIOS,
    FAILOVER_SECONDS,
    FINEST_PERCENT,
    PRESET_GROUPS,
    TEMPORARY_SECONDS,
    parse_command,
)
from ..user_call import UserCall
from .targets import async_source

FROM_DEVICE = "from_device"

SETTING = "setting"

_MOST_SOURCES = 32

type _Data = Mapping[str, Any]


class Service(NamedTuple):
    """One action."""

    run: Callable[[UserCall, _Data], Awaitable[ServiceResponse]]
    fields: dict[Any, Any]
    response: SupportsResponse = SupportsResponse.NONE
    admin: bool = False
    for_lights: bool = False  # Of a monitor's entities, only the light is a target.
    for_groups: bool = False  # A group does it as a whole, and not member by member.
    entity: str | None = None  # The key of one that gives the right to call it.
    # Adds to the data what holds for all targets, or raises before anything is sent.
    prepare: Callable[[ServiceCall], Awaitable[_Data]] | None = None


async def _step(call: UserCall, data: _Data) -> None:
    await call.monitor.step(data[SETTING], up=data["direction"] == "up")


async def _reset(call: UserCall, data: _Data) -> None:
    await call.monitor.reset(data[SETTING])


async def _get_limits(call: UserCall, data: _Data) -> ServiceResponse:
    low, high = await call.monitor.tuning.limits(data[SETTING])
    return {"minimum": low, "maximum": high}


async def _get_source_value(call: UserCall, data: _Data) -> ServiceResponse:
    source = call.screen.choices(INPUT).key(data["source"])
    return {"value": await call.monitor.tuning.source_value(data[SETTING], source)}


async def _set_source_value(call: UserCall, data: _Data) -> None:
    source = call.screen.choices(INPUT).key(data["source"])
    await call.monitor.tuning.set_source_value(data[SETTING], source, data["value"])


async def _get_gamma(call: UserCall, data: _Data) -> ServiceResponse:
    return {"value": await call.monitor.tuning.gamma(data["index"], data["color"])}


async def _set_gamma(call: UserCall, data: _Data) -> None:
    await call.monitor.tuning.set_gamma(data["index"], data["color"], data["value"])


async def _reset_gamma(call: UserCall, data: _Data) -> None:
    await call.monitor.tuning.reset_gamma()


async def _send_raw(call: UserCall, data: _Data) -> ServiceResponse:
    command = parse_command(data[ATTR_COMMAND])
    answer = await call.monitor.tuning.raw(command)
    return {
        "reply": (command + answer).hex(" ").upper(),
        "value": answer.decode("ascii", "backslashreplace"),
    }


async def _set_scheduled_level(call: UserCall, data: _Data) -> None:
    await call.display.backlight.follow_schedule(
        data.get(ATTR_BRIGHTNESS_PCT), fade=data[ATTR_TRANSITION]
    )


async def _set_idle(call: UserCall, data: _Data) -> None:
    await call.display.backlight.set_idle(idle=data["idle"], fade=data[ATTR_TRANSITION])


async def _dim(call: UserCall, data: _Data) -> None:
    darker = data["direction"] == "darker"
    await call.display.backlight.dim(darker=darker, amount=data["amount"])


async def _show_temporarily(call: UserCall, data: _Data) -> None:
    source = data.get("source")
    await call.display.temporary.show(
        source=None if source is None else call.screen.choices(INPUT).key(source),
        percent=data.get(ATTR_BRIGHTNESS_PCT),
        message=data.get("message"),
        seconds=data["duration"].total_seconds(),
    )


async def _find_signal(call: UserCall, data: _Data) -> None:
    sources = [call.screen.choices(INPUT).key(source) for source in data["sources"]]
    await call.monitor.find_signal(sources, data["delay"].total_seconds())


async def _get_exposed(call: UserCall, _: _Data) -> ServiceResponse:
    """Tell an automation what Assist may command, which no template can find out."""
    screen = call.screen
    reached = [screen] if screen.is_exposed(ASSIST, PLAYER) else []
    if reached and (hidden := screen.hidden_from(ASSIST)):
        reached = [one for one in screen.members if one not in hidden]
    return {"media_players": [one.entity_id_of(*PLAYER) for one in reached]}


async def _find_preset(call: ServiceCall) -> dict[str, Any]:
    """Return the monitor to copy from and its preset, if the call names one."""
    if FROM_DEVICE not in call.data:
        return {}
    source = await async_source(call, call.data[FROM_DEVICE], PRESET)
    try:
        return {PRESET: (source, source.display.presets.get(call.data[CONF_NAME]))}
    except DigitalViewError as error:
        raise source.translated(error) from error


async def _save_preset(call: UserCall, data: _Data) -> ServiceResponse:
    """Save the monitor as it is now."""
    skipped = await call.display.presets.save(data[CONF_NAME], data[CONF_INCLUDE])
    return {"skipped": list(skipped)}


async def _apply_preset(call: UserCall, data: _Data) -> ServiceResponse:
    """Bring back a preset of its own, or another monitor's."""
    presets, fade = call.display.presets, data[ATTR_TRANSITION]
    if PRESET in data:
        source, preset = data[PRESET]
        outcome = await presets.apply(_carried(source, preset, call.screen), fade=fade)
    else:
        outcome = await presets.recall(data[CONF_NAME], fade=fade)
    return {"changed": list(outcome.changed), "skipped": list(outcome.skipped)}


def _carried(
    source: ScreenCoordinator, preset: Preset, target: ScreenCoordinator
) -> Preset:
    """Return a preset for another model, on which a choice goes by its name."""
    if target.config.options.get(CONF_MODEL, preset.model) == preset.model:
        return preset
    values = dict(preset.values)
    for key in values.keys() & UNSURE_CHOICES:
        label = str(values[key])
        # An empty one fits nothing, so it is skipped with all that depends on it.
        name = source.choices(key).names.get(label, label)
        values[key] = target.choices(key).offered(name) or ""
    return replace(preset, values=values)


async def _delete_preset(call: UserCall, data: _Data) -> None:
    """Delete a preset."""
    await call.display.presets.remove(data[CONF_NAME])


def _required(**fields: Any) -> dict[Any, Any]:
    return {probatio.Required(name): check for name, check in fields.items()}


# Ranges and options depend on the monitor, so the library checks them.
_NUMBER = probatio.Coerce(float)
_SETTING = _required(setting=cv.string)
_SOURCE = _SETTING | _required(source=cv.string)
_POINT = _required(index=_NUMBER, color=cv.string)
_VALUE = _required(value=_NUMBER)
_LEVEL = {
    probatio.Optional(ATTR_BRIGHTNESS_PCT): probatio.All(
        _NUMBER, probatio.Range(min=FINEST_PERCENT, max=100)
    )
}
_FADE = {probatio.Optional(ATTR_TRANSITION, default=0): VALID_TRANSITION}
_WORD = probatio.All(cv.string, str.strip, str.lower)
_DIM = {
    probatio.Required("direction"): probatio.All(
        _WORD, probatio.In(["darker", "brighter"])
    ),
    probatio.Optional("amount", default="normal"): probatio.All(
        _WORD, probatio.In(list(DIM_RATIOS))
    ),
}
_SHOWN = {
    probatio.Optional("source"): cv.string,
    probatio.Optional("message"): cv.string,
    probatio.Optional("duration", default=TEMPORARY_SECONDS): cv.time_period,
}
_SEARCH = {
    probatio.Required("sources"): probatio.All(
        cv.ensure_list, probatio.Length(max=_MOST_SOURCES), [cv.string]
    ),
    probatio.Optional("delay", default=FAILOVER_SECONDS): cv.time_period,
}
_NAME = _required(name=cv.string)
_INCLUDE = {
    probatio.Optional(CONF_INCLUDE, default=list(PRESET_GROUPS[:1])): probatio.All(
        cv.ensure_list, [cv.string]
    )
}

SERVICES = {
    "step_setting": Service(
        _step, _SETTING | _required(direction=probatio.In(["up", "down"]))
    ),
    "reset_setting": Service(_reset, _SETTING),
    "get_limits": Service(_get_limits, _SETTING, SupportsResponse.ONLY),
    "get_source_value": Service(_get_source_value, _SOURCE, SupportsResponse.ONLY),
    "set_source_value": Service(_set_source_value, _SOURCE | _VALUE),
    "get_gamma": Service(_get_gamma, _POINT, SupportsResponse.ONLY),
    "set_gamma": Service(_set_gamma, _POINT | _VALUE),
    "reset_gamma": Service(_reset_gamma, {}),
    "send_raw_command": Service(
        _send_raw, _required(command=cv.string), SupportsResponse.OPTIONAL, admin=True
    ),
    "set_scheduled_level": Service(
        _set_scheduled_level, _LEVEL | _FADE, for_lights=True, for_groups=True
    ),
    "set_idle": Service(
        _set_idle, _required(idle=cv.boolean) | _FADE, for_lights=True, for_groups=True
    ),
    "dim": Service(_dim, _DIM, for_groups=True, entity=BACKLIGHT),
    "show_temporarily": Service(_show_temporarily, _LEVEL | _SHOWN, for_groups=True),
    "find_signal": Service(_find_signal, _SEARCH, entity="input"),
    "get_exposed": Service(_get_exposed, {}, SupportsResponse.ONLY, for_groups=True),
    "save_preset": Service(
        _save_preset,
        _NAME | _INCLUDE,
        SupportsResponse.OPTIONAL,
        for_groups=True,
        entity=PRESET,
    ),
    "apply_preset": Service(
        _apply_preset,
        _NAME | {probatio.Optional(FROM_DEVICE): cv.string} | _FADE,
        SupportsResponse.OPTIONAL,
        for_groups=True,
        entity=PRESET,
        prepare=_find_preset,
    ),
    "delete_preset": Service(_delete_preset, _NAME, for_groups=True, entity=PRESET),
}
