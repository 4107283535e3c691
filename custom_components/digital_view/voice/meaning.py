"""One way to understand a sentence, and the monitors that it is for in a room."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from .monitors import Monitor, Room
from .phrasing import Phrase, has
from .request import Doubt, Request, Verb


@dataclass(frozen=True, slots=True)
class Meaning:
    """With a doubt, the sentence is ours, but is not followed."""

    monitors: Sequence[Monitor]
    request: Request | None
    doubt: Doubt | None = None
    by_room: bool = False  # "The screen", and no name.
    several: bool = False  # "The screens"
    anywhere: bool = False  # "All the screens", also where the room has none.
    only_here: bool = False
    nameless: bool = False  # Not even "the screen", so it may be for a television.
    is_remark: bool = False  # It is answered as a question would be.

    @classmethod
    def of(
        cls,
        named: Sequence[Monitor],
        rest: Sequence[Phrase],
        everyone: Sequence[Monitor],
        request: Request,
    ) -> Meaning:
        """Narrow the named monitors, or else all, by the rest of the sentence."""
        areas = {one.sense.value for one in rest if one.has("area")}
        screens = [one for one in everyone if not one.is_group]
        several = not named and has(rest, "screens", "all")
        return cls(
            [one for one in named or screens if areas <= {one.area_id}],
            request,
            by_room=not (named or areas),
            several=several,
            anywhere=several and bool(areas or has(rest, "all")),
            only_here=has(rest, "here"),
        )

    @property
    def is_sure(self) -> bool:
        """Tell whether it asks for something, and a word gave the topic."""
        return self.request is not None and not self.request.vague

    @property
    def is_question(self) -> bool:
        """Tell whether it only wants an answer."""
        return self.request is not None and self.request.verb is Verb.ASK

    def as_remark(self) -> Meaning:
        """Return it as a question on its topic."""
        request = self.request and Request(self.request.topic, Verb.ASK)
        return replace(self, request=request, doubt=None, is_remark=True)

    def heard_in(self, room: Room) -> Meaning:
        """Return it with the monitors that are meant, or the candidates and a doubt."""
        here = [one for one in self.monitors if room.id and one.area_id == room.id]
        taken = room.has_monitor or (self.nameless and room.has_player)
        if self.by_room and not here and (taken or self.only_here):
            return replace(self, doubt=Doubt.ELSEWHERE)
        if self.anywhere and not self.by_room:
            return self
        found = here or self.monitors
        if len(found) > 1 and not (self.anywhere or (here and self.several)):
            return replace(self, monitors=found, doubt=Doubt.WHICH)
        return replace(self, monitors=found)
