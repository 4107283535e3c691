"""Control monitors with Digital View controller boards over a serial line."""

from .backlight.backlight import Backlight
from .discovery.inventory import best_model
from .discovery.profile import Memory, Preferences, Profile
from .discovery.search import Line, probe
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
from .protocol.commands import COMMANDS
from .protocol.grammar import Range, Value
from .protocol.models import MODELS, Model
from .session.poller import POLL_INTERVAL
from .transport.address import normalize, redact
from .transport.link import Link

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
