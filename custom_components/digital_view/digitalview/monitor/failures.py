"""What a failed step or job means: another try, an error, or a warning. No I/O."""

from collections import Counter
from collections.abc import Hashable
import logging
import math

from ..errors import (
    CommandError,
    ConnectionLostError,
    DigitalViewError,
    NoReplyError,
    StandbyError,
    is_away,
)
from ..policy.ledger import Failure
from ..policy.observed import Observed
from ..policy.plan import Step, StepKind
from ..policy.wishes import (
    INPUT,
    LEVEL,
    LIT,
    NIGHT_VISION,
    POWER,
    TEXT,
    Wishes,
    defends,
)
from ..transport.link import MUTE_AT_FIRST, Link
from ..transport.timing import TRIES
from .client import Client
from .inbox import Job

_LOGGER = logging.getLogger(__name__)

_SYNC = 3.0  # Seconds that a new input may take to have a picture (I).
_LASTING = 3  # So many failures in a row are worth a warning.


class Failures:
    """Counts one monitor's tries."""

    def __init__(self, client: Client, link: Link) -> None:
        self.tries: Counter[Hashable] = Counter()  # Of jobs, and of a topic's steps.
        self._client = client
        self._link = link
        self._input_sent_at = -math.inf

    def succeeded(self, step: Step) -> None:
        """Take note of a step that was carried out."""
        self.tries.pop(step[:2], None)
        if step.kind is StepKind.WRITE and step.key == INPUT:
            self._input_sent_at = self._client.time()

    def of_step(self, step: Step, error: DigitalViewError, wishes: Wishes) -> Failure:
        """Return what a step's error means. A value is tried three times."""
        failure = self._meaning(step, error, wishes)
        if failure in (Failure.MISSED, Failure.NOT_YET):
            self._link.journal.counters["retries"] += 1
        else:
            self.tries.pop(step[:2], None)
        return failure

    def is_worth_repeating(self, job: Job, outcome: object) -> bool:
        """Tell whether a job with this result or error gets another try."""
        if isinstance(outcome, NoReplyError | ConnectionLostError):
            self._client.require_greeting()
            self.tries[job] += 1
            again = self.tries[job] < TRIES or self._client.presence.is_warming_up
            repeatable = job.repeatable and not isinstance(outcome, StandbyError)
            if repeatable and (again or self._may_pass()):
                self._link.journal.counters["retries"] += 1
                return True
        self.tries.pop(job, None)
        return False

    def _meaning(self, step: Step, error: DigitalViewError, wishes: Wishes) -> Failure:
        presence = self._client.presence
        if not isinstance(error, NoReplyError | ConnectionLostError):
            return Failure.AWAY if is_away(error) else Failure.REFUSED
        # That flushes a late reply, and turns acknowledges on.
        self._client.require_greeting()
        self.tries[step[:2]] += 1
        tries = self.tries[step[:2]]
        asleep = presence.standby and step.topic != POWER
        if isinstance(error, StandbyError) and (
            presence.listens is False or tries < TRIES
        ):
            return Failure.MISSED  # The plan now knows that the monitor is deaf.
        if asleep and (wishes.wants_awake or tries >= TRIES):
            return Failure.ASLEEP
        if tries < TRIES or self._may_pass():
            return Failure.MISSED
        syncing = (
            step.kind is StepKind.READ
            and self._client.time() < self._input_sent_at + _SYNC
        )
        if presence.is_warming_up or syncing:
            return Failure.NOT_YET
        silent = is_away(error) or self._client.is_ignored
        return Failure.AWAY if silent or presence.standby else Failure.REFUSED

    def _may_pass(self) -> bool:
        """Tell whether tries are yet to outlast a busy moment, or an old socket."""
        wire = getattr(self._client, "wire", None)
        return bool(
            wire
            and wire.unanswered > 1
            and wire.answered_at is not None
            and wire.silent_since is not None
            and self._client.time() < wire.silent_since + MUTE_AT_FIRST + 1
        )

    def warn(
        self, step: Step, error: DigitalViewError, wishes: Wishes, observed: Observed
    ) -> None:
        """Log a refusal that no caller is left to take."""
        topic, retry = step.topic, observed.retries.get(step.topic)
        failures, what = retry.failures if retry else 1, None
        command = self._client.board.commands.get(topic)
        if topic == NIGHT_VISION:
            what = "The day's colors are not back" if failures == _LASTING else None
            what = "Night vision was given up" if wishes.red else what
        elif topic in (LEVEL, LIT):
            if wishes.fade and wishes.fade.asked:
                what = "A backlight fade did not finish"
            elif wishes.follows_light:
                what = (
                    "Automatic dimming cannot set the backlight"
                    if failures == _LASTING
                    else None
                )
            elif (
                failures == 1
                and wishes.level
                and (defends(wishes) or topic in wishes.waiting)
            ):
                what = "The backlight was not restored"
        elif ((choice := wishes.chosen.get(topic)) and choice.by_group) or (
            wishes.temporary and topic in wishes.temporary.settings
        ):
            return
        elif command and topic not in (TEXT, POWER) and not wishes.keeping:
            # Without a signal, or on another input, such silence is no fault.
            excused = command.conditional and isinstance(error, NoReplyError)
            what = (
                None if excused else "A setting that was made in standby was not taken"
            )
        if what:
            _LOGGER.warning("%s on %s: %s", what, self._link.name, named(error, topic))


def named(error: Exception, name: str) -> Exception:
    """Return an error that names what the caller asked for, and not a part of that."""
    if isinstance(error, NoReplyError | CommandError) and "setting" in error.details:
        kind = CommandError if error.reason == "not_applied" else type(error)
        return kind(error.reason, setting=name)
    return error
