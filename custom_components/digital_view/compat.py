"""All that we use of Home Assistant and that any release of it may take away.

No other module imports what a component does not export. Each piece is looked up
when it is needed, so a missing one costs its own feature and one line in the log.
"""

import asyncio
from collections.abc import Awaitable, Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from datetime import timedelta
from enum import StrEnum
from importlib import import_module
import sys
import time
from typing import TYPE_CHECKING, Any, NamedTuple, cast

from homeassistant.components import usb
from homeassistant.const import ATTR_DOMAIN, ATTR_SERVICE, Platform
from homeassistant.core import CALLBACK_TYPE, Event, HomeAssistant, State
from homeassistant.helpers.entity_platform import async_get_platforms
from homeassistant.helpers.intent import IntentResponse
from homeassistant.loader import async_get_integration
from homeassistant.util.dt import utc_from_timestamp
from homeassistant.util.hass_dict import HassKey

from .const import DOMAIN, LOGGER

if TYPE_CHECKING:
    from homeassistant.components.blueprint import DomainBlueprints

_REPORTED: HassKey[set[Loss]] = HassKey(f"{DOMAIN}_compat")

_AUTOMATION = "homeassistant.components.automation"
_CONVERSATION = "homeassistant.components.conversation"
_CORE = "homeassistant.components.homeassistant"
_USB = "homeassistant.components.usb"

# Home Assistant imports this file in a thread, so nothing is imported later, on the
# event loop. Assist's modules are left out, since they come with Assist.
for _module in (
    f"{_AUTOMATION}.helpers",
    f"{_CORE}.exposed_entities",
    "homeassistant.helpers.sun",
    "astral.sun",
):
    with suppress(ImportError):
        import_module(_module)


class Loss(StrEnum):
    """What the user does without while a piece is missing, in the log's words."""

    BLUEPRINTS = "Upgraded blueprints show only after the automations are reloaded"
    DASHBOARD = "The dashboard for monitors is not offered"
    DASHBOARD_AT_START = "A dashboard that is opened during a start needs a reload"
    DIMMING = "Automatic dimming does not work"
    EXPOSURE = "A backlight is not hidden from voice assistants, or shown to them again"
    PORT_USERS = "Set-up cannot tell which ports other integrations use"
    SCENE_ORDER = "The first scene may set a monitor in the wrong order"
    SCENE_STATES = "A saved scene that changes the input may leave out a setting"
    VOICE = "Assist does not understand the sentences for monitors"


@contextmanager
def optional(hass: HomeAssistant, loss: Loss) -> Iterator[None]:
    """Leave a block that fails, and log what that costs the first time."""
    try:
        yield
    except Exception as error:  # noqa: BLE001 - a changed piece can raise anything.
        if loss not in (reported := hass.data.setdefault(_REPORTED, set())):
            reported.add(loss)
            LOGGER.warning(
                "%s. Home Assistant may have changed, so look for an update of this "
                "integration: %r",
                loss,
                error,
            )
            LOGGER.debug("The full error", exc_info=True)


def _find(module: str, name: str) -> Any:
    """Return a name of a module that is imported already."""
    try:
        return getattr(sys.modules[module], name)
    except KeyError, AttributeError:
        raise ImportError(f"{module}.{name} is missing") from None


def automation_blueprints(hass: HomeAssistant) -> DomainBlueprints:
    """Return the cache of the automations' blueprints. Call it within `optional`."""
    get = _find(f"{_AUTOMATION}.helpers", "async_get_blueprints")
    return cast("DomainBlueprints", get(hass))


async def async_port_users(
    hass: HomeAssistant, ports: Sequence[usb.SerialDevice]
) -> Mapping[str, list[usb.SerialPortConsumer]]:
    """Return the integrations and apps that are set up to use each port."""
    with optional(hass, Loss.PORT_USERS):
        return dict(await _find(_USB, "async_get_serial_port_consumers")(hass, ports))
    return {}


def knows_shared_serial_number(port: usb.SerialDevice) -> bool:
    """Tell whether Home Assistant lists a serial number as that of many adapters."""
    # Supported releases lack this list too, so its absence is not logged.
    is_unique = getattr(usb, "has_unique_serial_number", None)
    return is_unique is not None and not is_unique(port)


def sun_elevation(hass: HomeAssistant) -> Callable[[float], float] | None:
    """Return a function from a timestamp to the sun's true elevation, in degrees."""

    def elevation(at: float) -> float:
        # The place is looked up each time, since a ship moves.
        place = _find("homeassistant.helpers.sun", "get_astral_observer")(hass)
        compute = _find("astral.sun", "elevation")
        return float(compute(place, utc_from_timestamp(at), with_refraction=False))

    with optional(hass, Loss.DIMMING):
        elevation(time.time())
        return elevation
    return None


def signed_path(hass: HomeAssistant, path: str, valid_for: timedelta) -> str:
    """Return an address that a browser can fetch without a token."""
    sign = _find("homeassistant.components.http.auth", "async_sign_path")
    return str(sign(hass, path, valid_for))


class Exposure(NamedTuple):
    """Which voice assistants there are, and how an entity is shown to one."""

    exposes_new: dict[str, bool]  # Whether each is given new entities.
    expose: Callable[[HomeAssistant, str, str, bool], None]


def exposure(hass: HomeAssistant) -> Exposure:
    """Return the voice assistants' settings. Call it within `optional`."""
    module = f"{_CORE}.exposed_entities"
    settings = hass.data[_find(f"{_CORE}.const", "DATA_EXPOSED_ENTITIES")]
    assistants = _find(module, "KNOWN_ASSISTANTS")
    return Exposure(
        {one: settings.async_get_expose_new_entities(one) for one in assistants},
        _find(module, "async_expose_entity"),
    )


def is_called_by_intent(call: Event) -> bool:
    """Tell whether an intent is making the call of an action that is beginning now.

    Only the name of its task says so. Its context is that of any other call.
    """
    name = f"intent_call_service_{call.data[ATTR_DOMAIN]}_{call.data[ATTR_SERVICE]}"
    task = asyncio.current_task()
    return task is not None and task.get_name() == name


class Assist(NamedTuple):
    """The parts of the conversation integration that our sentences need."""

    subscribe_chat_logs: Callable[..., CALLBACK_TYPE]
    register_trigger: Callable[..., CALLBACK_TYPE]
    recognize_trigger: Callable[..., Awaitable[object]]
    handle_intents: Callable[..., Awaitable[IntentResponse | None]]
    custom_sentence: str  # The key in an intent's metadata that marks the user's own.


def find_assist(hass: HomeAssistant) -> Assist:
    """Return all of those parts, once Assist is set up. Call it within `optional`."""
    manager = _find(f"{_CONVERSATION}.agent_manager", "get_agent_manager")(hass)
    return Assist(
        _find(f"{_CONVERSATION}.chat_log", "async_subscribe_chat_logs"),
        manager.register_trigger,
        manager.default_agent.async_recognize_sentence_trigger,
        _find(_CONVERSATION, "async_handle_intents"),
        _find(f"{_CONVERSATION}.const", "METADATA_CUSTOM_SENTENCE"),
    )


async def async_import_for_scenes(hass: HomeAssistant, platform: Platform) -> None:
    """Import the module through which a scene sets one kind of entity."""
    with optional(hass, Loss.SCENE_ORDER):
        integration = await async_get_integration(hass, platform)
        await integration.async_get_platform("reproduce_state")


def saved_scene(hass: HomeAssistant, entity_id: str) -> dict[str, State]:
    """Return the states that a scene holds. Another integration's holds none."""
    for platform in async_get_platforms(hass, "homeassistant"):
        scene: Any = platform.entities.get(entity_id)
        if scene is not None:
            with optional(hass, Loss.SCENE_STATES):
                return dict(scene.scene_config.states)
    return {}
