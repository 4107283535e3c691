"""The simulate command, and what can be typed to it while it runs."""

from argparse import SUPPRESS, Action, ArgumentParser, ArgumentTypeError, Namespace
import asyncio
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
import errno
from functools import partial
import os
import re
import select
import signal
import sys
from threading import Thread
import time
from typing import Any

from ..errors import InvalidInputError, ReportError
from ..protocol.framing import BUS_ADDRESSES
from ..protocol.grammar import Value
from ..report import Report, load
from ..simulator import (
    MODELS,
    Bus,
    Device,
    Heard,
    Monitor,
    Port,
    Quirks,
    Replay,
    serve_pty,
    serve_tcp,
)
from ..testing import Simulated
from ..transport.wire import BAUD_RATES
from .arguments import ORDERS, file_path, hex_bytes, hex_step, seconds, whole
from .output import Console, UsageError
from .replay import replay

_SIGNALS = (signal.SIGINT, signal.SIGTERM)
_FLAG = {"action": "store_true"}
_SECONDS = {"type": seconds, "metavar": "SECONDS"}
_COUNT = {"type": partial(whole, range(1, 256)), "metavar": "N"}
_STEP = {"type": hex_step, "metavar": "HEX"}
_QUIRKS: dict[str, tuple[str, dict[str, Any]]] = {
    "no_c4": ("it cannot say which commands it has", _FLAG),
    "no_cb": ("it gives no firmware version or board number", _FLAG),
    "no_12_bit": ("its backlight has only 8 bits", _FLAG),
    "no_mcc": ("the envelope has no controller behind it", _FLAG),
    "without": (
        "it lacks these commands",
        {"type": lambda text: frozenset(text.split(",")), "metavar": "NAME,NAME"},
    ),
    "board_number": ("it gives this board number", {"metavar": "DIGITS"}),
    "maker": ("the envelope gives this maker", {"metavar": "NAME"}),
    "type": ("the envelope gives this model name", {"metavar": "NAME"}),
    "missed_cb": ("it misses so many of its first CB queries", _COUNT),
    "c4_always_1": ("it says that it has every command", _FLAG),
    "non_hex_is_zero": ("it takes a character that is no hex digit for zero", _FLAG),
    "acknowledges_off": ("it starts with acknowledges off", _FLAG),
    "echo_everything": ("it echoes each byte, understood or not", _FLAG),
    "echo_only_sets": ("it answers a change with the echo alone", _FLAG),
    "input_status_width": ("characters in C9", {"type": int, "choices": (2, 4, 8)}),
    "refresh_in_tenths": ("it gives the refresh rate in tenths of a hertz", _FLAG),
    "no_scan_letter": ("its refresh rate has no i or p", _FLAG),
    "lower_case": ("it answers in lower-case hex", _FLAG),
    "clamps": ("a level out of range goes to the nearest limit", _FLAG),
    "backlight_floor": ("its backlight goes no lower than this", _STEP),
    "backlight_top": ("its backlight goes no higher than this", _STEP),
    "coarse_steps": ("it keeps a level in steps of this size", _COUNT),
    "standby": (
        "what it answers in standby",
        {"choices": ("all", "power_only", "silent")},
    ),
    "warm_up": ("it is deaf for this long after it is turned on", _SECONDS),
    "reply_delay": ("it waits this long before it answers", _SECONDS),
    "delay_every": ("only one reply in so many has that delay", _COUNT),
    "reply_pause": ("each reply comes in two pieces, this far apart", _SECONDS),
    "trailer": (
        "it ends each reply with these bytes, and is deaf until it has",
        {"type": hex_bytes, "metavar": "HEX"},
    ),
    "deaf_after_reply": ("it is deaf for this long after a reply", _SECONDS),
    "dozes_after": ("it loses the first command after this much quiet", _SECONDS),
    "mcc_silence": (
        "what the envelope sends when the controller says nothing",
        {"choices": ("nothing", "echo", "nak")},
    ),
    "reply_address": (
        "it answers from this address",
        {"type": partial(whole, range(256)), "metavar": "N"},
    ),
}


_ORDERS: dict[str, Callable[[Simulated], None]] = {
    "mains off": Simulated.cut_power,
    "mains on": Simulated.restore_power,
    "signal off": Simulated.drop_signal,
    "signal on": Simulated.restore_signal,
}
_ON_OFF = {True: "on", False: "off"}
_LONGEST = 4096  # Bytes.


class _ListQuirks(Action):
    """Prints the options that `--help` leaves out."""

    def __call__(self, parser: ArgumentParser, *_: object, **__: object) -> None:
        quirks = ArgumentParser(
            usage=SUPPRESS,
            description="Other ways to read the manuals.",
            add_help=False,
        )
        for name, (text, how) in _QUIRKS.items():
            quirks.add_argument(_flag(name), help=text, **how)
        quirks.print_help()
        parser.exit()


def add_arguments(command: ArgumentParser) -> None:
    """Add the arguments of `simulate`."""
    command.add_argument(
        "model", metavar="MODEL", help=f"a report file, or one of: {', '.join(MODELS)}"
    )
    place = command.add_mutually_exclusive_group()
    place.add_argument(
        "--tcp",
        nargs="?",
        const=0,
        type=partial(whole, range(65536)),
        metavar="PORT",
        help="listen on 127.0.0.1 and not on a pty (default: any free port)",
    )
    place.add_argument(
        "--link", type=file_path, metavar="PATH", help="give the pty this name"
    )
    command.add_argument(
        "--rfc2217", action="store_true", help="with --tcp, speak RFC 2217"
    )
    command.add_argument(
        "--server-baud",
        type=partial(whole, range(1200, 115_201)),
        metavar="N",
        help="with --tcp, the server's own rate, if not the monitor's",
    )
    command.add_argument(
        "--baud", type=int, choices=BAUD_RATES, help="its rate, if not the model's own"
    )
    command.add_argument(
        "--bus", type=_addresses, metavar="N,N", help="a monitor at each bus address"
    )
    command.add_argument(
        "--quirks",
        action=_ListQuirks,
        nargs=0,
        help="list the options that make it depart from the manuals",
    )
    for name, (_, how) in _QUIRKS.items():
        command.add_argument(_flag(name), default=None, help=SUPPRESS, **how)


def _flag(name: str) -> str:
    return f"--{name.replace('_', '-')}"


def _addresses(text: str) -> list[int]:
    addresses = [whole(BUS_ADDRESSES, part) for part in text.split(",")]
    if len(set(addresses)) < len(addresses):
        raise ArgumentTypeError("each address can be used once")
    return addresses


async def simulate(args: Namespace, console: Console) -> None:
    """Serve until a signal comes."""
    quirks = {n: value for n in _QUIRKS if (value := getattr(args, n)) is not None}
    log = _Log(console)
    device: Device
    monitors = []
    if args.model.lower() in MODELS:
        monitors = _monitors(args, Quirks(**quirks))
        for monitor in monitors:
            log.follow(monitor, on_bus=bool(args.bus))
        device = Bus(monitors) if args.bus else monitors[0]
    else:
        device = replay(await asyncio.to_thread(_load, args.model), args.baud)
        if extra := [*quirks, *(["bus"] if args.bus else [])]:
            raise UsageError(f"{_flag(extra[0])} is for a model, not for a report.")
    with _stopping() as stop:
        async with await _serve(device, args) as port:
            if isinstance(device, Replay):
                port.traffic = log
            console.result({"port": port.url, "baud": device.baud}, [port.url])
            console.remark(f"Playing {args.model} at {device.baud} baud until Ctrl-C.")
            if monitors:
                console.remark(f"You can type: {ORDERS}")
                take_orders(partial(_carried_out, monitors), console)
            elif isinstance(device, Replay):
                console.remark("You can type: mains off or mains on.")
                take_orders(partial(_switch_mains, device), console)
            await stop.wait()


def _monitors(args: Namespace, quirks: Quirks) -> list[Monitor]:
    key = args.model.lower()
    buses = [k for k, model in MODELS.items() if model.envelope and model.addressable]
    if args.bus and key not in buses:
        raise UsageError(f"--bus needs a model with an address: {', '.join(buses)}.")
    names = {row.name for row in MODELS[key].rows}
    if not quirks.without <= names:
        raise UsageError(f"--without takes names from: {', '.join(sorted(names))}.")
    for name in ("board_number", "maker", "type"):
        if not re.fullmatch(r"[ -~]{0,16}", getattr(quirks, name) or ""):
            raise UsageError(f"{_flag(name)} takes up to 16 ASCII characters.")
    top = quirks.backlight_top
    if top is not None and (quirks.backlight_floor or 0) >= top:
        raise UsageError("The backlight's floor must be below its top.")
    return [
        Monitor(key, baud=args.baud, address=address, quirks=quirks)
        for address in args.bus or [0]
    ]


def _load(name: str) -> Report:
    if not name or not file_path(name).exists():
        raise UsageError(
            f"{name!r} is neither a file nor one of the models: {', '.join(MODELS)}."
        )
    if not file_path(name).is_file():  # Reading a serial port would never end.
        raise ReportError(f"{name} is not a report: it is a folder or a device.")
    return load(file_path(name))


async def _serve(device: Device, args: Namespace) -> Port:
    if args.tcp is None:
        for name in ("rfc2217", "server_baud"):
            if getattr(args, name):
                raise UsageError(f"{_flag(name)} needs --tcp.")
        return await serve_pty(device, path=args.link)
    try:
        return await serve_tcp(
            device, port=args.tcp, rfc2217=args.rfc2217, server_baud=args.server_baud
        )
    except OSError as error:
        raise UsageError(f"Cannot listen on {args.tcp}: {error.strerror}.") from None


@contextmanager
def _stopping() -> Iterator[asyncio.Event]:
    loop, stop = asyncio.get_running_loop(), asyncio.Event()
    for number in _SIGNALS:
        loop.add_signal_handler(number, stop.set)
    try:
        yield stop
    finally:
        for number in _SIGNALS:
            loop.remove_signal_handler(number)


class _Log(list[Any]):
    """Prints what is heard, and keeps nothing. It can stand as a port's `traffic`."""

    def __init__(self, console: Console) -> None:
        self._console = console

    def follow(self, monitor: Monitor, *, on_bus: bool) -> None:
        # The simulator may run for days.
        monitor.heard, monitor.light_history = deque(maxlen=1), deque(maxlen=1)
        monitor.on_heard = partial(self._heard, monitor.address if on_bus else None)

    def append(self, traffic: tuple[float, str, bytes]) -> None:
        if traffic[1] == "in":
            self._print(traffic[2], {}, "")

    def _heard(self, address: int | None, heard: Heard) -> None:
        facts = {"name": heard.name, "kind": heard.kind, "applied": heard.applied}
        unit = "" if address is None else f" at {address}"
        outcome = "" if heard.applied else " (ignored)"
        text = f"{heard.kind} {heard.name}{unit}{outcome}"
        self._print(heard.command, {"address": address, **facts}, text)

    def _print(self, data: bytes, facts: dict[str, object], text: str) -> None:
        # A caller that reads only the address must not stall the monitor.
        with suppress(OSError):
            if not select.select([], [sys.stdout], [], 0)[1]:
                return
        shown = data[:128].hex(" ").upper()
        self._console.result({"heard": shown, **facts}, [f"{shown:20} {text}".rstrip()])


def take_orders(
    carry_out: Callable[[list[str]], tuple[object, list[str]]], console: Console
) -> None:
    """Carry out each line of the standard input, until that ends."""
    loop = asyncio.get_running_loop()

    def obey(line: str) -> None:
        try:
            console.result(*carry_out(line.split()))
        except (InvalidInputError, UsageError) as error:
            console.fail("usage", str(error))

    def read() -> None:
        rest = b""
        with suppress(OSError, RuntimeError):  # The input or the loop is closed.
            while more := _next_bytes():
                *lines, rest = (rest[-_LONGEST:] + more).split(b"\n")
                for line in filter(bytes.strip, lines):
                    loop.call_soon_threadsafe(obey, line.decode(errors="replace"))

    # In a shell's background, reading the terminal would stop the whole process.
    signal.signal(signal.SIGTTIN, signal.SIG_IGN)
    Thread(target=read, daemon=True).start()


def _next_bytes() -> bytes:
    while True:
        try:
            return os.read(0, _LONGEST)
        except OSError as error:
            if error.errno != errno.EIO:
                raise
            # The process is in the background, and may come forward again.
            time.sleep(1)


def _carried_out(
    monitors: Sequence[Monitor], words: list[str]
) -> tuple[object, list[str]]:
    if words[0].isdecimal():
        address = words.pop(0)
        if not (monitors := [one for one in monitors if str(one.address) == address]):
            raise UsageError(f"There is no unit at {address[:9]}.")
    order, units = " ".join(words), list(map(Simulated, monitors))
    verb, values = (words or [""])[0].lower(), list[Value]()
    for unit in units:
        if order.lower() in _ORDERS:
            _ORDERS[order.lower()](unit)
        elif verb == "set" and len(words) > 2:
            unit.set(words[1], " ".join(words[2:]))
        elif verb == "get" and len(words) == 2:
            values.append(unit.get(words[1]))
        else:
            raise UsageError(f"You can type: {ORDERS}")
    shown = ", ".join(
        str(_ON_OFF[one] if isinstance(one, bool) else one) for one in values
    )
    return {"done": order, "values": values}, [shown or f"Done: {order}"]


def _switch_mains(device: Replay, words: list[str]) -> tuple[object, list[str]]:
    switches = {"mains off": device.cut_mains, "mains on": device.restore_mains}
    if (order := " ".join(words).lower()) not in switches:
        raise UsageError("You can type: mains off or mains on.")
    switches[order]()
    return {"done": order, "values": []}, [f"Done: {order}"]
