"""Which entities each monitor gets, and that none of them is dead."""

import asyncio

import pytest

from custom_components.digital_view.digitalview.simulator import MODELS, Monitor, Quirks
from homeassistant.exceptions import HomeAssistantError, ServiceValidationError
from homeassistant.helpers import entity_registry as er
from tests.support.boards import options_for
from tests.support.home import OURS, REMOTE

RISKY = {
    "factory_reset",
    "load_user_defaults",
    "auto_calibration",
    "backlight_drive",
    "backlight_invert",
    "pwm_frequency",
    "front_knob_lock",
}


def registered(home):
    registry = er.async_get(home.hass)
    return er.async_entries_for_config_entry(registry, home.entry.entry_id)


@pytest.mark.parametrize("model", MODELS)
@pytest.mark.sampled(9)
async def test_what_users_depend_on(home, snapshot, model):
    """Unique ids, categories and options. A change here may break automations."""
    await home.install(Monitor(model))
    rows = []
    for entry in registered(home):
        key = entry.unique_id.removeprefix(f"{home.entry.entry_id}_")
        assert entry.disabled or key not in RISKY
        can = entry.capabilities or {}
        facts = [
            f"{entry.domain} {key}",
            entry.entity_category,
            entry.disabled and "disabled",
            "min" in can and f"{can['min']} to {can['max']}",
            entry.unit_of_measurement,
            " ".join(can.get("options", can.get("source_list", []))),
        ]
        rows.append(", ".join(str(fact) for fact in facts if fact))
    assert sorted(rows) == snapshot


def other_value(state):
    if state.domain == "number":
        return state.attributes["max" if state.state == "0" else "min"]
    if state.domain == "switch":
        return "off" if state.state == "on" else "on"
    return next(one for one in state.attributes["options"] if one != state.state)


@pytest.mark.parametrize("quirks", [Quirks(), Quirks(no_c4=True, echo_everything=True)])
@pytest.mark.parametrize("model", MODELS)
@pytest.mark.sampled(3)
async def test_no_control_is_dead(all_entities, hass, home, model, quirks):
    options = options_for(model)
    monitor = await home.install(Monitor(model, quirks=quirks), options=options)
    source = monitor["input"]
    untried = {
        s.entity_id for s in hass.states.async_all(("number", "select", "switch"))
    } - OURS
    # Some controls work on one kind of input only.
    for monitor["input"] in (source, "B1"):
        await asyncio.sleep(20)
        for entity_id in sorted(untried, key=lambda name: ("_input" in name, name)):
            if (state := hass.states.get(entity_id)).state == "unavailable":
                continue
            value, writes = other_value(state), len(monitor.writes)
            await home.set(entity_id, value)
            assert len(monitor.writes) > writes, entity_id
            assert home.state(entity_id) == str(value), entity_id
            untried.remove(entity_id)
    assert not untried


async def test_a_command_that_was_silent_at_set_up_is_found_later(home):
    monitor = await home.install(Monitor("generic_classic", quirks=Quirks(no_c4=True)))
    sharpness = "number.chart_display_sharpness"
    assert home.state(sharpness) is None
    monitor["input"] = "B1"
    await home.until(sharpness, "0", within=30)
    monitor["input"] = "A1"
    await home.restart()
    assert home.state(sharpness) == "unavailable"


async def test_a_monitor_that_was_set_up_without_its_volume_gets_it_later(home):
    monitor = Monitor("sp_1920_dual_hdmi")
    monitor.refuses.add("volume")
    await home.install(monitor)
    monitor.refuses.clear()
    await home.until("number.chart_display_volume", "50", within=90)


async def test_only_what_is_shown_is_polled(hass, home, monitor):
    for entry in registered(home):
        if not entry.entity_id.endswith("_mute"):
            er.async_get(hass).async_update_entity(
                entry.entity_id, disabled_by=er.RegistryEntryDisabler.USER
            )
    await asyncio.sleep(40)
    monitor.heard.clear()
    await asyncio.sleep(60)
    asked = [heard.name for heard in monitor.heard if heard.name != "available"]
    # Now and then it looks for one command that has never answered.
    assert len(set(asked) - {"mute"}) <= 1
    assert asked.count("mute") > 10


async def test_starting_changes_nothing(all_entities, home):
    monitor = await home.install(Monitor("cpx2_173"))
    await home.restart()
    await asyncio.sleep(300)
    assert not monitor.writes


async def test_a_button_that_fails_says_so(home, monitor):
    monitor["input"] = "F1"
    with pytest.raises(HomeAssistantError, match="did not apply Auto setup"):
        await home.call("button.press", "button.chart_display_auto_setup")


async def test_keys_are_repeated_and_never_merged(home, monitor):
    await home.call(
        "remote.send_command",
        REMOTE,
        command=[" Up", "UP"],
        num_repeats=2,
        delay_secs=0,
    )
    assert [write.name for write in monitor.writes] == ["up"] * 4


@pytest.mark.parametrize(
    ("data", "message"),
    [
        ({"command": ["menu", "factory_reset"]}, "must be one of: menu, down"),
        ({"command": "up", "num_repeats": 101}, "100 presses"),
        ({"command": "up", "delay_secs": 60}, "10 s apart"),
    ],
)
async def test_wrong_keys_press_nothing(home, monitor, data, message):
    with pytest.raises(ServiceValidationError, match=message):
        await home.call("remote.send_command", REMOTE, **data)
    assert not monitor.writes


async def test_in_german_the_names_change_and_the_ids_stay(hass, home):
    await hass.config.async_update(language="de")
    monitor = await home.install(Monitor("generic_classic"))
    name = home.attribute("light.chart_display_backlight", "friendly_name")
    assert name == "Chart display Hintergrundbeleuchtung"
    await home.act("step_setting", setting="Lautstärke", direction="up")
    assert monitor["volume"] == 16
