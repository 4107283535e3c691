"""The commands and their arguments, as one table."""

from argparse import (
    SUPPRESS,
    Action,
    ArgumentParser,
    Namespace,
    RawDescriptionHelpFormatter,
)
from collections.abc import Awaitable, Callable, Collection, Sequence
from functools import partial
from importlib import import_module
import os
import re
import textwrap
from typing import Any, NamedTuple, NoReturn

from ..bundle import version
from ..protocol.models import MODELS
from ..rack import LIKE_A_PORT
from ..transport.timing import LIMITS
from ..transport.wire import BAUD_RATES
from .arguments import (
    DEFAULT_REPORT,
    MOST_REPEATS,
    ORDERS,
    PRESSED_KEYS,
    bus_units,
    file_path,
    milliseconds,
)
from .output import MEANINGS, PROGRAM, Console, Exit, UsageError

_Argument = tuple[tuple[str, ...], dict[str, Any]]


class _Subcommand(NamedTuple):
    function: str  # The function's module is imported only when the command runs.
    summary: str
    more: str
    examples: tuple[str, ...]
    arguments: tuple[_Argument, ...] = ()


def _argument(*names: str, **how: Any) -> _Argument:
    return names, how


def _flag(name: str, text: str) -> _Argument:
    return _argument(name, action="store_true", help=text)


def _file(text: str) -> _Argument:
    return _argument("file", type=file_path, metavar="FILE", help=text)


def _milliseconds(name: str, text: str) -> _Argument:
    low, high = LIMITS[name]
    return _argument(
        f"--{name}",
        type=partial(milliseconds, range(low, high + 1)),
        metavar="MS",
        help=f"{text}, from {low} to {high} milliseconds (default: learned)",
    )


def _monitors(nargs: str | None) -> tuple[_Argument, ...]:
    """Return all that names the monitors. No list can follow several ports."""
    return (
        _argument(
            "port",
            nargs=nargs,
            metavar="PORT",
            help="a device such as /dev/ttyUSB0 or COM3, a serial server's HOST:PORT,"
            " or an rfc2217:// or esphome:// address. For many: a list such as"
            " COM3,COM5, a range such as HOST:4001-4016, or @FILE with a port and its"
            " name on each line. From then on, that name stands for the port",
        ),
        _milliseconds("gap", "how long to stay quiet after each reply"),
        _milliseconds("patience", "how long to wait for a reply"),
        _argument(
            "--model",
            type=str.lower,
            choices=MODELS,
            metavar="MODEL",
            help="whose ranges and labels to use, if not the best match: "
            + ", ".join(MODELS),
        ),
        _argument(
            "--address",
            type=bus_units,
            metavar="N",
            help="which monitors of a bus, from 0 to 15: such as 5, 0,2 or 0-3, or all."
            " This, or a --model in the SCOM envelope, also says that a raw server has"
            " such monitors and is at 9600 baud. If that is wrong, a monitor can be"
            " reset",
        ),
    )


_PORT, _PORTS = _monitors(None), _monitors("+")
_SAVED = _file("from `save`, or its folder")
_FORCE = _flag("--force", "overwrite the file")
_SEARCH = (
    "The first time, it finds the baud rate and the board. At the right speed, that"
    " changes nothing on the monitor, except that it turns acknowledges on."
)
_EVERYWHERE = {
    "--json": "print the result, or the error, as one line of JSON",
    "--quiet": "print no progress",
    "--verbose": "print the bytes of every exchange on stderr",
}

_COMMANDS = {
    "install": _Subcommand(
        "install.install",
        "put the integration and its blueprints into Home Assistant",
        "An older version is replaced as a whole. Blueprints that you edited are kept.",
        ("~/.homeassistant", "/config --blueprints-only"),
        (
            _argument(
                "config_dir",
                type=file_path,
                metavar="CONFIG_DIR",
                help="the folder that holds configuration.yaml",
            ),
            _flag(
                "--blueprints-only",
                "leave the integration alone, for example to the Marketplace",
            ),
        ),
    ),
    "ports": _Subcommand(
        "survey.ports", "list the serial ports", "It opens none of them.", ("--json",)
    ),
    "probe": _Subcommand(
        "survey.find",
        "find the monitors on a port, and what they can do",
        "At the right speed, that changes nothing on them, except that it turns"
        " acknowledges on.",
        ("/dev/ttyUSB0", "192.0.2.7:4001 --json"),
        _PORTS,
    ),
    "check": _Subcommand(
        "check.check",
        "try a monitor step by step, and set it up right",
        "Each step does one thing, and asks what you saw. It dims the screen, changes"
        " its input and puts it into standby, and puts all back. It never resets.",
        ("/dev/ttyUSB0", "/dev/ttyUSB0 --skip standby,mains"),
        (
            *_PORT,
            _argument(
                "--skip",
                default="",
                metavar="STEP,STEP",
                help="leave these steps out, such as standby or mains",
            ),
        ),
    ),
    "status": _Subcommand(
        "status.status",
        "print a row for each monitor",
        f"A dead port gets a row that says why. A ? marks a guessed model. {_SEARCH}",
        ("192.0.2.7:4001-4016", "@rack.txt --csv"),
        (*_PORTS, _flag("--csv", "print it for a spreadsheet")),
    ),
    "get": _Subcommand(
        "control.get",
        "read one setting, or all",
        _SEARCH,
        ("/dev/ttyUSB0", "COM3 volume"),
        (
            *_PORT,
            _argument(
                "setting",
                nargs="?",
                metavar="SETTING",
                help="such as volume or input_status",
            ),
        ),
    ),
    "set": _Subcommand(
        "control.change",
        "change one setting, or several",
        _SEARCH,
        (
            "/dev/ttyUSB0 backlight 40%",
            "/dev/ttyUSB0 volume 30 contrast 60 mute off",
            "192.0.2.7:4001-4016 input 'HDMI 1'",
        ),
        (
            *_PORT,
            _argument("setting", metavar="SETTING", help="such as volume or mute"),
            _argument("value", metavar="VALUE", help="such as 40%%, on or 16:9"),
            _argument(
                "more",
                nargs="*",
                default=(),
                metavar="SETTING VALUE",
                help="further ones",
            ),
            _argument(
                "--baud",
                type=int,
                choices=BAUD_RATES,
                help="send `power on` at this rate, without a search. Be sure of it: at"
                " the wrong rate other commands arrive",
            ),
        ),
    ),
    "step": _Subcommand(
        "control.step",
        "move a setting up or down, by the board's own steps",
        _SEARCH,
        ("/dev/ttyUSB0 volume up", "/dev/ttyUSB0 contrast down 5"),
        (
            *_PORT,
            _argument("setting", metavar="SETTING", help="such as volume or phase"),
            _argument("direction", metavar="DIRECTION", help="up or down"),
            _argument(
                "count",
                nargs="?",
                default="",
                metavar="COUNT",
                help=f"1 to {MOST_REPEATS} steps",
            ),
        ),
    ),
    "press": _Subcommand(
        "service.press",
        "press menu keys or buttons, one after another",
        "Before factory_reset or load_user_defaults, it saves each monitor as"
        f" `save --all` does, and says where. {_SEARCH}",
        ("/dev/ttyUSB0 menu down down right", "/dev/ttyUSB0 auto_setup"),
        (
            *_PORT,
            _argument(
                "more",
                nargs="+",
                metavar="KEY",
                help=f"up to {MOST_REPEATS} of: {', '.join(PRESSED_KEYS)}",
            ),
        ),
    ),
    "identify": _Subcommand(
        "service.identify",
        "blink a screen, to see which one it is",
        f"It never lights a dark screen, nor makes one brighter. {_SEARCH}",
        ("/dev/ttyUSB0", "192.0.2.7:4001 --address 5"),
        _PORTS,
    ),
    "raw": _Subcommand(
        "service.raw",
        "send any command from the manual, and print the reply",
        "It is sent once, in an envelope if the monitor needs one. Only the command"
        " that turns serial control off is refused, so know what you send.",
        ("/dev/ttyUSB0 81 3F",),
        (*_PORT, _argument("more", nargs="+", metavar="BYTE", help="in hex")),
    ),
    "watch": _Subcommand(
        "status.watch",
        "print each change, until Ctrl-C",
        "It begins with the values as they are, and goes on through an outage."
        " With --json, each line is one change.",
        ("/dev/ttyUSB0", "/dev/ttyUSB0 input_status resolution"),
        (
            *_PORT,
            _argument(
                "more", nargs="*", default=(), metavar="SETTING", help="only these"
            ),
        ),
    ),
    "save": _Subcommand(
        "backup.save",
        "write a monitor's settings into a file",
        f"The file is text, which you can edit. {_SEARCH}",
        ("/dev/ttyUSB0 bridge.txt", "192.0.2.7:4001-4016 backups --all"),
        (
            *_PORTS,
            _file("where to save. With many, a folder"),
            _flag(
                "--all",
                "a whole backup: also each input and color temperature, for which the"
                " picture may switch, the menu's settings and the gamma curve",
            ),
            _FORCE,
        ),
    ),
    "restore": _Subcommand(
        "backup.restore",
        "give one monitor, or several, the settings in a file",
        "It checks the whole file first, and writes only what differs. On another"
        " model it goes by percent and label. It never changes the power.",
        (
            "/dev/ttyUSB0 bridge.txt --dry-run",
            "/dev/ttyUSB1 /dev/ttyUSB2 192.0.2.7:4001 bridge.txt",
        ),
        (
            *_PORTS,
            _SAVED,
            _flag(
                "--all",
                "also the other inputs and color temperatures, and on the same model"
                " what can leave a screen dark or locked",
            ),
            _flag("--dry-run", "only say what would change"),
        ),
    ),
    "diff": _Subcommand(
        "backup.diff",
        "name each setting that differs from a saved file",
        f"It changes nothing, and exits with {Exit.DIFFERENT} if any setting differs.",
        ("/dev/ttyUSB0 bridge.txt", "@rack.txt backups --json"),
        (*_PORTS, _SAVED),
    ),
    "report": _Subcommand(
        "survey.report",
        "record how a monitor answers, for a bug report",
        "It asks every harmless question, which takes about two minutes for each"
        " monitor, and saves the bytes and timings with where they differ from our"
        " tables. The file holds no port name, host name or password.",
        ("/dev/ttyUSB0 --note 'CPX2-173, with a PC on VGA'",),
        (
            *_PORTS,
            _argument(
                "-o",
                "--output",
                type=file_path,
                metavar="FILE",
                help=f"where to save it (default: {DEFAULT_REPORT}). With many ports, a"
                " folder",
            ),
            _FORCE,
            _argument(
                "--note",
                default="",
                metavar="TEXT",
                help="what it is, and what it was showing",
            ),
        ),
    ),
    # The command's module adds the arguments, since they need the simulator.
    "simulate": _Subcommand(
        "simulate.simulate",
        "play a monitor, or a report of one",
        "It prints the address to give as PORT, and then what it hears, until Ctrl-C."
        f" Meanwhile you can type: {ORDERS}",
        (
            "sp_1920_dual_hdmi",
            "hm_20t07 --bus 0,1,5 --tcp 4001",
            "digital-view-report.json",
        ),
    ),
}
if os.name != "posix":  # The simulator cannot even be imported there.
    del _COMMANDS["simulate"]


def _joined(words: Sequence[str]) -> list[str]:
    """Make one word of the first ports in a row, such as /dev/ttyUSB* gives."""
    like = [bool(LIKE_A_PORT.fullmatch(word)) for word in words] + [False]
    if True not in like:
        return [*words]
    start = like.index(True)
    end = like.index(False, start)
    return [*words[:start], "\n".join(words[start:end]), *words[end:]]


class _ArgumentParser(ArgumentParser):
    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        # As from Python 3.14. Before, "-5%" was taken for an option.
        self._negative_number_matcher = re.compile(r"-\.?\d")

    def error(self, message: str) -> NoReturn:
        raise UsageError(f"{message}. See `{self.prog} --help`.")


class _Version(Action):
    """Unlike argparse's own, this reads the version only when it is wanted."""

    def __call__(self, parser: ArgumentParser, *_: object, **__: object) -> None:
        print(PROGRAM, version())
        parser.exit()


def parse(
    words: Sequence[str],
) -> tuple[Callable[[Namespace, Console], Awaitable[int | None]], Namespace]:
    """Return a command and its arguments. An option may stand amid those of `more`."""
    name = next((word for word in words if not word.startswith("-")), "")
    command = _COMMANDS.get(name)
    # Each command's parser takes time to build, and only the general help needs all.
    main = parser([name] if command and not {"-h", "--help"} & {*words} else _COMMANDS)
    has_one_port = command and _PORT[0] in command.arguments
    args, rest = main.parse_known_args(_joined(words) if has_one_port else words)
    if rest and ("more" not in args or any(word.startswith("--") for word in rest)):
        main.error(f"unrecognized arguments: {' '.join(rest)}")
    if rest:
        args.more = [*args.more, *rest]
    return _find(_COMMANDS[name].function), args


def parser(names: Collection[str] = _COMMANDS) -> ArgumentParser:
    """Return the parser for some commands, or for all."""
    style: dict[str, Any] = {
        "allow_abbrev": False,
        "formatter_class": RawDescriptionHelpFormatter,
    }
    main = _ArgumentParser(
        PROGRAM,
        description="Control monitors with Digital View controller boards.",
        epilog="exit codes:\n"
        + "\n".join(f"  {code:<4} {meaning}" for code, meaning in MEANINGS.items()),
        **style,
    )
    main.add_argument("--version", action=_Version, nargs=0, help="print the version")
    _add_common(main)
    commands = main.add_subparsers(title="commands", metavar="COMMAND", required=True)
    for name in names:
        _, summary, more, examples, arguments = _COMMANDS[name]
        command = commands.add_parser(
            name,
            help=summary,
            description=textwrap.fill(f"{summary[0].upper()}{summary[1:]}. {more}", 78),
            epilog="examples:\n"
            + "\n".join(f"  {PROGRAM} {name} {example}" for example in examples),
            **style,
        )
        for flags, how in arguments:
            command.add_argument(*flags, **how)
        if name == "simulate":
            _find("simulate.add_arguments")(command)
        _add_common(command)
    return main


def _add_common(command: ArgumentParser) -> None:
    for flag, text in _EVERYWHERE.items():
        command.add_argument(flag, action="store_true", default=SUPPRESS, help=text)


def _find(function: str) -> Any:
    module, name = function.split(".")
    return getattr(import_module(f".{module}", __package__), name)
