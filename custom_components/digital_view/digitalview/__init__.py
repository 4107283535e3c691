"""Control monitors with Digital View controller boards over a serial line."""

from . import salvage
from .alarms import ALARMS
from .blueprints import write_blueprints
from .catalog import CATALOG
from .connection import Connection, connect
from .dimming.sun import sun_at
from .discovery.best_model import best_model, is_guess, named_model
from .discovery.profile import Profile
from .discovery.same_board import is_other_board, probed_again
from .discovery.search import Line, probe
from .display import REACHABLE, Display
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
from .failover import SECONDS as FAILOVER_SECONDS
from .features.feature import About, Feature, Kind, Number
from .group.group import Group
from .group.members import MembersError, is_passed_over
from .leaving import hand_back
from .presets.preset import Preset
from .presets.presets import GROUPS as PRESET_GROUPS
from .presets.saver import Saver
from .protocol.commands import ADJUSTABLE, COMMANDS
from .protocol.grammar import Choice, Level, Range, Value
from .protocol.hex_input import format_range, parse_command, parse_range
from .protocol.models import MODELS, Model
from .protocol.readings import INPUTS, NO_SIGNAL
from .protocol.traits import Tier, Unit
from .report.recorder import report_file
from .scope import Scope
from .session.memory import FINEST_PERCENT, Memory
from .session.poller import POLL_INTERVAL
from .session.preferences import Preferences
from .session.presence import STATES as CONNECTION_STATES
from .spelling import fold, pick
from .temporary import SECONDS as TEMPORARY_SECONDS
from .transport.address import aliases, is_network, knows_baud, normalize, redact
from .transport.address_list import expand
from .transport.link import Link
from .transport.timing import LIMITS as TIMING_LIMITS
from .wishes import Reason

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
    "Choice",
    "Group",
    "Kind",
    "Level",
    "Link",
    "MembersError",
    "Model",
    "Number",
    "Scope",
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
