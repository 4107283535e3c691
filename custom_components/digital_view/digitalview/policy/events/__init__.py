"""What callers, a group and the clock can do to the wishes. Each event has its rule.

What the monitor does is in `policy/findings.py`.
"""

from .automatic import (
    SCHEDULE_SECONDS,
    Dawned,
    Daylight,
    DimmingLevels,
    OpeningHours,
    PresetRed,
    PresetTaken,
    Resume,
    ScheduledLevel,
    SwitchDimming,
    Unschedule,
)
from .backlight import FINEST, Dark, Idle, Light, Standby, Wake
from .lifetime import CONFIRM_SECONDS, ClockSet, Finish, Prefer, Started
from .member import Confirm, Follow, LeaveGroup, Relight, Withdraw
from .settings import (
    Chose,
    DayPicture,
    ForgetNight,
    Keep,
    KeepAnew,
    Red,
    Remember,
    Say,
    Set,
    Show,
)
from .trial import EndTrial, Try

__all__ = [
    "CONFIRM_SECONDS",
    "FINEST",
    "SCHEDULE_SECONDS",
    "Chose",
    "ClockSet",
    "Confirm",
    "Dark",
    "Dawned",
    "DayPicture",
    "Daylight",
    "DimmingLevels",
    "EndTrial",
    "Finish",
    "Follow",
    "ForgetNight",
    "Idle",
    "Keep",
    "KeepAnew",
    "LeaveGroup",
    "Light",
    "OpeningHours",
    "Prefer",
    "PresetRed",
    "PresetTaken",
    "Red",
    "Relight",
    "Remember",
    "Resume",
    "Say",
    "ScheduledLevel",
    "Set",
    "Show",
    "Standby",
    "Started",
    "SwitchDimming",
    "Try",
    "Unschedule",
    "Wake",
    "Withdraw",
]
