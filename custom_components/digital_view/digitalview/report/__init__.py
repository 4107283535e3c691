"""A recording of a real monitor: making it, saving it and reading it back."""

from .file import Report, ReportError, check_free, load, read_text, save
from .recorder import our_name, record

__all__ = [
    "Report",
    "ReportError",
    "check_free",
    "load",
    "our_name",
    "read_text",
    "record",
    "save",
]
