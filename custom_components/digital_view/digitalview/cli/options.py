"""The arguments that several commands share."""

from argparse import ArgumentParser
from collections.abc import Callable
from functools import partial

from ..protocol.models import MODELS
from ..transport.timing import LIMITS
from .kinds import bus_units, milliseconds

# Adds a command, from its name, its summary, more about it, and examples.
Add = Callable[..., ArgumentParser]

SEARCH = (
    "The first time, it finds the baud rate and the board. At the right speed, that"
    " changes nothing on the monitor, except that it turns acknowledges on."
)
_TIMING = {
    "gap": "how long to stay quiet after each reply",
    "patience": "how long to wait for a reply",
}


def _add_port(command: ArgumentParser, *, several: bool) -> None:
    """Add the ports and their timing. With `several`, no list may follow them."""
    command.add_argument(
        "port",
        nargs="+" if several else None,
        metavar="PORT",
        help="a device such as /dev/ttyUSB0 or COM3, a serial server's HOST:PORT, or"
        " an rfc2217:// or esphome:// address. For many: a list such as COM3,COM5, a"
        " range such as HOST:4001-4016, or @FILE with one on each line",
    )
    for name, text in _TIMING.items():
        low, high = LIMITS[name]
        command.add_argument(
            f"--{name}",
            type=partial(milliseconds, range(low, high + 1)),
            metavar="MS",
            help=f"{text}, from {low} to {high} milliseconds (default: learned)",
        )


def add_unit(command: ArgumentParser, *, several: bool = False) -> None:
    """Add all that names the monitors."""
    _add_port(command, several=several)
    command.add_argument(
        "--model",
        type=str.lower,
        choices=MODELS,
        metavar="MODEL",
        help="whose ranges and labels to use, if not the best match: "
        + ", ".join(MODELS),
    )
    command.add_argument(
        "--address",
        type=bus_units,
        metavar="N",
        help="which monitors of a bus, from 0 to 15: such as 5, 0,2 or 0-3, or all."
        " This, or a --model in the SCOM envelope, also says that a raw server has such"
        " monitors and is at 9600 baud. If that is wrong, a monitor can be reset",
    )
