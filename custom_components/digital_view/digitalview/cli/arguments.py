"""The arguments of each command, and their help."""

from argparse import SUPPRESS, Action, ArgumentParser, RawDescriptionHelpFormatter
from collections.abc import Callable
from functools import partial
import os
from pathlib import Path
import textwrap
from typing import NoReturn

from ..bundle import version
from ..protocol.framing import BUS_ADDRESSES
from ..protocol.models import MODELS
from ..transport.timing import LIMITS
from ..transport.wire import BAUD_RATES
from . import installing, monitor
from .console import MEANINGS, PROGRAM, UsageError
from .kinds import file_path, milliseconds, whole

_EVERYWHERE = {
    "--json": "print the result, or the error, as one line of JSON",
    "--quiet": "print no progress",
    "--verbose": "print the bytes of every exchange on stderr",
}
_TIMING = {
    "gap": "how long to stay quiet after each reply",
    "patience": "how long to wait for a reply",
}
_SEARCH = (
    "It first finds the baud rate and the board. That changes nothing on the monitor,"
    " except that it turns acknowledges on."
)


class _Parser(ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise UsageError(f"{message}. See `{self.prog} --help`.")


class _Version(Action):
    """Unlike argparse's own, this reads the version only when it is wanted."""

    def __call__(self, parser: ArgumentParser, *_: object, **__: object) -> None:
        print(PROGRAM, version())
        parser.exit()


def parser() -> ArgumentParser:
    """Return the parser. Its result's `command` is the function to await."""
    style = {"allow_abbrev": False, "formatter_class": RawDescriptionHelpFormatter}
    main = _Parser(
        PROGRAM,
        description="Control monitors with Digital View controller boards.",
        epilog="exit codes:\n"
        + "\n".join(f"  {code:<4} {meaning}" for code, meaning in MEANINGS.items()),
        **style,  # type: ignore[arg-type]
    )
    main.add_argument("--version", action=_Version, nargs=0, help="print the version")
    _everywhere(main)
    commands = main.add_subparsers(title="commands", metavar="COMMAND", required=True)

    def add(name: str, summary: str, more: str, *examples: str) -> ArgumentParser:
        return commands.add_parser(
            name,
            help=summary,
            description=textwrap.fill(f"{summary[0].upper()}{summary[1:]}. {more}", 78),
            epilog="examples:\n"
            + "\n".join(f"  {PROGRAM} {name} {example}" for example in examples),
            **style,  # type: ignore[arg-type]
        )

    builders = [_install, _probe, _get, _set, _report]
    if os.name == "posix":  # The simulator cannot even be imported elsewhere.
        from .simulate import add_arguments

        builders.append(add_arguments)
    for build in builders:
        _everywhere(build(add))
    return main


_Add = Callable[..., ArgumentParser]


def _everywhere(command: ArgumentParser) -> None:
    for flag, text in _EVERYWHERE.items():
        command.add_argument(flag, action="store_true", default=SUPPRESS, help=text)


def _port(command: ArgumentParser) -> None:
    command.add_argument(
        "port",
        metavar="PORT",
        help="a device such as /dev/ttyUSB0 or COM3, a serial server's HOST:PORT, or"
        " an rfc2217:// or esphome:// address",
    )
    for name, text in _TIMING.items():
        low, high = LIMITS[name]
        command.add_argument(
            f"--{name}",
            type=partial(milliseconds, range(low, high + 1)),
            metavar="MS",
            help=f"{text}, from {low} to {high} milliseconds (default: learned)",
        )


def _unit(command: ArgumentParser) -> None:
    _port(command)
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
        type=partial(whole, BUS_ADDRESSES),
        metavar="N",
        help="which monitor of a bus, from 0 to 15",
    )


def _install(add: _Add) -> ArgumentParser:
    command = add(
        "install",
        "put the integration and its blueprints into Home Assistant",
        "An older version is replaced as a whole. Blueprints that you edited are kept.",
        "~/.homeassistant",
        "/config --blueprints-only",
    )
    command.add_argument(
        "config_dir",
        type=file_path,
        metavar="CONFIG_DIR",
        help="the folder that holds configuration.yaml",
    )
    command.add_argument(
        "--blueprints-only",
        action="store_true",
        help="leave the integration alone, for example to HACS",
    )
    command.set_defaults(command=installing.install)
    return command


def _probe(add: _Add) -> ArgumentParser:
    command = add(
        "probe",
        "find the monitors on a port, and what they can do",
        "That changes nothing on them, except that it turns acknowledges on.",
        "/dev/ttyUSB0",
        "192.0.2.7:4001 --json",
    )
    _port(command)
    command.set_defaults(command=monitor.find)
    return command


def _get(add: _Add) -> ArgumentParser:
    command = add(
        "get", "read one setting, or all", _SEARCH, "/dev/ttyUSB0", "COM3 volume"
    )
    _unit(command)
    command.add_argument(
        "setting", nargs="?", metavar="SETTING", help="such as volume or input_status"
    )
    command.set_defaults(command=monitor.get)
    return command


def _set(add: _Add) -> ArgumentParser:
    command = add(
        "set",
        "change a setting",
        _SEARCH,
        "/dev/ttyUSB0 backlight 40%",
        "/dev/ttyUSB0 mute on",
        "/dev/ttyUSB0 input 'HDMI 1'",
    )
    _unit(command)
    command.add_argument("setting", metavar="SETTING", help="such as volume or mute")
    command.add_argument("value", metavar="VALUE", help="such as 40%%, on or 16:9")
    command.add_argument(
        "--baud",
        type=int,
        choices=BAUD_RATES,
        help="send `power on` at this rate without a search, for a monitor that is"
        " silent in standby. Be sure of it: at the wrong rate other commands arrive",
    )
    command.set_defaults(command=monitor.change)
    return command


def _report(add: _Add) -> ArgumentParser:
    command = add(
        "report",
        "record how a monitor answers, for a bug report",
        "It asks every harmless question, which takes about two minutes for each"
        " monitor, and saves the bytes and timings with where they differ from our"
        " tables. The file holds no port name, host name or password.",
        "/dev/ttyUSB0 --note 'CPX2-173, with a PC on VGA'",
    )
    _unit(command)
    command.add_argument(
        "-o",
        "--output",
        type=file_path,
        default=Path("digital-view-report.json"),
        metavar="FILE",
        help="where to save it (default: %(default)s)",
    )
    command.add_argument("--force", action="store_true", help="overwrite the file")
    command.add_argument(
        "--note", default="", metavar="TEXT", help="what it is, and what it was showing"
    )
    command.set_defaults(command=monitor.report)
    return command
