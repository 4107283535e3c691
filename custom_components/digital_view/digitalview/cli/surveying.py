"""The commands that find out what there is: ports, probe and report."""

from argparse import ArgumentParser, Namespace
import asyncio
from dataclasses import replace
from pathlib import Path

import serialx

from .. import report as reports
from ..connection import Connection
from ..protocol.framing import BUS_ADDRESSES
from ..transport.address import redact
from ..transport.timing import FixedTiming
from .console import Console, Exit, columns
from .fleet import Fleet, Name, Result, folder_for_many
from .kinds import file_path
from .options import Add, add_unit
from .port import Port

_REPORT = Path("digital-view-report.json")


def add_ports(add: Add) -> ArgumentParser:
    """Add `ports` to the parser."""
    command = add("ports", "list the serial ports", "It opens none of them.", "--json")
    command.set_defaults(command=ports)
    return command


async def ports(args: Namespace, console: Console) -> None:
    """Print this computer's serial ports."""
    found = await asyncio.to_thread(serialx.list_serial_ports)
    found.sort(key=lambda port: (port.vid is None, port.device))  # Adapters first.
    facts = [
        {
            "manufacturer": port.manufacturer,
            "product": port.product,
            "serial_number": port.serial_number,
        }
        for port in found
    ]
    rows = {
        port.device: " ".join(filter(None, known.values()))
        for port, known in zip(found, facts, strict=True)
    }
    console.result(
        {"ports": [{"port": p, **f} for p, f in zip(rows, facts, strict=True)]},
        map(str.rstrip, columns(rows) or ["No serial port was found."]),
    )


def add_probe(add: Add) -> ArgumentParser:
    """Add `probe` to the parser."""
    command = add(
        "probe",
        "find the monitors on a port, and what they can do",
        "At the right speed, that changes nothing on them, except that it turns"
        " acknowledges on.",
        "/dev/ttyUSB0",
        "192.0.2.7:4001 --json",
    )
    add_unit(command, several=True)
    command.set_defaults(command=find)
    return command


async def find(args: Namespace, console: Console) -> Exit:
    """Print what is on each port."""
    fleet = await Fleet.of(args, console)
    return fleet.tell(await fleet.each_port(_found))


async def _found(searched: Port) -> Result:
    line = await searched.search()
    port, monitors = redact(line.address), []
    lines = [f"{port} at {line.baud} baud" if line.baud else port]
    async with Connection(line.address, line.baud) as connection:  # It stays closed.
        for profile in searched.choose(line) if searched.units else line.monitors:
            display = connection.add(profile, searched.model(profile, line))
            model, keys = display.model, sorted(display.keys)
            monitors.append(
                {
                    "address": profile.address,
                    "model": model.key,
                    "identity": profile.identity,
                    "settings": keys,
                    "learned": profile.learned,
                }
            )
            rows = {
                **({"address": str(profile.address)} if profile.is_on_bus else {}),
                "model": f"{model.key} ({model.name})",
                **profile.identity,
                "settings": " ".join(keys),
            }
            lines += ["", *columns(rows)]
    return Result({"port": port, "baud": line.baud, "monitors": monitors}, lines)


def add_report(add: Add) -> ArgumentParser:
    """Add `report` to the parser."""
    command = add(
        "report",
        "record how a monitor answers, for a bug report",
        "It asks every harmless question, which takes about two minutes for each"
        " monitor, and saves the bytes and timings with where they differ from our"
        " tables. The file holds no port name, host name or password.",
        "/dev/ttyUSB0 --note 'CPX2-173, with a PC on VGA'",
    )
    add_unit(command, several=True)
    command.add_argument(
        "-o",
        "--output",
        type=file_path,
        metavar="FILE",
        help=f"where to save it (default: {_REPORT}). With many ports, a folder",
    )
    command.add_argument("--force", action="store_true", help="overwrite the file")
    command.add_argument(
        "--note", default="", metavar="TEXT", help="what it is, and what it was showing"
    )
    command.set_defaults(command=report)
    return command


async def report(args: Namespace, console: Console) -> Exit:
    """Save what the monitors answer to harmless questions, in a file a port."""
    fleet = await Fleet.of(args, console)
    # A bus goes into one file, however many of its units are asked.
    folder = (
        await asyncio.to_thread(folder_for_many, args.output or Path())
        if fleet.has_ports
        else None
    )

    async def work(port: Port) -> Result:
        own = folder and Name(redact(port.address)).file_in(folder, ".json")
        return await _report(port, args, own or args.output or _REPORT)

    return fleet.tell(await fleet.each_port(work))


async def _report(port: Port, args: Namespace, output: Path) -> Result:
    await asyncio.to_thread(reports.check_free, output, overwrite=args.force)
    made_by = await asyncio.to_thread(reports.our_name)
    line = await port.search()
    if port.units:
        line = replace(line, monitors=tuple(port.choose(line)))
    models = {one.address: port.model(one, line) for one in line.monitors}
    with port.progress("Asking") as progress:
        made = await reports.record(
            line,
            models,
            made_by=made_by,
            note=args.note,
            progress=progress,
            fixed=FixedTiming(args.gap, args.patience),
        )
    await asyncio.to_thread(reports.save, made, output, overwrite=args.force)
    count = len(made["exchanges"])
    lines = [f"Saved {count} exchanges in {output}."]
    for unit in made["monitors"]:
        place = f" at address {at}" if (at := unit["address"]) in BUS_ADDRESSES else ""
        found = [f"  {one['name']}: {one['detail']}" for one in unit["differences"]]
        lines += [f"Differences from {unit['model']}{place}:", *(found or ["  none"])]
    summary = {"file": str(output), "exchanges": count}
    return Result({**summary, "monitors": made["monitors"]}, lines)
