"""A real Home Assistant process, and a client for it."""

from .api import Api, HarnessError
from .config import DOMAIN, ROOT
from .devices import add_entry, devices_of, rename_device, set_options
from .process import Instance, home_assistant
from .running import run

__all__ = [
    "DOMAIN",
    "ROOT",
    "Api",
    "HarnessError",
    "Instance",
    "add_entry",
    "devices_of",
    "home_assistant",
    "rename_device",
    "run",
    "set_options",
]
