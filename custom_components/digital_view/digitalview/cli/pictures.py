"""The settings that a board keeps for each input and each color temperature.

Where a manual prints commands for another input's values, those are used. All other
values are reached by switching the picture, which is always switched back.
"""

from collections.abc import AsyncIterator, Callable, Collection, Mapping
from contextlib import asynccontextmanager, suppress
from dataclasses import replace
from typing import NamedTuple

from ..display import Display
from ..errors import (
    CommandError,
    DigitalViewError,
    InvalidInputError,
    NoReplyError,
    is_away,
)
from ..monitor.preset_fit import value_for
from ..presets.preset import Preset
from ..presets.restoration import Outcome
from ..protocol import commands as c
from ..protocol.grammar import Value
from ..protocol.traits import SettingGroup

INPUT, TEMPERATURE = c.INPUT.key, c.COLOR_TEMPERATURE.key

_WARNING = "The picture will switch between inputs or color temperatures, and go back."


class Place(NamedTuple):
    """Where some values are kept. A board that has no such choice has None."""

    input: str | None
    temperature: str | None = None  # Only for the colors.

    def __str__(self) -> str:
        return " ".join(filter(None, self))

    @property
    def keys(self) -> set[str]:
        """Return the settings that can belong to it."""
        return {
            key
            for key, one in c.COMMANDS.items()
            if one.parents and (TEMPERATURE in one.parents) == bool(self.temperature)
        }


class Pictures:
    """Reads and writes the places of one monitor."""

    def __init__(self, display: Display, say: Callable[[str], None]) -> None:
        self._display = display
        self._say: Callable[[str], None] | None = say
        direct = {one.key for one in display.model.has_sources}
        self._direct = direct & display.commands.keys()

    async def here(self) -> Place:
        """Return the input and the color temperature that are selected."""
        return Place(await self._selected(INPUT), await self._selected(TEMPERATURE))

    async def read_all(self) -> dict[Place, Preset]:
        """Return all but the values that are shown now, which a file has anyway."""
        home, found = await self.here(), dict[Place, Preset]()
        if home.input is None and self._display.has(INPUT):
            return {}  # There would be no way back to it.
        for source in self._options(INPUT) if home.input else [None]:
            if source == home.input or not self._direct:
                await self._read_shown(source, found, is_home=source == home.input)
            for white in (None, *self._options(TEMPERATURE)) if self._direct else ():
                place = Place(source, white)
                if values := await self.read_directly(place, place.keys):
                    before = found.get(place, self._preset({}))
                    found[place] = replace(before, values={**before.values, **values})
        for place in (home, Place(home.input)):
            found.pop(place, None)
        return {place: one for place, one in found.items() if one.keys}

    async def _read_shown(
        self, source: str | None, found: dict[Place, Preset], *, is_home: bool
    ) -> None:
        async with self._showing(INPUT, None if is_home else source) as shows:
            if not shows:
                return
            if not is_home:
                found[Place(source)] = await self._read(Place(source))
            async with self._returning(TEMPERATURE) as own:
                for white in self._options(TEMPERATURE) if own else ():
                    if await self._select(TEMPERATURE, white):
                        place = Place(source, white)
                        found[place] = await self._read(place)

    async def read_directly(
        self, place: Place, keys: Collection[str]
    ) -> dict[str, Value]:
        """Return those of some values that can be read without switching."""
        values: dict[str, Value] = {}
        for key in sorted(self._direct & {*keys}) if place.input else ():
            try:
                values[key] = await self._display.tuning.source_step(
                    key, place.input or "", place.temperature
                )
            except InvalidInputError:
                continue  # A file may name an input that this model lacks.
            except NoReplyError as error:
                if is_away(error):
                    raise
        return {key: value for key, value in values.items() if value is not None}

    async def write_all(
        self, places: Mapping[Place, Preset], *, dry_run: bool
    ) -> Outcome:
        """Write what differs. A dry run switches nothing, and skips what needs that."""
        outcome, left = Outcome([], []), dict[Place, Preset]()
        for place, preset in places.items():
            held = await self.read_directly(place, preset.keys)
            for key, now in held.items():
                if (step := value_for(preset, key, self._display.host.board)) is None:
                    outcome.skipped.append(f"{key} of {place}")
                elif step != now:
                    outcome.changed.append(f"{key} of {place}")
                    if not dry_run:
                        await self._display.tuning.set_source_step(
                            key, place.input or "", step, place.temperature
                        )
            if (rest := without(preset, held)).keys:
                left[place] = rest
        if dry_run:
            outcome.skipped.extend(map(str, left))
            return outcome
        for source in dict.fromkeys(place.input for place in left):
            own = {place: one for place, one in left.items() if place.input == source}
            await self._write_shown(source, own, outcome)
        return outcome

    async def _write_shown(
        self, source: str | None, places: Mapping[Place, Preset], outcome: Outcome
    ) -> None:
        async def write(place: Place) -> None:
            done = await self._display.presets.apply(places[place])
            outcome.changed.extend(f"{key} of {place}" for key in done.changed)
            outcome.skipped.extend(f"{key} of {place}" for key in done.skipped)

        async with self._showing(INPUT, source) as shows:
            if not shows:
                outcome.skipped.append(source or "")
                return
            async with self._returning(TEMPERATURE) as own:
                for place in (place for place in places if place.temperature):
                    if own and await self._select(TEMPERATURE, place.temperature):
                        await write(place)
                    else:
                        outcome.skipped.append(str(place))
            # Last, since it has this input's own color temperature.
            if Place(source) in places:
                await write(Place(source))

    def _options(self, key: str) -> list[str]:
        display = self._display
        offered = display.options(key) if display.has(key) else []
        return [one for one in offered if one not in display.model.absent_inputs]

    async def _selected(self, key: str) -> str | None:
        value = await self._display.get(key) if self._display.has(key) else None
        return value if isinstance(value, str) else None

    async def _read(self, place: Place) -> Preset:
        groups = [SettingGroup.PICTURE]
        preset, _ = await self._display.presets.read(groups, only=place.keys)
        return replace(preset, showing=None)

    def _preset(self, values: dict[str, Value]) -> Preset:
        return Preset("", self._display.model.key, values)

    async def _select(self, key: str, option: str | None) -> bool:
        """Select an option, and tell whether the board has it."""
        if option is None or option == self._display.value(key):
            return True
        if self._say:
            self._say(_WARNING)
            self._say = None
        try:
            await self._display.set(key, option)
        except (CommandError, InvalidInputError, NoReplyError) as error:
            if is_away(error):
                raise
            return False
        return True

    @asynccontextmanager
    async def _returning(self, key: str) -> AsyncIterator[str | None]:
        """Give the option that is selected, and select it again whatever happens."""
        own = await self._selected(key)
        try:
            yield own
        except BaseException:
            with suppress(DigitalViewError):  # The first error says what is wrong.
                await self._go_back(key, own)
            raise
        await self._go_back(key, own)

    async def _go_back(self, key: str, own: str | None) -> None:
        # A change that was cut short may have arrived, so the board is asked.
        if own and await self._selected(key) != own:
            await self._display.set(key, own)

    @asynccontextmanager
    async def _showing(self, key: str, option: str | None) -> AsyncIterator[bool]:
        async with self._returning(key) as own:
            yield option is None or bool(own and await self._select(key, option))


def without(preset: Preset, keys: Collection[str]) -> Preset:
    """Return a preset that leaves some settings alone."""
    return replace(
        preset,
        values={k: v for k, v in preset.values.items() if k not in keys},
        shares={k: v for k, v in preset.shares.items() if k not in keys},
    )
