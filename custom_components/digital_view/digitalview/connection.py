"""The way in: from a port to monitors that can be used, and back."""

import asyncio
from collections.abc import AsyncIterator, Awaitable
from contextlib import AsyncExitStack, asynccontextmanager, suppress
import logging
import os
from typing import Self

from .discovery.profile import Profile
from .discovery.search import Line, probe
from .display import Display
from .errors import DigitalViewError, InvalidInputError, NotFoundError, PortError
from .monitor.poller import POLL_INTERVAL
from .policy.memory import Memory
from .preferences import Preferences
from .protocol.framing import BUS_ADDRESSES
from .protocol.models import MODELS, Model
from .saver import Saver
from .spelling import pick
from .state import StateFile
from .status import Status
from .transport.address import normalize, sets_baud
from .transport.journal import Journal
from .transport.link import Link
from .transport.scheme import SERVER_GAP

_LOGGER = logging.getLogger(__name__)


class Connection:
    """One port, and the displays on it. The port opens when it is first needed.

    `envelope` is the owner's word, as for `probe`. Unless it is given, naming several
    `units` is that word, since only a bus has them.
    """

    def __init__(
        self,
        address: str,
        baud: int | None,
        units: int = 1,
        journal: Journal | None = None,
        *,
        envelope: bool | None = None,
    ) -> None:
        self.link = Link(address, baud, units, journal, envelope=envelope)
        self._displays: list[Display] = []

    def add(
        self,
        profile: Profile,
        model: Model | None = None,
        preferences: Preferences | None = None,
        memory: Memory | None = None,
        saver: Saver | None = None,
    ) -> Display:
        """Return a display for a monitor that `probe` has found here."""
        self._displays.append(
            Display(self.link, profile, model, preferences, memory, saver)
        )
        return self._displays[-1]

    async def __aenter__(self) -> Self:
        return self

    async def __aexit__(self, *_: object) -> None:
        await self.close()

    async def close(self) -> None:
        """Close the displays, and then the port."""
        try:
            await asyncio.gather(*(one.close() for one in self._displays))
        finally:
            await self.link.close()


@asynccontextmanager
async def connect(
    port: str | Line,
    *,
    address: int | None = None,
    model: Model | str | None = None,
    preferences: Preferences | None = None,
    memory: Memory | None = None,
    saver: Saver | None = None,
    state: str | os.PathLike[str] | None = None,
    wait: bool = False,
) -> AsyncIterator[Display]:
    """Find the monitor on a port, and follow it until the block ends.

    `address` picks a unit of a bus. A `Line` from `probe` spares the search.
    An address, or a model in the SCOM envelope, is also the owner's word that a raw
    server has such monitors and is at 9600 baud.

    The file `state` keeps the profile, the memory and the presets. With `wait`, a
    monitor that is away is no error. One that was never found is waited for.
    """
    if state is not None and (memory or saver):
        raise InvalidInputError("state_or_saver")
    way = _Way(port, address, _model(model), preferences or Preferences())
    file = None if state is None else await StateFile.open(state)
    async with AsyncExitStack() as stack:
        display = await way.recall(stack, file, wait=wait) if file else None
        if display is None:
            line = await way.search(wait=wait)
            profile = _unit_at(line, address)
            if file:
                profile, file.envelope = file.found(profile, line.baud), line.envelope
                await _save_first(file)
            display = await way.open(stack, line, profile, file or (memory, saver))
        try:
            yield display
        finally:
            if memory is None and file is None:
                # Nobody could put the day's picture back later.
                with suppress(DigitalViewError):
                    await display.lift_layers()


class _Way:
    """How one monitor is found and opened."""

    def __init__(
        self,
        port: str | Line,
        address: int | None,
        model: Model | None,
        preferences: Preferences,
    ) -> None:
        self._line = port if isinstance(port, Line) else None
        self._port = port.address if isinstance(port, Line) else normalize(port)
        self._address = address
        self._model = model
        self._preferences = preferences
        self._envelope = address in BUS_ADDRESSES or bool(model and model.in_envelope)
        # One for all tries, since it counts the probes that risk a key.
        self._journal = Journal()

    async def recall(
        self, stack: AsyncExitStack, file: StateFile, *, wait: bool
    ) -> Display | None:
        """Open the monitor that a file knows, unless a search has to tell more."""
        known = file.profile
        fits = known and self._address in (None, known.address)
        if self._line or not (known and fits):
            return None
        if (file.baud is None) == sets_baud(self._port):
            return None  # It was found on another kind of port.
        line = Line(self._port, file.baud, (known,), file.envelope)
        async with AsyncExitStack() as trial:
            display = await self.open(trial, line, known, file)
            away = not display.reachable and display.connection != "wrong_board"
            if (away and wait) or display.reachable:
                stack.push_async_exit(trial.pop_all())
                return display
        await asyncio.sleep(SERVER_GAP)
        return None

    async def search(self, *, wait: bool) -> Line:
        """Return what is on the port. With `wait`, try until something is."""
        timing = self._preferences
        while self._line is None:
            try:
                return await probe(
                    self._port,
                    journal=self._journal,
                    gap=timing.gap,
                    patience=timing.patience,
                    envelope=self._envelope,
                )
            except (NotFoundError, PortError) as error:
                if not wait:
                    raise
                _LOGGER.info("Waiting for the monitor: %s", error)
                await asyncio.sleep(POLL_INTERVAL)
        return self._line

    async def open(
        self,
        stack: AsyncExitStack,
        line: Line,
        profile: Profile,
        keeper: StateFile | tuple[Memory | None, Saver | None],
    ) -> Display:
        """Return a display that follows its monitor, once that was first polled."""
        envelope = self._envelope or line.envelope
        connection = Connection(
            line.address, line.baud, 1, self._journal, envelope=envelope
        )
        await stack.enter_async_context(connection)
        if isinstance(keeper, StateFile):
            model = self._model or MODELS.get(keeper.model or "")
            display = connection.add(
                profile, model, self._preferences, keeper.memory, keeper
            )
            keep_in(keeper, display)
        else:
            display = connection.add(profile, self._model, self._preferences, *keeper)
        display.follow()
        await display.until_polled()
        return display


def keep_in(file: StateFile, display: Display) -> None:
    """Give a display the presets of its file, and that file all that it learns."""

    async def learned() -> None:
        with suppress(OSError):  # The next start learns it again.
            await file.save_memory()

    def changed(_: Status, status: Status) -> Awaitable[None] | None:
        before, file.profile = file.profile, status.profile
        return None if before is status.profile else learned()

    display.presets.load(file.presets)
    display.host.watch(changed)


async def _save_first(file: StateFile) -> None:
    """Refuse a file that cannot be written now, and not in the first night."""
    try:
        await file.save_memory()
    except OSError as error:
        raise InvalidInputError(
            "state_unusable", path=file.path, cause=error.strerror
        ) from None


def _unit_at(line: Line, address: int | None) -> Profile:
    """Return the monitor at an address of a bus, or else the only one."""
    fitting = [one for one in line.monitors if address in (None, one.address)]
    if len(fitting) == 1:
        return fitting[0]
    found = ", ".join(str(one.address) for one in line.monitors if one.is_on_bus)
    raise InvalidInputError(
        "invalid_option", setting="address", options=found or "None"
    )


def _model(model: Model | str | None) -> Model | None:
    if not isinstance(model, str):
        return model
    names = [(key, name) for key, one in MODELS.items() for name in (key, one.name)]
    if (key := pick(model, names)) is None:
        raise InvalidInputError(
            "invalid_option", setting="model", options=", ".join(MODELS)
        )
    return MODELS[key]
