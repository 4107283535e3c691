"""Control monitors with Digital View controller boards over a serial line."""

from .connection import Connection, connect
from .discovery.profile import Profile
from .discovery.search import Line, probe
from .display import Display
from .errors import (
    CommandError,
    ConnectionLostError,
    DigitalViewError,
    InvalidInputError,
    MaybeEnvelopeError,
    NoReplyError,
    NotFoundError,
    PortError,
    SilentError,
    StandbyError,
)
from .feature import Feature
from .monitor.presence import STATES as CONNECTION_STATES
from .policy.alarms import ALARMS
from .policy.memory import Memory
from .policy.wishes import Reason
from .preferences import Preferences
from .presets.preset import Preset
from .protocol.grammar import Range, Value
from .protocol.models import MODELS
from .protocol.readings import NO_SIGNAL
from .saver import Saver
from .status import REACHABLE
from .sun import sun_at
from .transport.address import normalize
from .transport.address_list import expand

__all__ = [
    "ALARMS",
    "CONNECTION_STATES",
    "MODELS",
    "NO_SIGNAL",
    "REACHABLE",
    "CommandError",
    "Connection",
    "ConnectionLostError",
    "DigitalViewError",
    "Display",
    "Feature",
    "InvalidInputError",
    "Line",
    "MaybeEnvelopeError",
    "Memory",
    "NoReplyError",
    "NotFoundError",
    "PortError",
    "Preferences",
    "Preset",
    "Profile",
    "Range",
    "Reason",
    "Saver",
    "SilentError",
    "StandbyError",
    "Value",
    "connect",
    "expand",
    "normalize",
    "probe",
    "sun_at",
]
