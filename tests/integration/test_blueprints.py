"""The dimming blueprints, loaded and run as they ship."""

import asyncio

import pytest

from custom_components.digital_view.digitalview.simulator import Monitor, Quirks
from homeassistant.components.persistent_notification import async_register_callback
from homeassistant.const import EVENT_HOMEASSISTANT_STARTED
from homeassistant.exceptions import HomeAssistantError, ServiceValidationError
from homeassistant.helpers import entity_registry as er
from homeassistant.setup import async_setup_component
from homeassistant.util import dt as dt_util
from tests.support.automations import use_blueprint
from tests.support.home import LIGHT, PLAYER, VOLUME

SIGNAL = "binary_sensor.chart_display_signal"
DAY, NIGHT = pytest.approx(0.8, abs=0.005), pytest.approx(0.1, abs=0.005)


@pytest.fixture
def wait_until(wall_clock):
    async def wait_until(hour, dwell=1):
        """Skip to the next time that it is this hour, living through each half."""
        while dt_util.now().hour != hour:
            now = dt_util.now()
            wall_clock.advance(1800 - now.minute % 30 * 60 - now.second)
            await asyncio.sleep(dwell)
        await asyncio.sleep(90)

    return wait_until


@pytest.fixture
def dim(hass, wall_clock, tmp_path):
    async def dim(**inputs):
        inputs = {"monitors": [LIGHT], "follow": "clock", **inputs}
        await use_blueprint(
            hass, tmp_path, "night_dimming", day_level=80, night_level=10, **inputs
        )
        # What saving it in the editor does.
        hass.bus.async_fire("automation_reloaded")
        await asyncio.sleep(2)

    return dim


@pytest.mark.parametrize("expected_lingering_timers", [True])  # The sun's own.
@pytest.mark.parametrize("follow", ["sun", "clock"])
@pytest.mark.soak
async def test_a_day_and_a_night_on_three_kinds_of_backlight(
    hass, wall_clock, home, dim, wait_until, follow
):
    assert await async_setup_component(hass, "sun", {})
    models = ("generic_classic", "sp_1920_dual_hdmi", "hm_20t07")
    monitors = [await home.install(Monitor(model), name=model) for model in models]
    await dim(follow=follow, monitors=[f"light.{model}_backlight" for model in models])
    assert [monitor.light for monitor in monitors] == [DAY] * 3
    await wait_until(23, dwell=65)
    assert [monitor.light for monitor in monitors] == [NIGHT] * 3
    for monitor in monitors:
        assert len(monitor.light_history) > 20
        assert monitor.light_history == sorted(monitor.light_history, reverse=True)
    await wait_until(9)
    assert [monitor.light for monitor in monitors] == [DAY] * 3


async def test_a_night_that_starts_after_midnight(wall_clock, monitor, dim, wait_until):
    await dim(night_starts="01:00:00", day_starts="05:00:00")
    for hour, level in ((0, DAY), (1, NIGHT), (5, DAY)):
        await wait_until(hour)
        assert monitor.light == level


@pytest.mark.parametrize(
    ("turn", "other", "before", "after"),
    [
        ("night_starts", "day_starts", DAY, NIGHT),
        ("day_starts", "night_starts", NIGHT, DAY),
    ],
)
async def test_a_time_that_the_clocks_skip(
    wall_clock, freezer, monitor, dim, turn, other, before, after
):
    freezer.move_to("2027-03-14 01:58:00-08:00")
    await dim(fade=0, **{turn: "02:30:00", other: "12:00:00"})
    assert monitor.light == before
    await asyncio.sleep(130)
    assert (dt_util.now().hour, monitor.light) == (3, after)


async def test_the_hour_that_is_lived_twice_does_not_undo_the_night(
    wall_clock, freezer, home, monitor, dim
):
    freezer.move_to("2027-11-07 01:58:00-07:00")
    await dim(fade=0, night_starts="01:30:00")
    monitor.light_history.clear()
    await asyncio.sleep(180)
    await home.restart()
    await asyncio.sleep(5)
    assert (dt_util.now().fold, monitor.light, monitor.light_history) == (1, NIGHT, [])


@pytest.mark.parametrize("sensor", [{}, {"light_sensor": "sensor.deleted"}])
async def test_without_its_light_sensor_it_follows_the_sun_and_says_so(
    hass, wall_clock, home, monitor, dim, sensor
):
    home.expected_warnings.append("unknown entity sensor.deleted")
    assert await async_setup_component(hass, "persistent_notification", {})
    notices = {}
    async_register_callback(hass, lambda _, changed: notices.update(changed))
    hass.states.async_set("sun.sun", "above_horizon")
    await dim(follow="sensor", fade=0, **sensor)
    assert monitor.light == DAY
    hass.states.async_set("sun.sun", "below_horizon")
    await asyncio.sleep(2)
    (notice,) = notices.values()
    assert monitor.light == NIGHT
    assert "`automation.test` should follow a light sensor" in notice["message"]


async def test_with_its_light_sensor_a_sunset_is_nothing(
    hass, wall_clock, monitor, dim
):
    hass.states.async_set("sensor.lux", "500")
    await dim(follow="sensor", light_sensor="sensor.lux", fade=0)
    hass.states.async_set("sensor.lux", "1")
    hass.states.async_set("sun.sun", "below_horizon")
    await asyncio.sleep(30)
    assert monitor.light == DAY


async def test_a_light_sensor_with_a_band_between_day_and_night(
    hass, wall_clock, home, monitor, dim
):
    hass.states.async_set("sensor.lux", "500")
    await dim(follow="sensor", light_sensor="sensor.lux", fade=0)
    for reading, seconds, level in (
        ("5", 30, DAY),
        ("500", 90, DAY),
        ("5", 90, NIGHT),
        ("35", 90, NIGHT),
        ("unavailable", 90, NIGHT),
    ):
        hass.states.async_set("sensor.lux", reading)
        await asyncio.sleep(seconds)
        assert monitor.light == level
    monitor.cut_mains()
    await asyncio.sleep(30)
    monitor.restore_mains(forget=True)
    await asyncio.sleep(20)
    assert monitor.light == NIGHT
    hass.states.async_set("sensor.lux", "60")
    await asyncio.sleep(90)
    assert monitor.light == DAY


@pytest.mark.parametrize("entity", [LIGHT, PLAYER])
@pytest.mark.parametrize("model", ["generic_classic", "sp_1920_dual_hdmi", "hm_20t07"])
@pytest.mark.sampled(3)
async def test_a_screen_that_is_off_stays_off_and_wakes_to_the_night(
    wall_clock, home, dim, wait_until, model, entity
):
    monitor = await home.install(Monitor(model))
    await dim()
    domain = entity.partition(".")[0]
    await home.call(f"{domain}.turn_off", entity)
    monitor.light_history.clear()
    await wait_until(23)
    assert monitor.light_history == []
    await home.call(f"{domain}.turn_on", entity)
    await asyncio.sleep(10)
    assert monitor.light_history == [NIGHT]


@pytest.mark.parametrize("where", ["in_home_assistant", "at_the_monitor"])
async def test_a_persons_level_stays_until_the_next_period(
    hass, wall_clock, home, monitor, dim, wait_until, where
):
    await dim()
    await wait_until(23)
    if where == "at_the_monitor":
        monitor["backlight"] = 102
        await asyncio.sleep(12)
    else:
        await home.call("light.turn_on", LIGHT, brightness=102)
    await home.restart()
    hass.bus.async_fire(EVENT_HOMEASSISTANT_STARTED)
    await wait_until(3)
    assert monitor.light == 0.4
    await wait_until(8)
    assert monitor.light == DAY


async def test_it_is_right_after_being_down_at_dusk(
    wall_clock, home, monitor, dim, wait_until
):
    await dim()
    await home.hass.config_entries.async_unload(home.entry.entry_id)
    await wait_until(23)
    await home.restart()
    await asyncio.sleep(2)
    assert monitor.light == NIGHT


async def test_a_fade_that_a_restart_cut_short_is_finished(
    wall_clock, home, monitor, dim, wait_until
):
    await dim(fade=600)
    await wait_until(22)
    assert 0.5 < monitor.light < 0.8
    await home.restart()
    await asyncio.sleep(2)
    assert monitor.light == NIGHT


async def test_a_night_without_mains_ends_a_persons_level_too(
    wall_clock, home, monitor, dim, wait_until
):
    await dim()
    await home.call("light.turn_on", LIGHT, brightness=102)
    monitor.cut_mains()
    await wait_until(23)
    await wait_until(8)
    monitor.restore_mains()
    await asyncio.sleep(20)
    assert monitor.light == DAY


@pytest.fixture
def when_needed(hass, wall_clock, tmp_path):
    async def when_needed(**inputs):
        hass.states.async_set("binary_sensor.helm", "on")
        hass.states.async_set("binary_sensor.cabin", "off")
        await use_blueprint(
            hass, tmp_path, "backlight_when_needed", monitor=LIGHT, **inputs
        )

    return when_needed


@pytest.mark.parametrize("model", ["generic_classic", "hm_20t07"])
async def test_backlight_follows_the_signal(wall_clock, home, when_needed, model):
    monitor = await home.install(Monitor(model))
    await home.call("light.turn_on", LIGHT, brightness=102)
    await when_needed(signal=SIGNAL)
    for signal, seconds, light in ((False, 20, 0.4), (True, 40, 0.4), (False, 45, 0)):
        monitor.signal = signal
        await asyncio.sleep(seconds)
        assert monitor.light == light
    await home.restart()
    await asyncio.sleep(10)
    assert (monitor.light, monitor["power"]) == (0, "1")
    monitor.signal = True
    await asyncio.sleep(12)
    assert monitor.light == 0.4


async def test_backlight_follows_people(hass, wall_clock, home, monitor, when_needed):
    await when_needed(
        signal=SIGNAL, presence=["binary_sensor.helm", "binary_sensor.cabin"]
    )

    async def light_after(place, state, seconds):
        hass.states.async_set(f"binary_sensor.{place}", state)
        await asyncio.sleep(seconds)
        return monitor.light

    assert await light_after("helm", "off", 290) == 1
    assert await light_after("helm", "off", 20) == 0
    assert await light_after("cabin", "on", 1) == 1

    await home.call("light.turn_off", LIGHT)
    assert await light_after("cabin", "off", 310) == 0
    assert await light_after("cabin", "on", 1) == 0

    await home.call("light.turn_on", LIGHT)
    assert await light_after("cabin", "off", 310) == 0
    await home.call("media_player.turn_off", PLAYER)
    assert await light_after("cabin", "on", 1) == 0


@pytest.mark.parametrize("chosen", [{}, {"wake_without_signal": True}], ids=str)
async def test_waking_for_people_without_a_signal(
    hass, wall_clock, monitor, when_needed, chosen
):
    await when_needed(signal=SIGNAL, presence=["binary_sensor.helm"], **chosen)
    monitor.signal = False
    lights = []
    for state, seconds in (
        ("off", 60),
        ("on", 1),
        ("on", 100),
        ("off", 25),
        ("off", 10),
    ):
        hass.states.async_set("binary_sensor.helm", state)
        await asyncio.sleep(seconds)
        lights.append(monitor.light)
    assert lights == ([0, 1, 1, 1, 0] if chosen else [0] * 5)


@pytest.mark.parametrize("entity", [LIGHT, PLAYER])
async def test_waking_a_screen_that_a_person_turned_off(
    hass, wall_clock, home, monitor, when_needed, entity
):
    await when_needed(
        signal=SIGNAL, presence=["binary_sensor.helm"], wake_when_off=True
    )
    await home.call(f"{entity.partition('.')[0]}.turn_off", entity)
    await home.restart()
    hass.bus.async_fire("automation_reloaded")
    for state, light in (("unavailable", 0), ("on", 0), ("off", 0), ("on", 1)):
        hass.states.async_set("binary_sensor.helm", state)
        await asyncio.sleep(10)
        assert monitor.light == light


async def test_waking_a_screen_whose_standby_hides_the_signal(
    hass, wall_clock, home, when_needed
):
    monitor = await home.install(
        Monitor("generic_classic", quirks=Quirks(standby="silent"))
    )
    await when_needed(
        signal=SIGNAL, presence=["binary_sensor.cabin"], wake_when_off=True
    )
    await home.call("media_player.turn_off", PLAYER)
    await asyncio.sleep(30)
    assert home.state(SIGNAL) == "unavailable"
    hass.states.async_set("binary_sensor.cabin", "on")
    await asyncio.sleep(5)
    assert monitor.light == 1


async def test_one_failing_monitor_does_not_keep_the_other_from_dimming(home, monitor):
    other = await home.install(Monitor("sp_1920_dual_hdmi"), name="Other")
    monitor.refuses.add("backlight")
    lights = [LIGHT, "light.other_backlight"]
    with pytest.raises(HomeAssistantError, match=r"Chart display: .* Backlight level"):
        await home.call("digital_view.set_scheduled_level", lights, brightness_pct=10)
    assert other.light == NIGHT


async def test_a_target_without_a_backlight_is_refused(hass, home, monitor):
    assert er.async_get(hass).async_get(VOLUME)
    with pytest.raises(ServiceValidationError, match="no backlight"):
        await home.call("digital_view.set_idle", VOLUME, idle=True)
