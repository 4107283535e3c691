"""From a report to a device that behaves as its monitors did."""

from contextlib import suppress
from typing import Any

from ..discovery.profile import Profile
from ..errors import InvalidInputError
from ..feature import LEVELS
from ..protocol import commands as c
from ..protocol.grammar import CONTROLLER, Level, Setting
from ..protocol.models import CLASSIC, MODELS
from ..report import Report
from ..simulator import Habits, Replay, Steps
from ..transport.wire import BAUD_RATES


def replay(report: Report, baud: int | None = None) -> Replay:
    """Return a device that answers as the report's monitors did."""
    # Behind a serial server the rate is not known, and the slow one is no clue.
    recorded_at = report["baud"] or BAUD_RATES[0]
    exchanges = []
    for exchange in report["exchanges"]:
        sent, received = map(bytes.fromhex, (exchange["sent"], exchange["received"]))
        # The recorded delay includes the question and the answer's first byte.
        thinking = (exchange["delay"] or 0) - (len(sent) + 1) * 10 / recorded_at
        exchanges.append((sent, received, max(thinking, 0.0)))
    habits = {}
    units: Any = report.get("monitors")
    for unit in units if isinstance(units, list) else ():
        # The rest of a report is for people to read, and may have been edited.
        with suppress(AttributeError, KeyError, TypeError, ValueError):
            profile = Profile.from_dict({**unit, **unit.get("learned", {})})
            habits[profile.address] = _habits(profile, unit["model"])
    return Replay(baud or recorded_at, exchanges, habits)


def _habits(profile: Profile, model: str) -> Habits:
    found, commands = profile.checked, profile.resolve(MODELS.get(model, CLASSIC), {})
    readable = {
        key: (one, one.ask(b"?").payload[:-1])
        for key, one in commands.items()
        if isinstance(one, Setting) and one.readable
    }
    steps = {
        readable[key][1]: Steps(*span, clamps=True)
        for key, span in profile.spans.items()
        if key in readable and span.low >= 0
    }
    lamp, code = next((readable[k] for k in LEVELS if k in readable), (None, b""))
    if isinstance(lamp, Level) and found.backlight:
        low, high = found.backlight
        low = 0 if low <= found.stride else low  # Lower ones are taken, and are dark.
        steps[code] = Steps(low, high, found.stride, found.clamps, lamp.dark)

    def encoded(values: list[tuple[str, Any]]) -> list[tuple[bytes, bytes]]:
        pairs = []
        for key, value in values:
            with suppress(InvalidInputError, KeyError):
                pairs.append((readable[key][1], readable[key][0].encode(value)))
        return pairs

    refused = encoded([(c.INPUT.key, option) for option in found.refused])
    return Habits(
        steps,
        found.standby or "all",
        frozenset(code + value for code, value in refused),
        dict(encoded([*(found.power_up or {}).items()])),
        frozenset(
            one.via.decode()
            for one in commands.values()
            if isinstance(one, Setting) and one.via != CONTROLLER and not one.readable
        ),
    )
