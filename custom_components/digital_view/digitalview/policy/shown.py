"""What a screen is shown to be, from its wishes and what its board has told."""

from . import night_vision
from .observed import Observed
from .wishes import LEVEL, LIT, NIGHT_VISION, Wishes, wanted


def shown_light(wishes: Wishes, observed: Observed) -> float | None:
    """Return its light, or the goal of a fade. Zero is off, and None is unknown."""
    if observed.traits.scale is None:
        return None
    if wishes.fade:
        return wishes.fade.goal
    lit = observed.values.get(LIT)
    if observed.asleep or lit is False:
        return 0.0
    due = wanted(wishes).level
    on_its_way = LEVEL in wishes.waiting and LEVEL not in wishes.unconfirmed
    if lit and due and on_its_way and LEVEL not in observed.retries:
        return due
    return observed.level(due, wishes.level) if lit else None


def shown_red(wishes: Wishes, observed: Observed) -> bool:
    """Tell whether its picture is red, or will be when the monitor listens."""
    if not night_vision.colors(wishes, observed):
        return False
    if observed.asleep and (wishes.day_colors or NIGHT_VISION in wishes.waiting):
        return wishes.red
    return bool(
        wishes.red or wishes.day_colors or night_vision.is_red(wishes, observed)
    )
