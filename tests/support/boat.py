"""A home with two like-named monitors, a lamp and a television."""

import asyncio

from pytest_homeassistant_custom_component.common import (
    MockConfigEntry,
    setup_test_component_platform,
)

from custom_components.digital_view.digitalview.simulator import Monitor
from custom_components.digital_view.voice.language import load_language
from homeassistant.components import conversation
from homeassistant.components.homeassistant.exposed_entities import async_expose_entity
from homeassistant.components.light import ColorMode, LightEntity
from homeassistant.components.media_player import (
    MediaPlayerEntity,
    MediaPlayerEntityFeature,
)
from homeassistant.core import Context
from homeassistant.helpers import (
    area_registry as ar,
    device_registry as dr,
    entity_registry as er,
)
from homeassistant.setup import async_setup_component

LIGHT = "light.plotter_backlight"
PLAYER = "media_player.plotter"
AUTOMATIC = "switch.plotter_automatic_dimming"
RADAR = {"input_names": {"displayport_1": "Radar"}, "hidden_inputs": ["dvi_1"]}


class Lamp(LightEntity):
    _attr_name = "Lamp"
    _attr_unique_id = "lamp"
    _attr_is_on = True
    _attr_color_mode = ColorMode.BRIGHTNESS
    _attr_supported_color_modes = frozenset({ColorMode.BRIGHTNESS})

    def __init__(self, calls):
        self._calls = calls

    async def async_turn_on(self, **data):
        self._calls.append(("lamp", data))

    async def async_turn_off(self, **_):
        self._calls.append(("lamp", "off"))


class Television(MediaPlayerEntity):
    _attr_name = "TV"
    _attr_unique_id = "tv"
    _attr_state = "on"
    _attr_volume_level = 0.5
    _attr_supported_features = (
        MediaPlayerEntityFeature.TURN_ON
        | MediaPlayerEntityFeature.TURN_OFF
        | MediaPlayerEntityFeature.VOLUME_SET
        | MediaPlayerEntityFeature.VOLUME_STEP
        | MediaPlayerEntityFeature.VOLUME_MUTE
    )

    def __init__(self, calls):
        self._calls = calls

    async def async_turn_on(self):
        self._calls.append(("tv", "on"))

    async def async_turn_off(self):
        self._calls.append(("tv", "off"))

    async def async_set_volume_level(self, volume):
        self._calls.append(("tv", volume))

    async def async_mute_volume(self, mute):
        self._calls.append(("tv", "mute"))


class Boat:
    """`plotter` is on the bridge with the lamp, `second` in the cabin with the TV."""

    def __init__(self, home):
        self.home, self.hass = home, home.hass
        self.calls = []  # To the lamp and the television.
        self.devices = {}

    async def furnish(self):
        hass, home = self.hass, self.home
        for name in ("Bridge", "Cabin", "Galley"):
            ar.async_get(hass).async_create(name)
        for domain, thing in (("light", Lamp), ("media_player", Television)):
            setup_test_component_platform(hass, domain, [thing(self.calls)])
            config = {domain: {"platform": "test"}}
            assert await async_setup_component(hass, domain, config)
        await hass.async_block_till_done()
        self.change("light.lamp", area_id="bridge")
        self.change("media_player.tv", area_id="cabin")
        self.second = await self.install("Plotter 2", area="cabin")
        self.plotter = await self.install("Plotter", area="bridge", options=RADAR)
        await home.set("number.plotter_contrast", 20)
        await home.act("save_preset", name="Film night")
        await home.set("number.plotter_contrast", 50)
        await self.reset()

    async def install(self, name, model="sp_1920_dual_hdmi", area=None, **more):
        monitor = await self.home.install(Monitor(model), name=name, **more)
        self.devices[name] = self.home.device.id
        self.move(name, area)
        return monitor

    def move(self, name, area):
        dr.async_get(self.hass).async_update_device(self.devices[name], area_id=area)

    def rename(self, name, new):
        registry = dr.async_get(self.hass)
        registry.async_update_device(self.devices[name], name_by_user=new)

    def change(self, entity_id, **changes):
        er.async_get(self.hass).async_update_entity(entity_id, **changes)

    def expose(self, entity_id, exposed):
        async_expose_entity(self.hass, "conversation", entity_id, exposed)

    @property
    def name(self):
        """Return what the Plotter is called now."""
        device = dr.async_get(self.hass).async_get(self.devices["Plotter"])
        return device.name_by_user or device.name

    def said_as(self, key, language="en"):
        """Tell whether the last answer starts as one of a language's answers does."""
        start = load_language(language).answers[key].partition("{")[0]
        return bool(start) and self.answer.startswith(start)

    async def reset(self, level=50):
        """Set the light and half volume, and forget what was written."""
        await self.home.call("light.turn_on", LIGHT, brightness_pct=level)
        await self.home.call("media_player.volume_set", PLAYER, volume_level=0.5)
        self.forget()

    def forget(self):
        for monitor in (self.plotter, self.second):
            monitor.heard.clear()
        self.calls.clear()

    @property
    def moved(self):
        """Return what has been told to do something."""
        monitors = {"plotter": self.plotter, "second": self.second}
        return {name for name, one in monitors.items() if one.writes} | {
            name for name, _ in self.calls
        }

    def satellite(self, area):
        entry = MockConfigEntry(domain="test")
        entry.add_to_hass(self.hass)
        registry = dr.async_get(self.hass)
        device = registry.async_get_or_create(
            config_entry_id=entry.entry_id, identifiers={("test", entry.entry_id)}
        )
        return registry.async_update_device(device.id, area_id=area).id

    async def say(self, sentence, language="en", *, room=None, user=None, **more):
        """Return the answer at once. Only ours wait for the monitor."""
        result = await conversation.async_converse(
            self.hass,
            sentence,
            more.pop("conversation_id", None),
            Context(user_id=user),
            language,
            device_id=room and self.satellite(room),
            **more,
        )
        self.result = result
        return result.response.speech["plain"]["speech"]

    async def moves(self, sentence, language="en", **more):
        """Say a sentence, and return what it has moved."""
        self.forget()
        self.answer = await self.say(sentence, language, **more)
        await self.rest()
        return self.moved

    async def reply(self, sentence, language="en", **more):
        """Say a sentence in the conversation of the last, and return what moved."""
        again = self.result.conversation_id
        return await self.moves(sentence, language, conversation_id=again, **more)

    async def rest(self):
        await asyncio.sleep(0.5)  # Assist answers after 0.2 s, done or not.
