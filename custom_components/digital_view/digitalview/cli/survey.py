"""The commands that find out what there is: ports, probe and report."""

from argparse import Namespace
import asyncio
from dataclasses import replace
from functools import partial
from pathlib import Path

import serialx

from .. import report as reports
from ..bundle import report_address
from ..connection import Connection
from ..discovery.best_model import is_guess
from ..files import check_free
from ..protocol.framing import BUS_ADDRESSES
from ..transport.address import redact
from ..transport.timing import FixedTiming
from .arguments import DEFAULT_REPORT
from .fleet import Fleet, Result, folder_for_many
from .output import Console, Exit, columns
from .ports import PortSession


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


async def find(args: Namespace, console: Console) -> Exit:
    """Print what is on each port."""
    fleet = await Fleet.of(args, console)
    return fleet.tell(await fleet.each_port(partial(_found, guesses=not args.model)))


async def _found(searched: PortSession, *, guesses: bool) -> Result:
    line = await searched.search()
    port, monitors = redact(line.address), []
    lines = [f"{port} at {line.baud} baud" if line.baud else port]
    # The port stays closed.
    async with Connection(line.address, line.baud) as connection:
        for profile in searched.choose(line) if searched.units else line.monitors:
            display = connection.add(profile, searched.model(profile, line))
            model, keys = display.model, sorted(display.keys)
            guessed = guesses and is_guess(profile)
            monitors.append(
                {
                    "address": profile.address,
                    "model": model.key,
                    "model_is_guess": guessed,
                    "identity": profile.identity,
                    "settings": keys,
                    "learned": profile.learned,
                }
            )
            rows = {
                **({"address": str(profile.address)} if profile.is_on_bus else {}),
                "model": f"{model.key}{'?' * guessed} ({model.name})",
                **({"checked": "yes"} if profile.is_checked else {}),
                **profile.identity,
                "settings": " ".join(keys),
            }
            lines += ["", *columns(rows)]
    return Result({"port": port, "baud": line.baud, "monitors": monitors}, lines)


async def report(args: Namespace, console: Console) -> Exit:
    """Save what the monitors answer to harmless questions, in a file a port."""
    fleet = await Fleet.of(args, console)
    # A bus goes into one file, however many of its units are asked.
    folder = (
        await asyncio.to_thread(folder_for_many, args.output or Path(), make=True)
        if fleet.has_ports
        else None
    )

    async def work(port: PortSession) -> Result:
        own = folder and fleet.name_of(port.address).files_in(folder, ".json", None)[0]
        return await _report(port, args, own or args.output or DEFAULT_REPORT)

    return fleet.tell(await fleet.each_port(work))


async def _report(port: PortSession, args: Namespace, output: Path) -> Result:
    await asyncio.to_thread(check_free, output, overwrite=args.force)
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
    if not any(one.is_checked for one in line.monitors):
        lines.append("After `check`, a report also has its range, steps and standby.")
    address = await asyncio.to_thread(report_address)
    place = address or "the repository that you installed this from"
    lines.append(f"Please send it to us, at {place}")
    summary = {"file": str(output), "exchanges": count}
    return Result({**summary, "monitors": made["monitors"]}, lines)
