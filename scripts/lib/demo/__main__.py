"""A real Home Assistant with simulated monitors, on this machine only."""

import argparse
import asyncio
from contextlib import AsyncExitStack, suppress
from pathlib import Path

from custom_components.digital_view.digitalview.simulator import Monitor, serve_pty
from homeassistant.const import RESTART_EXIT_CODE, __version__
from scripts.lib.harness import ROOT, Instance, home_assistant, run

from .check import check, check_group
from .furnish import GROUP, NAME, add_group, furnish
from .narrator import narrate
from .wall import wall

SPARE = "Second monitor"
MEMBERS = {"Radar": "svx_4096", "Engine room": "avp_1600"}

WELCOME = """
Open {url}  (no login)
{furnished}
To add monitors, go to Settings > Devices & services > Add integration >
Digital View display controller, choose a port, and enter one of these by hand:

  {spare}  (one monitor)
  {wall}  (three like monitors)

To cut the mains of one of the three, type "stop" here, and its port number.
"start" brings it back, with all its settings lost.

Home Assistant's log is {log}
Ctrl-C stops the demo and deletes its files. What the monitors do follows here.
"""
FURNISHED = f"""
The group {GROUP} has three unlike monitors. In Assist, try "dim the bridge to 30%".
On its tab, turn on Automatic dimming. Then move the slider under Daylight.
"""


async def demo(port: int, source: Path, *, checking: bool, empty: bool) -> int:
    """Run until stopped, or until the check is done."""
    chart, spare = Monitor("sp_1920_dual_hdmi"), Monitor("generic_classic")
    print(f"Starting Home Assistant {__version__} ...")
    async with (
        await serve_pty(chart) as chart_port,
        await serve_pty(spare) as spare_port,
        wall() as three,
        AsyncExitStack() as stack,
    ):
        members = {name: Monitor(model) for name, model in MEMBERS.items()}
        ports = {
            name: (await stack.enter_async_context(await serve_pty(monitor))).url
            for name, monitor in members.items()
        }
        home = await stack.enter_async_context(
            home_assistant(port, source, ["logbook"])
        )
        if not empty:
            print("Adding simulated monitors ...")
            entry = await furnish(home.api, chart_port.url)
            if checking:  # While it is the only monitor, "the screen" means this one.
                await check(home.api, chart)
            await add_group(home.api, entry, ports)
        for name, monitor in {NAME: chart, SPARE: spare, **members}.items():
            narrate(name, monitor)
        if checking:
            await check_group(home, [chart, *members.values()])
            print("The demo works.")
            return 0
        print(
            WELCOME.format(
                url=home.url,
                furnished="" if empty else FURNISHED,
                spare=spare_port.url,
                wall=three,
                log=home.log,
            )
        )
        with suppress(asyncio.CancelledError):  # The normal way to end a demo.
            await _keep_running(home)
        print("\nStopping ...")
    return 0


async def _keep_running(home: Instance) -> None:
    # "Restart" in the frontend ends the process, and expects to be started again.
    while await home.process.wait() == RESTART_EXIT_CODE:
        await home.start()
    raise home.failure("Home Assistant has stopped.")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(
        prog="scripts/demo", description=__doc__, allow_abbrev=False
    )
    mode = parser.add_mutually_exclusive_group()
    mode.add_argument(
        "--empty", action="store_true", help="set nothing up, as after a new install"
    )
    mode.add_argument(
        "--check",
        action="store_true",
        help="work the monitor through Home Assistant's API, and exit with 0 or 1",
    )
    # scripts/demo has acted on this one already, by choosing the environment.
    parser.add_argument(
        "--newest",
        action="store_true",
        help="try the newest Home Assistant, and not the one that is known to work",
    )
    parser.add_argument(
        "--port", type=int, default=0, help="the web port (default: a free one)"
    )
    parser.add_argument(
        "--installed",
        type=Path,
        default=ROOT,
        metavar="CONFIG_DIR",
        help="run a copy of the integration that is installed there, not this one",
    )
    args = parser.parse_args()
    run(lambda: demo(args.port, args.installed, checking=args.check, empty=args.empty))
