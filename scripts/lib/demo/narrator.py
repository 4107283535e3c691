"""Stands in for the screen and the speaker, by printing what they do."""

from collections import deque

from custom_components.digital_view.digitalview.simulator import Heard, Monitor


def narrate(name: str, monitor: Monitor) -> None:
    """Print each command that changes the monitor, with its bytes."""

    def tell(heard: Heard) -> None:
        if heard.applied and heard.kind != "query":
            print(
                f"{name}: {_effect(monitor, heard)}  [{heard.command.hex(' ').upper()}]"
            )

    monitor.on_heard = tell
    monitor.heard = deque(maxlen=0)  # A demo may be left running for days.


def _effect(monitor: Monitor, heard: Heard) -> str:
    words = heard.name.replace("_", " ")
    match heard.name:
        case "backlight" | "backlight_fine" | "backlight_power":
            return f"backlight {monitor.light:.{int(0 < monitor.light < 0.01)}%}"
        case "mute":
            return "sound on" if monitor.is_on("mute") else "muted"
        case "power":
            return "on" if monitor.is_on("power") else "standby"
        case setting if setting in monitor.settings:
            return f"{words} {monitor[setting]}"
    return words
