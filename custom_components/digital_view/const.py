"""Constants of the Digital View integration."""

import logging
from typing import Final, NamedTuple

from homeassistant.const import Platform

DOMAIN: Final = "digital_view"
LOGGER = logging.getLogger(__package__)

ENTRY_MINOR_VERSION: Final = 10

# The keys under which the library announces these. They are the user's names too.
AUTOMATIC_DIMMING: Final = "automatic_dimming"
BACKLIGHT: Final = "backlight"
BACKLIGHT_POWER: Final = "backlight_power"
BACKLIGHT_REASON: Final = "backlight_reason"
CONNECTION: Final = "connection"
KEEP_SETTINGS: Final = "keep_settings"
LIT: Final = "lit"
NIGHT_VISION: Final = "night_vision"
POWER: Final = "power"
PRESET: Final = "preset"
PROBLEM: Final = "problem"

ATTR_AUTOMATIC_BRIGHTNESS: Final = "automatic_brightness"
ATTR_EXACT_LEVEL: Final = "exact_level"
ATTR_GUESSED: Final = "labels_guessed"
ATTR_HELD: Final = "held"
ATTR_PASSED_OVER: Final = "passed_over"
ATTR_SETTING: Final = "setting"
ATTR_SNAPSHOT: Final = "snapshot"

EVENT_ALARM: Final = f"{DOMAIN}_alarm"
EVENT_UNDONE: Final = f"{DOMAIN}_undone"

ASSIST: Final = "conversation"  # Among the assistants that an entity is exposed to.
COLOR_MODE: Final = "color_mode"

VOLUME_STEP: Final = 5  # Percent.

CONF_BAUD: Final = "baud"
CONF_CHECK: Final = "check"
CONF_ENVELOPE: Final = "envelope"
CONF_GROUP: Final = "group"
CONF_LINKED: Final = "linked"
CONF_MEMBERS: Final = "members"
CONF_MONITORS: Final = "monitors"

CONF_AREA: Final = "area"
CONF_UNIT_NAME: Final = "unit_name"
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
CONF_DAY_PRESET: Final = "day_preset"
CONF_NIGHT_PRESET: Final = "night_preset"
CONF_OPEN: Final = "open_entity"
CONF_RANGES: Final = "ranges"

INPUT: Final = "input"
INPUT_STATUS: Final = "input_status"
SCALING: Final = "scaling_mode"
# An unknown board may use the codes of these for something else than our tables say.
UNSURE_CHOICES: Final = ("color_temperature", "gamma", SCALING)
# For each choice, the options that hold its owner's names, and what is hidden.
CONF_NAMES: Final = {key: f"{key}_names" for key in (INPUT, *UNSURE_CHOICES)}
CONF_HIDDEN: Final = {key: f"hidden_{key}s" for key in CONF_NAMES}

CURVE_LINEAR: Final = "linear"
CURVE_PERCEPTUAL: Final = "perceptual"

# Device classes of our own, by which a target's filter finds our entities. The
# automation editor counts none that a filter names by its integration.
CLASS_BACKLIGHT: Final = f"{DOMAIN}__backlight"
CLASS_GROUP: Final = f"{DOMAIN}__group"
CLASS_MONITOR: Final = f"{DOMAIN}__monitor"
CLASS_SIGNAL: Final = f"{DOMAIN}__signal"


class Control(NamedTuple):
    """One kind of entity, of which each monitor or group has at most one."""

    platform: str
    key: str


LIGHT = Control(Platform.LIGHT, BACKLIGHT)

PLAYER = Control(Platform.MEDIA_PLAYER, "media_player")

LEVEL = Control(Platform.NUMBER, BACKLIGHT)
RED = Control(Platform.SWITCH, NIGHT_VISION)
COLORS = Control(Platform.SELECT, COLOR_MODE)
