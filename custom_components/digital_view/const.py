"""Constants of the Digital View integration."""

import logging
from typing import Final

DOMAIN: Final = "digital_view"
LOGGER = logging.getLogger(__package__)

ENTRY_MINOR_VERSION: Final = 6

# The keys under which the library announces these. They are the user's names too.
AUTOMATIC_DIMMING: Final = "automatic_dimming"
BACKLIGHT: Final = "backlight"
BACKLIGHT_REASON: Final = "backlight_reason"
CONNECTION: Final = "connection"
NIGHT_VISION: Final = "night_vision"
PRESET: Final = "preset"

ATTR_AUTOMATIC_BRIGHTNESS: Final = "automatic_brightness"
ATTR_HELD: Final = "held"

EVENT_ALARM: Final = f"{DOMAIN}_alarm"

VOLUME_STEP: Final = 5  # Percent.

CONF_BAUD: Final = "baud"
CONF_MONITORS: Final = "monitors"

CONF_NUMBERED: Final = "numbered"
CONF_SUGGESTED: Final = "model_suggested"
CONF_GAP: Final = "gap"
CONF_PATIENCE: Final = "patience"
CONF_LOWEST: Final = "lowest_level"
CONF_HIGHEST: Final = "highest_level"
CONF_CURVE: Final = "curve"
CONF_FADES: Final = "fades"
CONF_REAPPLY: Final = "reapply"
CONF_ROOM_LIGHT: Final = "room_light"
CONF_SENSOR: Final = "illuminance_sensor"
CONF_DARK: Final = "dark_lux"
CONF_BRIGHT: Final = "bright_lux"
CONF_NIGHT_VISION: Final = "night_vision"
CONF_HOLD: Final = "hold_minutes"
CONF_INPUT_NAMES: Final = "input_names"
CONF_HIDDEN_INPUTS: Final = "hidden_inputs"
CONF_RANGES: Final = "ranges"

CURVE_LINEAR: Final = "linear"
CURVE_PERCEPTUAL: Final = "perceptual"
