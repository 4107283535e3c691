"""Every action, command and call, on one monitor and on 64, beside its bytes' time.

The bytes are those that cross the first monitor's line meanwhile. The lines work side
by side, so 64 monitors need no more time on the wire than one.
"""

import asyncio
from collections.abc import AsyncIterator, Awaitable, Callable
from contextlib import AsyncExitStack
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory
from time import monotonic
from typing import Any

from custom_components.digital_view.digitalview import Display, Line, connect, probe
from scripts.lib.harness import DOMAIN

from .command_line import digital_view
from .figures import Figure
from .rig import Rig
from .subjects import BYTE

MANY = 64

_MODEL = "sp_1920_dual_hdmi"
_VOLUME = {"setting": "volume"}
_SOURCE = {"setting": "contrast", "source": "dvi_1"}
# An action, the entity that it is called on, and its data.
type _Actions = tuple[tuple[str, str, dict[str, Any]], ...]
_ACTIONS: _Actions = (
    ("light.turn_on", "light.backlight", {"brightness_pct": 40}),
    ("number.set_value", "number.contrast", {"value": 40}),
    ("switch.turn_on", "switch.mute", {}),
    ("select.select_option", "select.scaling_mode", {"option": "4_3"}),
    ("switch.turn_on", "switch.night_vision", {}),
    ("switch.turn_off", "switch.night_vision", {}),
    ("switch.turn_on", "switch.keep_settings", {}),
    ("switch.turn_off", "switch.keep_settings", {}),
    ("media_player.volume_up", "media_player", {}),
    ("remote.send_command", "remote.menu_keys", {"command": "up"}),
    ("button.press", "button.identify", {}),
    ("step_setting", "media_player", {**_VOLUME, "direction": "up"}),
    ("reset_setting", "media_player", _VOLUME),
    ("send_raw_command", "media_player", {"command": "81 3F"}),
    ("set_scheduled_level", "light.backlight", {"brightness_pct": 20}),
    ("set_idle", "light.backlight", {"idle": True}),
    ("set_idle", "light.backlight", {"idle": False}),
    ("dim", "media_player", {"direction": "darker"}),
    ("show_temporarily", "media_player", {"brightness_pct": 90, "duration": 1}),
    ("find_signal", "media_player", {"sources": ["hdmi_2"]}),
    ("get_exposed", "media_player", {}),
    ("save_preset", "media_player", {"name": "Day"}),
    ("apply_preset", "media_player", {"name": "Day"}),
    ("delete_preset", "media_player", {"name": "Day"}),
    ("media_player.turn_off", "media_player", {}),
    ("media_player.turn_on", "media_player", {}),
)
_POINT = {"index": 16, "color": "red"}
# Few models have these, so they are timed on one monitor.
_RARE_ACTIONS: dict[str, _Actions] = {
    "cpx2_173": (
        ("notify.send_message", "notify.text", {"message": "Doorbell"}),
        ("get_limits", "media_player", {"setting": "contrast"}),
        ("set_source_value", "media_player", {**_SOURCE, "value": 60}),
        ("get_source_value", "media_player", _SOURCE),
    ),
    "hm_20t07": (
        ("set_gamma", "media_player", {**_POINT, "value": 20}),
        ("get_gamma", "media_player", _POINT),
        ("reset_gamma", "media_player", {}),
    ),
}
_COMMANDS = (
    "probe {}",
    "status {}",
    "get {} volume",
    "get {}",
    "set {} contrast 40",
    "step {} volume up",
    "press {} up",
    "raw {} 81 3F",
    "identify {}",
    "save {} {file} --force",
    "diff {} {file}",
    "restore {} {file}",
)
_CALLS: dict[str, Callable[[Display], Awaitable[object]]] = {
    "get": lambda one: one.get("volume"),
    "set": lambda one: one.set("contrast", 40),
    "step": lambda one: one.step("volume", up=True),
    "reset": lambda one: one.reset("volume"),
    "backlight.turn_on": lambda one: one.backlight.turn_on(40),
    "backlight.multiply": lambda one: one.backlight.multiply(0.5),
    "night_vision.set": lambda one: one.night_vision.set(on=True),
    "lift_layers": lambda one: one.lift_layers(),
    "tuning.limits": lambda one: one.tuning.limits("contrast"),
    "presets.save": lambda one: one.presets.save("Day"),
    "presets.apply": lambda one: one.presets.recall("Day"),
    "press": lambda one: one.press("up"),
    "turn_off": lambda one: one.turn_off(),
    "turn_on": lambda one: one.turn_on(),
}


async def _timed(
    rig: Rig, name: str, urls: list[str], work: Awaitable[object]
) -> Figure:
    before, began = await rig.far("traffic", urls[0]), monotonic()
    await work
    seconds = monotonic() - began
    wire = (await rig.far("traffic", urls[0]) - before) * BYTE
    return Figure(f"{name}, on {len(urls)}", 1000 * seconds, "ms", wire=1000 * wire)


async def actions(rig: Rig) -> AsyncIterator[Figure]:
    """Call each action through Home Assistant."""
    lines = await rig.add(_MODEL, MANY + 1)
    rare = [(await rig.add(model), table) for model, table in _RARE_ACTIONS.items()]
    await asyncio.sleep(45)  # The rare commands are found meanwhile.
    for chosen, table in ((lines[:1], _ACTIONS), (lines[1:], _ACTIONS), *rare):
        urls = [line.url for line in chosen]
        for action, key, data in table:
            domain, _, service = action.rpartition(".")
            call = rig.api.ask(
                "call_service",
                domain=domain or DOMAIN,
                service=service,
                target={"entity_id": [line.devices[0][key] for line in chosen]},
                service_data=data,
                return_response=action.startswith("get_"),
            )
            yield await _timed(rig, f"{action} ({key})", urls, call)
            await asyncio.sleep(0.2)


async def commands(rig: Rig) -> AsyncIterator[Figure]:
    """Run each command, as a process of its own."""
    for count in (1, MANY):
        urls = [await rig.far("plug", _MODEL) for _ in range(count)]
        with TemporaryDirectory() as folder:
            file = Path(folder, "settings.txt" if count == 1 else "")
            for command in _COMMANDS:
                words = command.format(",".join(urls), file=file).split()
                name = command.partition(" {file}")[0].replace(" {}", "")
                yield await _timed(rig, name, urls, digital_view(folder, *words))


async def calls(rig: Rig) -> AsyncIterator[Figure]:
    """Make each call of the library."""
    for count in (1, MANY):
        urls = [await rig.far("plug", _MODEL) for _ in range(count)]
        found: list[Line] = []
        displays: list[Display] = []
        async with AsyncExitStack() as stack:
            yield await _timed(rig, "probe", urls, _each(probe, urls, found))
            opening = _each(partial(_connect, stack), found, displays)
            yield await _timed(rig, "connect", urls, opening)
            for name, call in _CALLS.items():
                yield await _timed(rig, name, urls, _each(call, displays, []))


async def _connect(stack: AsyncExitStack, line: Line) -> Display:
    return await stack.enter_async_context(connect(line))


async def _each[A, R](
    work: Callable[[A], Awaitable[R]], items: list[A], results: list[R]
) -> None:
    results += await asyncio.gather(*map(work, items))
