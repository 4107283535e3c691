"""Does what a visitor would, and looks at the simulated monitor after each step."""

from custom_components.digital_view.digitalview.simulator import Monitor
from scripts.lib.harness import DOMAIN, ROOT, Api, HarnessError, Instance

from .furnish import DASHBOARD

VOLUME = "number.chart_display_volume"
BACKLIGHT = "number.chart_display_backlight"
MUTE = "switch.chart_display_mute"
SCALING = "select.chart_display_scaling_mode"
STATUS = "sensor.chart_display_input_status"

_SHOWN_WITHIN = 12


async def check(home: Instance, monitor: Monitor) -> None:
    """Raise an error at the first thing that does not work."""
    await _five_entities(home.api, monitor)
    await _assist(home.api, monitor)
    await _furnishings(home.api)
    await home.stop()  # Shutting down can log too.
    if complaints := home.complaints():
        raise HarnessError("\n".join(["Home Assistant logged:", *complaints]))
    print("ok  the log has no warning or error about the integration")


def _expect(what: str, found: object, wanted: object) -> None:
    if found != wanted:
        raise HarnessError(f"{what}: expected {wanted!r}, found {found!r}")
    print(f"ok  {what}: {found}")


async def _five_entities(api: Api, monitor: Monitor) -> None:
    await api.until(STATUS, "hdmi_1", within=_SHOWN_WITHIN)

    await api.call("number.set_value", entity_id=VOLUME, value=70)
    _expect("the monitor's volume", monitor["volume"], 70)
    _expect(VOLUME, await api.state(VOLUME), "70")

    await api.call("number.set_value", entity_id=BACKLIGHT, value=40)
    _expect("the monitor's light", round(monitor.light, 2), 0.4)
    _expect(BACKLIGHT, await api.state(BACKLIGHT), "40")

    await api.call("switch.turn_on", entity_id=MUTE)
    _expect("the monitor gives sound", monitor.audio_on, False)
    _expect(MUTE, await api.state(MUTE), "on")

    await api.call("select.select_option", entity_id=SCALING, option="one_to_one")
    _expect("the monitor's scaling code", monitor["scaling_mode"], "0")
    _expect(SCALING, await api.state(SCALING), "one_to_one")

    monitor.signal = False
    await api.until(STATUS, "no_signal", within=_SHOWN_WITHIN)
    print(f"ok  {STATUS} shows that the signal is gone")


async def _assist(api: Api, monitor: Monitor) -> None:
    await api.ask(
        "conversation/process", text="set the chart display brightness to 30 percent"
    )
    _expect("the monitor's light, by Assist", round(monitor.light, 2), 0.3)
    await api.ask(
        "conversation/process", text="set the chart display scaling to fill screen"
    )
    _expect("its scaling code, by the voice blueprint", monitor["scaling_mode"], "1")


async def _furnishings(api: Api) -> None:
    listed = await api.ask("blueprint/list", domain="automation")
    folder = ROOT / "blueprints/automation" / DOMAIN
    _expect(
        "the blueprints that load",
        sorted(n for n, found in listed.items() if DOMAIN in n and "metadata" in found),
        sorted(f"{DOMAIN}/{path.name}" for path in folder.iterdir()),
    )
    dashboard = await api.ask("lovelace/config", url_path=DASHBOARD)
    cards = [c for part in dashboard["views"][0]["sections"] for c in part["cards"]]
    shown = {card["entity"] for card in cards if "entity" in card}
    known = {state["entity_id"] for state in await api.ask("get_states")}
    _expect("the dashboard's missing entities", sorted(shown - known), [])
