"""When a new level is reached by a fade, and from where."""

from ..protocol.scale import to_lightness
from .apply import owing
from .wishes import LEVEL, LIT, WRITE_GAP, Fade, Wishes, wanted_light

_OVERDUE = 300.0  # Seconds after a fade's end, when light would be a surprise.


def faded(before: Wishes, wishes: Wishes, seconds: float, now: float) -> Wishes:
    """Reach the light that a caller has asked for: at once, or in so many seconds."""
    goal = wanted_light(wishes)
    if seconds <= WRITE_GAP or not wishes.options.fades or goal is None:
        return wishes._replace(fade=None)
    if wishes.standby and not wishes.is_showing:
        return wishes._replace(fade=None)
    start = 0.0 if not before.wants_awake else _light_now(before, now)
    until = now + seconds + _OVERDUE if goal and LIT in wishes.waiting else None
    fade = Fade(start, goal, seconds, asked=True)
    return owing(wishes._replace(fade=fade, light_until=until), LEVEL)


def glided(before: Wishes, wishes: Wishes, seconds: float | None, now: float) -> Wishes:
    """Fade a lit screen to a new automatic level. None takes what the budget allows."""
    goal = wanted_light(wishes)
    if goal == wanted_light(before) or not (goal and wishes.wants_awake):
        return wishes
    if not (start := _light_now(before, now)):
        return wishes
    if seconds is None:
        lightness = abs(to_the_eye(wishes, goal) - to_the_eye(wishes, start))
        writes = wishes.budget.writes_for(lightness, now)
        seconds = (writes + 0.5) * WRITE_GAP if writes > 1 else 0.0
    if seconds <= WRITE_GAP or not wishes.options.fades:
        return wishes
    return wishes._replace(fade=Fade(start, goal, seconds, asked=False))


def _light_now(wishes: Wishes, now: float) -> float | None:
    if (fade := wishes.fade) is None:
        return wanted_light(wishes)
    if fade.began is None:
        return fade.start
    # Between its steps too, or a button that repeats quickly would move nothing.
    start = fade.start or 0.0
    return start + (fade.goal - start) * min(
        max(now - fade.began, 0) / fade.seconds, 1.0
    )


def to_the_eye(wishes: Wishes, level: float) -> float:
    """Return a level as lightness, in which equal steps look alike."""
    return level if wishes.perceptual else to_lightness(level)
