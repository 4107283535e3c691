"""Each action: its fields, and what it does on one monitor."""

from collections.abc import Awaitable, Callable, Mapping
from typing import Any, NamedTuple

import probatio

from homeassistant.components.light import (
    ATTR_BRIGHTNESS_PCT,
    ATTR_TRANSITION,
    VALID_TRANSITION,
)
from homeassistant.const import ATTR_COMMAND, CONF_INCLUDE
from homeassistant.core import ServiceCall, ServiceResponse, SupportsResponse
from homeassistant.helpers import config_validation as cv

from ..const import ASSIST, INPUT, PRESET
from ..coordinator import MonitorCoordinator
from ..digitalview import (
    FAILOVER_SECONDS,
    FINEST_PERCENT,
    PRESET_GROUPS,
    TEMPORARY_SECONDS,
    parse_command,
)
from ..groups.coordinator import GroupCoordinator
from ..screen import PLAYER, ScreenCoordinator
from .presets import (
    FROM_DEVICE,
    async_apply,
    async_delete,
    async_find_preset,
    async_save,
)

SETTING = "setting"

_MOST_SOURCES = 32

type _Data = Mapping[str, Any]


class Action(NamedTuple):
    """One action."""

    # It gets a `MonitorCoordinator`, or with `for_groups` any `ScreenCoordinator`.
    run: Callable[[Any, _Data], Awaitable[ServiceResponse]]
    fields: dict[Any, Any]
    response: SupportsResponse = SupportsResponse.NONE
    admin: bool = False
    for_lights: bool = False  # Of a monitor's entities, only the light is a target.
    for_groups: bool = False  # A group does it as a whole, and not member by member.
    entity: str | None = None  # The key of one that gives the right to call it.
    # Adds to the data what holds for all targets, or raises before anything is sent.
    prepare: Callable[[ServiceCall], Awaitable[_Data]] | None = None


async def _step(monitor: MonitorCoordinator, data: _Data) -> None:
    await monitor.display.step(data[SETTING], up=data["direction"] == "up")


async def _reset(monitor: MonitorCoordinator, data: _Data) -> None:
    await monitor.display.reset(data[SETTING])


async def _get_limits(monitor: MonitorCoordinator, data: _Data) -> ServiceResponse:
    low, high = await monitor.display.tuning.limits(data[SETTING])
    return {"minimum": low, "maximum": high}


async def _get_source_value(
    monitor: MonitorCoordinator, data: _Data
) -> ServiceResponse:
    source = monitor.choices(INPUT).key(data["source"])
    return {"value": await monitor.display.tuning.source_value(data[SETTING], source)}


async def _set_source_value(monitor: MonitorCoordinator, data: _Data) -> None:
    source = monitor.choices(INPUT).key(data["source"])
    await monitor.display.tuning.set_source_value(data[SETTING], source, data["value"])


async def _get_gamma(monitor: MonitorCoordinator, data: _Data) -> ServiceResponse:
    return {"value": await monitor.display.tuning.gamma(data["index"], data["color"])}


async def _set_gamma(monitor: MonitorCoordinator, data: _Data) -> None:
    await monitor.display.tuning.set_gamma(data["index"], data["color"], data["value"])


async def _reset_gamma(monitor: MonitorCoordinator, data: _Data) -> None:
    await monitor.display.tuning.reset_gamma()


async def _send_raw(monitor: MonitorCoordinator, data: _Data) -> ServiceResponse:
    command = parse_command(data[ATTR_COMMAND])
    answer = await monitor.display.tuning.raw(command)
    return {
        "reply": (command + answer).hex(" ").upper(),
        "value": answer.decode("ascii", "backslashreplace"),
    }


async def _set_scheduled_level(monitor: ScreenCoordinator, data: _Data) -> None:
    await monitor.display.backlight.follow_schedule(
        data.get(ATTR_BRIGHTNESS_PCT), fade=data[ATTR_TRANSITION]
    )


async def _set_idle(monitor: ScreenCoordinator, data: _Data) -> None:
    await monitor.display.backlight.set_idle(
        idle=data["idle"], fade=data[ATTR_TRANSITION]
    )


async def _show_temporarily(monitor: ScreenCoordinator, data: _Data) -> None:
    source = data.get("source")
    await monitor.display.temporary.show(
        source=None if source is None else monitor.choices(INPUT).key(source),
        percent=data.get(ATTR_BRIGHTNESS_PCT),
        message=data.get("message"),
        seconds=data["duration"].total_seconds(),
    )


async def _find_signal(monitor: MonitorCoordinator, data: _Data) -> None:
    sources = [monitor.choices(INPUT).key(source) for source in data["sources"]]
    await monitor.display.find_signal(sources, data["delay"].total_seconds())


async def _get_exposed(screen: ScreenCoordinator, _: _Data) -> ServiceResponse:
    """Tell an automation what Assist may command, which no template can find out."""
    reached = [screen] if screen.is_exposed(ASSIST, PLAYER) else []
    if (
        reached
        and isinstance(screen, GroupCoordinator)
        and (hidden := screen.hidden_from(ASSIST))
    ):
        reached = [one for one in screen.members if one not in hidden]
    return {"media_players": [one.entity_id_of(*PLAYER) for one in reached]}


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

ACTIONS = {
    "step_setting": Action(
        _step, _SETTING | _required(direction=probatio.In(["up", "down"]))
    ),
    "reset_setting": Action(_reset, _SETTING),
    "get_limits": Action(_get_limits, _SETTING, SupportsResponse.ONLY),
    "get_source_value": Action(_get_source_value, _SOURCE, SupportsResponse.ONLY),
    "set_source_value": Action(_set_source_value, _SOURCE | _VALUE),
    "get_gamma": Action(_get_gamma, _POINT, SupportsResponse.ONLY),
    "set_gamma": Action(_set_gamma, _POINT | _VALUE),
    "reset_gamma": Action(_reset_gamma, {}),
    "send_raw_command": Action(
        _send_raw, _required(command=cv.string), SupportsResponse.OPTIONAL, admin=True
    ),
    "set_scheduled_level": Action(
        _set_scheduled_level, _LEVEL | _FADE, for_lights=True, for_groups=True
    ),
    "set_idle": Action(
        _set_idle, _required(idle=cv.boolean) | _FADE, for_lights=True, for_groups=True
    ),
    "show_temporarily": Action(_show_temporarily, _LEVEL | _SHOWN, for_groups=True),
    "find_signal": Action(_find_signal, _SEARCH, entity="input"),
    "get_exposed": Action(_get_exposed, {}, SupportsResponse.ONLY, for_groups=True),
    "save_preset": Action(
        async_save,
        _NAME | _INCLUDE,
        SupportsResponse.OPTIONAL,
        for_groups=True,
        entity=PRESET,
    ),
    "apply_preset": Action(
        async_apply,
        _NAME | {probatio.Optional(FROM_DEVICE): cv.string} | _FADE,
        SupportsResponse.OPTIONAL,
        for_groups=True,
        entity=PRESET,
        prepare=async_find_preset,
    ),
    "delete_preset": Action(async_delete, _NAME, for_groups=True, entity=PRESET),
}
