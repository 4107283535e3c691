"""The commands for an installer at the rack: identify and raw."""

from argparse import ArgumentParser, Namespace

from ..errors import InvalidInputError
from ..protocol.hex_input import check_command, parse_command
from .console import Console, Exit
from .fleet import Fleet, Result, Unit
from .options import SEARCH, Add, add_unit


def add_identify(add: Add) -> ArgumentParser:
    """Add `identify` to the parser."""
    command = add(
        "identify",
        "blink a screen, to see which one it is",
        f"It never lights a dark screen, nor makes one brighter. {SEARCH}",
        "/dev/ttyUSB0",
        "192.0.2.7:4001 --address 5",
    )
    add_unit(command, several=True)
    command.set_defaults(command=identify)
    return command


async def identify(args: Namespace, console: Console) -> Exit:
    """Blink, and leave the level as it was."""
    console.log_no_progress()

    async def work(unit: Unit) -> Result:
        if not unit.display.blinker.levels:
            raise InvalidInputError("unsupported", setting="identify")
        await unit.display.blinker.blink()
        return Result({"blinked": True}, ["Blinked."])

    return await (await Fleet.of(args, console)).run(work)


def add_raw(add: Add) -> ArgumentParser:
    """Add `raw` to the parser."""
    command = add(
        "raw",
        "send any command from the manual, and print the reply",
        "It is sent once, in an envelope if the monitor needs one. Only the command"
        " that turns serial control off is refused, so know what you send.",
        "/dev/ttyUSB0 81 3F",
    )
    add_unit(command)
    command.add_argument("more", nargs="+", metavar="BYTE", help="in hex")
    command.set_defaults(command=raw)
    return command


async def raw(args: Namespace, console: Console) -> Exit:
    """Send the bytes. They are checked before a port is opened."""
    command = parse_command(" ".join(args.more))
    check_command(command)
    console.log_no_progress()

    async def work(unit: Unit) -> Result:
        answer = await unit.display.tuning.raw(command)
        reply = (command + answer).hex(" ").upper()
        value = answer.decode("ascii", "backslashreplace")
        return Result({"reply": reply, "value": value}, [f"{reply}  {value}".rstrip()])

    return await (await Fleet.of(args, console)).run(work)
