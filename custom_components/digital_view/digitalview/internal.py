"""What the integration needs beyond the documented names. Any of it can change."""

from .blueprints import write_blueprints
from .controls import SHOW_SECONDS as TEMPORARY_SECONDS
from .discovery.best_model import best_model, is_guess, named_model
from .discovery.profile import StoredRange
from .discovery.same_board import is_other_board, probed_again
from .feature import CATALOG, About, Kind
from .group import Group, MembersError, is_passed_over
from .leaving import hand_back
from .monitor.poller import POLL_INTERVAL
from .policy.budget import HARMLESS_REPEATS, Brake
from .policy.wishes import FINEST_PERCENT
from .presets.presets import GROUPS as PRESET_GROUPS
from .procedures import SEARCH_SECONDS as FAILOVER_SECONDS
from .protocol.commands import ADJUSTABLE, COMMANDS
from .protocol.grammar import Choice, Level
from .protocol.hex_input import format_range, parse_command, parse_range
from .protocol.models import Model
from .protocol.readings import INPUTS
from .protocol.traits import Tier, Unit
from .records import Passes, Within, dump_record, load_fields
from .report.recorder import report_file
from .spelling import caseless, fold, parse_number, pick
from .status import Caller, Status
from .transport.address import aliases, is_network, knows_baud, redact
from .transport.link import Link
from .transport.timing import LIMITS as TIMING_LIMITS

__all__ = [
    "ADJUSTABLE",
    "CATALOG",
    "COMMANDS",
    "FAILOVER_SECONDS",
    "FINEST_PERCENT",
    "HARMLESS_REPEATS",
    "INPUTS",
    "POLL_INTERVAL",
    "PRESET_GROUPS",
    "TEMPORARY_SECONDS",
    "TIMING_LIMITS",
    "About",
    "Brake",
    "Caller",
    "Choice",
    "Group",
    "Kind",
    "Level",
    "Link",
    "MembersError",
    "Model",
    "Passes",
    "Status",
    "StoredRange",
    "Tier",
    "Unit",
    "Within",
    "aliases",
    "best_model",
    "caseless",
    "dump_record",
    "fold",
    "format_range",
    "hand_back",
    "is_guess",
    "is_network",
    "is_other_board",
    "is_passed_over",
    "knows_baud",
    "load_fields",
    "named_model",
    "parse_command",
    "parse_number",
    "parse_range",
    "pick",
    "probed_again",
    "redact",
    "report_file",
    "write_blueprints",
]
