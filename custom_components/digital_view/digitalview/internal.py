"""What the integration needs beyond the documented names. Any of it can change."""

from .blueprints import write_blueprints
from .bundle import report_address
from .check import CHECK_STEPS, QUESTIONS, CheckResult, Question, Reply, check_monitor
from .controls import DIM_RATIOS, SHOW_SECONDS as TEMPORARY_SECONDS
from .discovery.best_model import best_model, is_guess, named_model
from .discovery.profile import StoredRange
from .discovery.same_board import is_other_board, probed_again
from .feature import CATALOG, About, Kind
from .group import Group, MembersError, is_passed_over
from .leaving import hand_back
from .monitor.poller import POLL_INTERVAL
from .policy.budget import HARMLESS_REPEATS, Brake
from .policy.wishes import FINEST_PERCENT, Hours
from .presets.presets import GROUPS as PRESET_GROUPS
from .procedures import SEARCH_SECONDS as FAILOVER_SECONDS
from .protocol.commands import ADJUSTABLE, COMMANDS
from .protocol.grammar import Choice, Level
from .protocol.hex_input import format_range, parse_command, parse_range
from .protocol.models import Model
from .protocol.readings import INPUTS
from .protocol.traits import Tier, Unit
from .rack import MAX_NAME as MAX_TITLE, RackRow, is_name, parse_rack
from .records import Passes, Within, dump_record, load_fields
from .report.recorder import report_file
from .spelling import caseless, fold, parse_number, pick
from .status import Caller, Status
from .transport.adapters import is_by_id, stable_name, twins_of
from .transport.address import aliases, is_network, knows_baud, redact
from .transport.link import Link
from .transport.timing import LIMITS as TIMING_LIMITS

__all__ = [
    "ADJUSTABLE",
    "CATALOG",
    "CHECK_STEPS",
    "COMMANDS",
    "DIM_RATIOS",
    "FAILOVER_SECONDS",
    "FINEST_PERCENT",
    "HARMLESS_REPEATS",
    "INPUTS",
    "MAX_TITLE",
    "POLL_INTERVAL",
    "PRESET_GROUPS",
    "QUESTIONS",
    "TEMPORARY_SECONDS",
    "TIMING_LIMITS",
    "About",
    "Brake",
    "Caller",
    "CheckResult",
    "Choice",
    "Group",
    "Hours",
    "Kind",
    "Level",
    "Link",
    "MembersError",
    "Model",
    "Passes",
    "Question",
    "RackRow",
    "Reply",
    "Status",
    "StoredRange",
    "Tier",
    "Unit",
    "Within",
    "aliases",
    "best_model",
    "caseless",
    "check_monitor",
    "dump_record",
    "fold",
    "format_range",
    "hand_back",
    "is_by_id",
    "is_guess",
    "is_name",
    "is_network",
    "is_other_board",
    "is_passed_over",
    "knows_baud",
    "load_fields",
    "named_model",
    "parse_command",
    "parse_number",
    "parse_rack",
    "parse_range",
    "pick",
    "probed_again",
    "redact",
    "report_address",
    "report_file",
    "stable_name",
    "twins_of",
    "write_blueprints",
]
