"""A group's orders in each member's own terms."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import replace

from ..display import Display
from ..errors import InvalidInputError
from ..frozen import Map
from ..policy import events as e
from ..policy.apply import Event, FromGroup
from ..policy.wishes import LEVEL, POWER, PRESET, TEXT, Message
from ..presets.restoration import lasting_wishes
from ..protocol.grammar import Value
from ..status import Caller

# The function returns a member's own option of a name, or None if the member offers
# none.
Translate = Callable[[Display, str, Value], Value]


class Fitting:
    """Knows which members lack what they were last to be told."""

    def __init__(self) -> None:
        self.translate: Translate = lambda _member, _key, value: value
        self.passed_over: dict[str, tuple[object, ...]] = {}  # By topic.

    def fitted(
        self,
        member: Display,
        orders: Iterable[Event],
        caller: Caller,
        message: Message | None,
    ) -> Iterator[Event]:
        """Yield the orders in a member's own terms, less what it lacks or is spared."""
        for order in orders:
            if not isinstance(order, FromGroup):
                yield order
                continue
            event, spared = (
                order.event,
                member in caller.spared or member in caller.kept,
            )
            own: list[Event] = []
            if isinstance(event, e.Follow):
                stays = member in caller.kept
                own = [replace(event, lights=event.lights and not spared, stays=stays)]
                if event.chosen and not member.backlight.exists:
                    self.pass_over(member, LEVEL)
            elif not spared:
                own = self._own_terms(member, event, message)
            if member in caller.levels and LEVEL in event.choices:
                level, fade = caller.levels[member], getattr(event, "fade", 0.0) or 0.0
                own.append(
                    e.Light(
                        level, fade=fade, alone=True, lights=False, due=level is None
                    )
                )
            if own != [event]:
                yield FromGroup(event, order.stamp, spared=True)
            yield from (FromGroup(one, order.stamp) for one in own)

    def _own_terms(
        self, member: Display, event: Event, message: Message | None
    ) -> list[Event]:
        status, own = member.status, [event]
        has_backlight = member.backlight.exists
        match event:
            case e.Set(key, name) if key == PRESET:
                preset = member.presets.find(str(name))
                return lasting_wishes(member.host, preset) if preset else []
            case e.Set(key, value):
                own = []
                with suppress(InvalidInputError):
                    own = [member.event_for(key, self.translate(member, key, value))]
            case e.Wake() | e.Standby() if status.power_key != POWER:
                on = isinstance(event, e.Wake)
                own = [e.Light() if on else e.Dark(alone=True)] if has_backlight else []
            case e.Light(None, due=False) if member.backlight.assumed:
                # The member's knob may be far below the level that "on" would send.
                return own if member.backlight.is_on is False else []
            case e.Dark() | e.Idle() | e.Relight() if not has_backlight:
                own = []
            case e.Red() if not status.color_keys:
                own = []
            case e.Say() if not member.has(TEXT):
                own = []
            case e.Show(layer) if layer:
                return self._show_for(member, event, message)
        if not own:
            self.pass_over(member, event.topics[0])
        return own

    def _show_for(
        self, member: Display, show: e.Show, message: Message | None
    ) -> list[Event]:
        assert show.temporary
        settings = {}
        for key, name in show.temporary.settings.items():
            try:
                settings[key] = member.host.checked(
                    key, self.translate(member, key, name)
                )
            except InvalidInputError:
                self.pass_over(member, key)
        own: list[Event] = [e.Show(show.temporary._replace(settings=Map(settings)))]
        if message and member.has(TEXT) and message != member.status.wishes.message:
            own.append(e.Say(message))
        return own

    def pass_over(self, member: Display, topic: str) -> None:
        """Take note that a member lacks something."""
        if member not in (members := self.passed_over.get(topic, ())):
            self.passed_over[topic] = (*members, member)
