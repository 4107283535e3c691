"""From a command's arguments to the monitor that they name."""

from argparse import Namespace
import asyncio
from collections.abc import AsyncIterator, Callable
from contextlib import AsyncExitStack, asynccontextmanager, nullcontext

from ..discovery.best_model import best_model
from ..discovery.profile import Profile
from ..discovery.search import Line, probe
from ..display import Display
from ..errors import NoReplyError, PortError
from ..protocol.models import MODELS, Model
from ..session.preferences import Preferences
from ..transport.address import is_network, normalize
from ..transport.journal import Journal
from ..transport.link import Link
from ..transport.scheme import SERVER_GAP
from ..transport.timing import SAFE_GAP, FixedTiming
from .console import Console, UsageError
from .remembered import Remembered


class Connection:
    """One port. A command with several gives each its `port` and its `progress`."""

    def __init__(
        self,
        args: Namespace,
        console: Console,
        port: str | None = None,
        progress: Callable[[float], None] | None = None,
    ) -> None:
        self.address = normalize(args.port if port is None else port)
        self.preferences = Preferences(gap=args.gap, patience=args.patience)
        # One for the whole command, since it counts the probes that risk a key.
        self.journal = Journal()
        self._args = args
        self._console = console
        self._progress = progress
        self._remembered = Remembered(
            self.address, FixedTiming(args.gap, args.patience)
        )

    async def search(self) -> Line:
        """Find the monitors afresh, and remember them."""
        args, given = self._args, self._progress
        with (
            nullcontext(given) if given else self._console.progress("Searching") as bar
        ):
            line = await probe(
                self.address,
                bar,
                self.journal,
                gap=args.gap,
                patience=args.patience,
                thorough=True,
            )
        await asyncio.to_thread(self._remembered.keep, line)
        return line

    def choose(self, line: Line) -> Profile:
        """Return the monitor that --address names, or the only one."""
        address = self._args.address
        if len(fitting := self._fitting(line)) == 1:
            return fitting[0]
        found = ", ".join(str(one.address) for one in line.monitors if one.is_on_bus)
        if not found:
            raise UsageError("This monitor is not on a bus. Leave out --address.")
        problem = (
            "Several monitors answer" if fitting else f"Nothing answers at {address}"
        )
        raise UsageError(f"{problem}. Give --address with one of: {found}.")

    def model(self, profile: Profile, line: Line) -> Model:
        """Return the model that --model names, or the best match."""
        chosen = self._args.model
        return MODELS[chosen] if chosen else best_model(profile, line.baud)

    @asynccontextmanager
    async def display(self) -> AsyncIterator[Display]:
        """Give the monitor. It is searched for unless the remembered one answers."""
        async with AsyncExitStack() as stack:
            if not (display := await self._recalled(stack)):
                display = await self._open(await self.search(), stack)
            try:
                yield display
            except NoReplyError:
                # It may be another board after all, that a glance cannot tell apart.
                await asyncio.to_thread(self._remembered.forget)
                raise

    def _fitting(self, line: Line) -> list[Profile]:
        wanted = self._args.address
        return [one for one in line.monitors if wanted in (None, one.address)]

    async def _recalled(self, stack: AsyncExitStack) -> Display | None:
        line = await asyncio.to_thread(self._remembered.recall)
        if line is None or len(self._fitting(line)) != 1:
            return None
        display = await self._open(line, stack)
        try:
            if await display.is_there():
                return display
        except PortError:
            pass  # The search will say what is wrong, and knows more causes.
        await stack.aclose()
        await asyncio.sleep(SERVER_GAP if is_network(self.address) else SAFE_GAP)
        return None

    async def _open(self, line: Line, stack: AsyncExitStack) -> Display:
        profile = self.choose(line)
        link = await stack.enter_async_context(
            Link(line.address, line.baud, journal=self.journal)
        )
        model = self.model(profile, line)
        return await stack.enter_async_context(
            Display(link, profile, model, self.preferences)
        )
