"""Presets in the options dialog, and in storage."""

import asyncio

import pytest

from custom_components.digital_view import async_remove_config_entry_device
from custom_components.digital_view.digitalview.simulator import Bus, Monitor, Quirks
from homeassistant.exceptions import HomeAssistantError
from tests.support.home import PRESET
from tests.support.presets import call


def key_of(home):
    return f"digital_view.{home.entry.entry_id}.presets"


async def test_they_are_saved_and_deleted_in_the_dialog(home, monitor):
    done = await home.choose("save_preset", name="Night", include=["picture", "sound"])
    assert (done["reason"], home.state(PRESET)) == ("preset_saved", "Night")
    done = await home.choose("delete_preset", name="Night")
    assert (done["reason"], home.state(PRESET)) == ("preset_deleted", "unknown")


@pytest.mark.parametrize("typed", ["Night *", " NIGHT * ", "\uff2eight *\u200b"])
async def test_the_dialog_asks_before_it_replaces_one(hass, home, monitor, typed):
    flows, monitor["contrast"] = hass.config_entries.options, 111
    await call(home, "save", "Night *")
    for agrees, kept in ((False, 111), (True, 122)):
        monitor["contrast"] = 122
        form = await home.choose("save_preset", name=typed)
        assert form["description_placeholders"]["preset"] == r"Night \*"
        assert (await flows.async_configure(form["flow_id"]))["type"] == "form"
        if agrees:
            done = await flows.async_configure(form["flow_id"], {})
            assert done["reason"] == "preset_saved"
        monitor["contrast"] = 133
        await call(home, "apply", "Night *")
        assert monitor["contrast"] == kept
    assert home.attribute(PRESET, "options") == ["Night *"]


async def test_a_groups_dialog_asks_if_any_member_has_the_name(home, bridge):
    await call(home, "save", "Day", device_id=bridge.devices["radar"])
    assert (await home.choose("save_preset", name="day"))["step_id"] == "replace_preset"
    assert (await home.choose("save_preset", name="Dusk"))["reason"] == "preset_saved"


@pytest.mark.parametrize(
    ("typed", "error"),
    [
        ({"name": "x" * 41}, "preset_name_length"),
        ({"name": "Day", "include": []}, "preset_empty"),
        ({"name": "Day"}, "preset_unread"),
    ],
)
async def test_the_dialog_says_what_is_wrong(home, monitor, typed, error):
    monitor.cut_mains()
    assert (await home.choose("save_preset", **typed))["errors"] == {"base": error}


@pytest.mark.parametrize("step", ["save_preset", "delete_preset"])
async def test_the_dialog_needs_a_loaded_monitor(hass, home, monitor, step):
    await call(home, "save", "Day")
    form, flows = await home.options_form(step), hass.config_entries.options
    await hass.config_entries.async_unload(home.entry.entry_id)
    done = await flows.async_configure(form["flow_id"], {"name": "Day"})
    assert done["reason"] == "not_loaded"
    assert step not in (await flows.async_init(home.entry.entry_id))["menu_options"]


async def test_they_outlive_all_but_their_entry(hass, hass_storage, home, monitor):
    monitor["contrast"] = 0x81
    await call(home, "save", "Day")
    await hass.async_block_till_done()
    assert hass_storage[key_of(home)]["data"]["first"][0]["name"] == "Day"
    port = await home.serve(moved := Monitor("generic_classic"), tcp=True)
    await home.submit(await home.reconfigure(port.url), {})
    await home.set(PRESET, "Day")
    assert moved["contrast"] == 0x81
    await hass.config_entries.async_remove(home.entry.entry_id)
    assert key_of(home) not in hass_storage


async def test_they_fit_the_board_that_replaces_theirs(home, monitor):
    monitor["contrast"] = 0x1C + 150
    await call(home, "save", "Day", include=["picture", "backlight"])
    no_lamp = Quirks(without=frozenset({"backlight", "backlight_fine"}))
    port = await home.serve(new := Monitor("sp_1920_dual_hdmi", quirks=no_lamp))
    await home.submit(await home.reconfigure(port.url), {})
    assert "backlight" in (await call(home, "apply", "Day"))["skipped"]
    assert (new["contrast"], home.state(PRESET)) == (75, "Day")


async def test_they_go_with_a_unit_that_is_deleted(hass, hass_storage, home):
    await home.install(Bus(Monitor("hm_20t07", address=n) for n in (0, 1)))
    await call(home, "save", "Day", entity_id="all")
    await async_remove_config_entry_device(hass, home.entry, home.devices[1])
    await home.settle()
    assert list(hass_storage[key_of(home)]["data"]) == ["first"]


@pytest.mark.parametrize(
    ("damage", "left"),
    [
        (lambda file: file["data"]["first"][0].update(values=[1]), ["Night"]),
        (lambda file: file["data"]["first"][0].pop("name"), ["Night"]),
        (lambda file: file["data"].update(first=7), []),
        (lambda file: file.update(data="?"), []),
        (lambda file: file.update(version=0), []),
    ],
)
@pytest.mark.sampled(3)
async def test_damage_costs_only_what_is_damaged(
    hass_storage, home, monitor, caplog, damage, left
):
    home.expected_warnings.append("is damaged")
    for name in ("Day", "Night"):
        await call(home, "save", name)
    await home.restart(lambda: damage(hass_storage[key_of(home)]))
    assert home.attribute(PRESET, "options") == left
    assert "stored for Chart display is damaged" in caplog.text


RESET = "button.chart_display_factory_reset"


@pytest.mark.parametrize("between", ["restart", "crash"])
async def test_a_second_reset_keeps_the_owners_picture(home, all_entities, between):
    monitor = await home.install(Monitor("generic_classic"))
    monitor["contrast"] = 0x99
    for _ in range(3):
        await home.call("button.press", RESET)
        await getattr(home, between)()
    assert home.attribute(PRESET, "options") == ["Before reset"]
    await home.set(PRESET, "Before reset")
    assert monitor["contrast"] == 0x99


async def test_also_if_what_the_first_left_was_never_seen(home, all_entities):
    monitor = await home.install(Monitor("generic_classic"))
    monitor["contrast"] = 0x99
    await home.call("button.press", RESET)
    # As the last release stored it, or as after a board that was slow to restart.
    await home.restart(lambda: home.stored["data"]["first"].pop("after_reset"))
    for _ in range(2):
        await home.call("button.press", RESET)
    await home.set(PRESET, "Before earlier reset")
    assert monitor["contrast"] == 0x99


async def save_at_once(hass, home, names):
    """Return how each call ended, and after how long on the test's clock."""
    began = hass.loop.time()

    async def save(name):
        try:
            await call(home, "save", name)
        except HomeAssistantError as error:
            return error.translation_key, hass.loop.time() - began
        return "saved", hass.loop.time() - began

    return await asyncio.gather(*map(save, names))


async def test_500_names_at_once(hass, home, monitor):
    ends = await save_at_once(hass, home, [f"P{n}" for n in range(500)])
    assert set(ends[50:]) == {("presets_full", 0)}
    assert {end for end, _ in ends[:50]} == {"saved"}
    assert max(seconds for _, seconds in ends) < 5
    await home.restart()
    assert len(home.attribute(PRESET, "options")) == 50


@pytest.mark.parametrize("dead", [False, True])
async def test_one_name_600_times_at_once(hass, home, monitor, dead):
    if dead:
        monitor.cut_mains()
    ends = await save_at_once(hass, home, ["Day"] * 600)
    assert set(ends[512:]) == {("queue_full", 0)}
    assert {end for end, _ in ends[:512]} == {"no_reply" if dead else "saved"}
    assert max(seconds for _, seconds in ends) < 20
