"""Presets as a user calls them, and a monitor's every stored step."""

from itertools import product

from custom_components.digital_view.digitalview.simulator.rows import Level

EVERYTHING = ["picture", "backlight", "sound", "input"]
RISKY = {"backlight_drive", "pwm_frequency", "backlight_invert", "osd_lock"}
RISKY |= {"remote_lock"}
# By the simulator's names, from the docs and not from the table of commands.
SAVED = {
    *("brightness", "contrast", "saturation", "hue", "sharpness", "gamma"),
    *("color_temperature", "red_level", "green_level", "blue_level"),
    *("red_offset", "green_offset", "blue_offset"),
    *("scaling_mode", "wide_mode", "sizing", "orientation", "zoom"),
    *("horizontal_size", "vertical_size", "horizontal_pan", "vertical_pan"),
    *("phase", "clock", "horizontal_position", "vertical_position"),
    *("pip_brightness", "pip_contrast", "pip_transparency"),
    *("backlight", "backlight_fine", "minimum_backlight", "light_sensor"),
    *("volume", "mute", "audio_source"),
    *("input", "layout", "pip_size", "pip_source"),
    *("pip_horizontal_position", "pip_vertical_position"),
}


async def call(home, action, name, *, context=None, **data):
    """Call an action on the last monitor, unless there is a target."""
    if not data.keys() & {"device_id", "entity_id", "area_id"}:
        data["device_id"] = home.device.id
    return await home.hass.services.async_call(
        "digital_view",
        f"{action}_preset",
        {"name": name, **data},
        blocking=True,
        context=context,
        return_response=action != "delete",
    )


def saved_names(monitor):
    """Return what a preset with everything can hold of this monitor."""
    names = {n for n, row in monitor.settings.items() if n in SAVED and row.code}
    if "backlight_fine" in names:
        names.remove("backlight")
    if monitor.model.pip_first:
        names.remove("input")  # Its codes are not published.
    if "pip_size" not in monitor.settings:
        names.discard("pip_source")
    if monitor.quirks.non_hex_is_zero:
        names.discard("audio_source")  # Such a board is never asked for it.
    return sorted(names)


def scramble(monitor, chance, names):
    """Change settings at the monitor, for the input and the white that it ends on."""
    for name in sorted(names, key=lambda name: (len(monitor.settings[name].per), name)):
        row = monitor.real(monitor.settings[name])
        if isinstance(row, Level):
            lit = name in ("backlight", "backlight_fine")
            step = chance.randrange(
                row.low + row.high // 8 * lit, row.high + 1, row.stride
            )
            monitor[name] = monitor.kept(row, step + (step == 0xEEE))
        elif name == "gamma" and "red_offset" not in monitor.settings:
            monitor[name] = chance.choice("012")  # Only the CPX2-173 has more labels.
        else:
            monitor[name] = chance.choice(row.options.replace(" O", "").split())


def shown(monitor, names):
    """Return the steps of those settings that work on the present input."""
    rows = monitor.settings
    return {name: monitor[name] for name in names if monitor.shows(rows[name].only)}


def elsewhere(monitor):
    """Return the steps that it keeps for each input and color temperature."""
    rows = monitor.settings
    return {
        (name, *place): monitor.read((name, *place))
        for name, row in rows.items()
        if row.per
        for place in product(*(rows[parent].options.split() for parent in row.per))
    }


def written(monitor):
    return [write.name for write in monitor.writes]
