"""By default a backlight is no room light, and Assist reaches it by name alone."""

import pytest

from homeassistant.helpers import area_registry as ar, entity_registry as er
from tests.support.boat import LIGHT
from tests.support.bridge import Bridge
from tests.support.meanings import state


@pytest.mark.parametrize("name", ["Plotter", "Kitchen monitor", "Kitchen"])
@pytest.mark.parametrize("lamp", ["bridge", "galley"], ids=["with a lamp", "without"])
@pytest.mark.sampled(3)
async def test_a_rooms_lamps_are_not_its_monitor(boat, hass, name, lamp):
    ar.async_get(hass).async_update("bridge", name="Kitchen")
    boat.rename("Plotter", name)
    boat.change("light.lamp", area_id=lamp)
    for language, sentence in (
        ("en", "turn off the kitchen lamp"),
        ("en", "set the kitchen lights to 100 percent"),
        ("en", "turn off the lights"),
        ("en", "turn on the light in the kitchen"),
        ("en", "set the brightness in the kitchen to 100 percent"),
        ("de", "schalte das Licht in der Kitchen aus"),
        ("es", "apaga las luces de la Kitchen"),
        ("fr", "éteins les lumières de la Kitchen"),
        ("nl", "zet de Kitchen lampen op 100 procent"),
        ("it", "spegni le luci in Kitchen"),
    ):
        moved = await boat.moves(sentence, language, room="bridge")
        assert moved == ({"lamp"} if lamp == "bridge" else set()), sentence


@pytest.mark.parametrize("name", ["Plotter", "Wall"])
async def test_its_name_gives_the_level_and_the_red(boat, home, name):
    await Bridge(home).form("Wall", *boat.devices.values())
    for language, level, red in (
        ("en", "dim the {} to 10 percent", "night vision on the {}"),
        ("de", "dimm {} auf 10 Prozent", "Nachtsicht am {} einschalten"),
        ("es", "pon el brillo de {} al 10 %", "activa la visión nocturna de {}"),
        ("fr", "règle la luminosité de {} à 10 %", "passe {} en mode nuit"),
        ("nl", "dim {} naar 10 procent", "zet nachtzicht aan op {}"),
        ("it", "imposta la luminosità di {} al 10%", None),
        ("sv", "sätt ljusstyrkan på {} till 10 procent", None),
    ):
        await boat.say(f"{name} to 60 percent brightness")
        await boat.say(f"{name} night vision off")
        for sentence in filter(None, (level, red)):
            assert "lamp" not in await boat.moves(sentence.format(name), language)
        now = state(boat)
        assert (now["light"], now["red"], now["volume"]) == (0.1, bool(red), 50), level


async def test_the_lights_own_names_work_in_further_languages(boat):
    boat.change(LIGHT, aliases=[er.COMPUTED_NAME, "Carta nautica"])
    for name, level in (("Plotter Backlight", 10), ("carta nautica", 20)):
        await boat.moves(f"imposta la luminosità di {name} al {level}%", "it")
        assert state(boat)["light"] == level / 100, name
