"""Control monitors with Digital View controller boards over a serial line."""

from .address import normalize, redact
from .backlight import Backlight
from .commands import COMMANDS
from .display import Display
from .errors import (
    CommandError,
    ConnectionLostError,
    DigitalViewError,
    InvalidInputError,
    NoReplyError,
    NotFoundError,
    PortError,
)
from .grammar import Range, Value
from .link import Link
from .models import MODELS, Model
from .poller import POLL_INTERVAL
from .probe import Line, probe
from .profile import Memory, Preferences, Profile
from .survey import best_model

__all__ = [
    "COMMANDS",
    "MODELS",
    "POLL_INTERVAL",
    "Backlight",
    "CommandError",
    "ConnectionLostError",
    "DigitalViewError",
    "Display",
    "InvalidInputError",
    "Line",
    "Link",
    "Memory",
    "Model",
    "NoReplyError",
    "NotFoundError",
    "PortError",
    "Preferences",
    "Profile",
    "Range",
    "Value",
    "best_model",
    "normalize",
    "probe",
    "redact",
]
