"""Control monitors with Digital View controller boards over a serial line."""

from . import salvage
from .blueprints import write_blueprints
from .connection import Connection, connect
from .controls import SHOW_SECONDS as TEMPORARY_SECONDS
from .discovery.best_model import best_model, is_guess, named_model
from .discovery.profile import Profile
from .discovery.same_board import is_other_board, probed_again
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
from .feature import CATALOG, About, Feature, Kind
from .group import Group, MembersError, is_passed_over
from .leaving import hand_back
from .monitor.poller import POLL_INTERVAL
from .monitor.presence import STATES as CONNECTION_STATES
from .policy.alarms import ALARMS
from .policy.memory import Memory
from .policy.wishes import FINEST_PERCENT, Reason
from .preferences import Preferences
from .presets.preset import Preset
from .presets.presets import GROUPS as PRESET_GROUPS
from .procedures import SEARCH_SECONDS as FAILOVER_SECONDS
from .protocol.commands import ADJUSTABLE, COMMANDS
from .protocol.grammar import Choice, Level, Range, Value
from .protocol.hex_input import format_range, parse_command, parse_range
from .protocol.models import MODELS, Model
from .protocol.readings import INPUTS, NO_SIGNAL
from .protocol.traits import Tier, Unit
from .report.recorder import report_file
from .saver import Saver
from .spelling import fold, pick
from .status import REACHABLE, Caller, Status
from .sun import sun_at
from .transport.address import aliases, is_network, knows_baud, normalize, redact
from .transport.address_list import expand
from .transport.link import Link
from .transport.timing import LIMITS as TIMING_LIMITS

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
# For the integration alone. They can change in any release.
__all__ += [
    "ADJUSTABLE",
    "CATALOG",
    "COMMANDS",
    "FAILOVER_SECONDS",
    "FINEST_PERCENT",
    "INPUTS",
    "POLL_INTERVAL",
    "PRESET_GROUPS",
    "TEMPORARY_SECONDS",
    "TIMING_LIMITS",
    "About",
    "Caller",
    "Choice",
    "Group",
    "Kind",
    "Level",
    "Link",
    "MembersError",
    "Model",
    "Status",
    "Tier",
    "Unit",
    "aliases",
    "best_model",
    "fold",
    "format_range",
    "hand_back",
    "is_guess",
    "is_network",
    "is_other_board",
    "is_passed_over",
    "knows_baud",
    "named_model",
    "parse_command",
    "parse_range",
    "pick",
    "probed_again",
    "redact",
    "report_file",
    "salvage",
    "write_blueprints",
]
