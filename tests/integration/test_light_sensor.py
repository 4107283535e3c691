"""Choosing the sensor that automatic dimming follows, and losing it."""

import asyncio

import pytest

from homeassistant.core import CoreState
from homeassistant.helpers import entity_registry as er
from tests.support.days import SENSOR
from tests.support.home import AUTOMATIC

NIGHT = 38 / 255


@pytest.fixture
async def following(hass, days, home, monitor):
    """A monitor at noon, which follows a sensor in a dark room."""
    er.async_get(hass).async_get_or_create(
        "sensor", "test", "1", suggested_object_id="bridge_light"
    )
    days.shine(2)
    await home.choose("dimming", illuminance_sensor=SENSOR)
    await home.set(AUTOMATIC, "on")
    await asyncio.sleep(5)
    assert monitor.light == NIGHT
    return monitor


async def test_the_readings_can_be_moved_and_the_sensor_left_out(home, following):
    await home.choose("dimming", illuminance_sensor=SENSOR, dark_lux=0.2, bright_lux=20)
    await asyncio.sleep(2)
    assert following.light == pytest.approx(0.45, abs=0.005)
    form = await home.options_form("dimming")
    field = next(iter(form["data_schema"].schema))
    assert field.description == {"suggested_value": SENSOR}
    await home.choose("dimming")
    await asyncio.sleep(2)
    assert (following.light, home.options["dark_lux"]) == (1, 0.2)


@pytest.mark.parametrize("dark", [1000, 5000])
async def test_dark_must_be_below_bright(home, monitor, dark):
    result = await home.choose("dimming", dark_lux=dark)
    assert result["errors"] == {"base": "dark_not_darker"}


@pytest.mark.parametrize("dark", [0, float("nan")])
async def test_dark_has_its_limits(home, monitor, dark):
    result = await home.choose("dimming", dark_lux=dark)
    assert result["errors"] == {"dark_lux": "out_of_limits"}


async def test_stored_readings_that_make_no_sense_get_their_defaults(home, days):
    home.expected_warnings.append("damaged")
    await days.install("generic_classic", lux=100, dark_lux=50, bright_lux=50)
    assert days.lights == [pytest.approx(0.45, abs=0.005)]


@pytest.mark.parametrize("how", ["deleted", "disabled"])
@pytest.mark.parametrize(("other", "light"), [(None, 1), ("sensor.other", NIGHT)])
async def test_a_sensor_that_is_gone_raises_a_repair(
    hass, home, following, how, other, light
):
    if how == "deleted":
        er.async_get(hass).async_remove(SENSOR)
    else:
        by = er.RegistryEntryDisabler.USER
        er.async_get(hass).async_update_entity(SENSOR, disabled_by=by)
        hass.states.async_remove(SENSOR)
    hass.states.async_set("sensor.other", "0")
    await asyncio.sleep(10)
    assert (home.repairs, following.light) == (["sensor_gone"], NIGHT)
    await home.repair(**({"illuminance_sensor": other} if other else {}))
    await asyncio.sleep(10)
    assert (home.repairs, following.light) == ([], light)
    assert home.options["illuminance_sensor"] == other


async def test_a_sensor_that_is_yet_to_be_set_up_is_not_gone(
    hass, days, home, following
):
    er.async_get(hass).async_remove(SENSOR)
    hass.states.async_remove(SENSOR)
    hass.set_state(CoreState.starting)
    await home.restart()
    await asyncio.sleep(60)
    assert home.repairs == []
    hass.set_state(CoreState.running)
    await asyncio.sleep(10)
    form = await home.open_repair()
    days.shine(2)
    await asyncio.sleep(10)
    assert home.repairs == []
    await hass.config_entries.async_unload(home.entry.entry_id)
    assert (await home.repair(form))["reason"] == "not_loaded"


async def test_a_sensor_that_gets_another_id_is_still_followed(hass, home, following):
    er.async_get(hass).async_update_entity(SENSOR, new_entity_id="sensor.helm")
    hass.states.async_remove(SENSOR)
    await asyncio.sleep(5)
    hass.states.async_set("sensor.helm", "5000")
    await asyncio.sleep(30)
    assert (following.light, home.repairs) == (1, [])


async def test_turning_it_on_does_not_wait_for_a_sensor_without_a_reading(
    days, home, following
):
    await home.set(AUTOMATIC, "off")
    days.shine("unavailable")
    await home.set(AUTOMATIC, "on")
    await asyncio.sleep(5)
    assert following.light == 1


async def test_a_reading_that_creeps_to_an_end_gets_there(days, home, following):
    for lux, at_the_end in ((950, False), (1000, True)):
        days.shine(lux)
        await days.wait(320)
        assert (following.light == 1) == at_the_end
