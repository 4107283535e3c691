"""Every question that is harmless for a monitor that the probe has found."""

from ..discovery.inventory import NO_COMMAND
from ..discovery.profile import Profile
from ..protocol import commands as c
from ..protocol.commands import availability
from ..protocol.grammar import CONTROLLER, Command, Level, Request
from ..protocol.models import Model

# C4 takes EE only with a selector, so that one is asked through our commands.
OPCODES = tuple(
    Command(f"{code:02X}", bytes([code])) for code in range(0x80, 0x100) if code != 0xEE
)


def with_limits(profile: Profile) -> list[Level]:
    """Return the levels that have told the probe their lowest and highest step."""
    return [level for level in c.PER_SOURCE if level.key in profile.ranges]


def query(command: Command, profile: Profile, model: Model) -> Request | None:
    """Return the request that reads a command, if it is harmless here."""
    if command.via != CONTROLLER and profile.address is None:
        return None
    if command.key in profile.commands and not command.listed:
        return c.question(command)
    # What could move a setting is asked only once the probe has found that it does not.
    untried = (
        command.endangers and command.key not in profile.commands - profile.expected
    )
    return c.question(command) if model.allows(command) and not untried else None


def questions(profile: Profile, model: Model) -> list[Request]:
    """Return them all, also for commands that the monitor says it lacks."""
    known = c.COMMANDS.values()
    requests = [query(command, profile, model) for command in known]
    for level in with_limits(profile):
        requests += [level.ask(b"n"), level.ask(b"m")]
    offers = [*OPCODES, *known] if profile.has_c4 else [c.BRIGHTNESS, NO_COMMAND]
    requests += [availability(command) for command in offers if command.code]
    unique: dict[tuple[bytes, bytes], Request] = {}
    for request in filter(None, requests):
        unique.setdefault((request.via, request.payload), request)
    return list(unique.values())
