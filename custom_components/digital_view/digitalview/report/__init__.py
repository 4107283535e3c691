"""A recording of a real monitor: making it, saving it and reading it back."""

from .file import Report, load, save
from .recorder import our_name, record

__all__ = ["Report", "load", "our_name", "record", "save"]
