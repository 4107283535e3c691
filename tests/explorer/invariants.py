"""What always holds: at each write, after each exchange, and once all is at rest."""

from custom_components.digital_view.digitalview.policy.shown import (
    shown_light,
    shown_red,
)
from custom_components.digital_view.digitalview.policy.wishes import (
    LEVEL,
    LIT,
    Reason,
    wanted,
)

from .board import BLUE, CAMERA, GREEN, PLACES
from .owner import NO, NOBODYS, PERSONS, YES, is_like

NO_GLARE = "nothing that we write brightens a night screen unasked"
HOLDS = "only a person starts a hold"
PICTURE = "the day's picture is never lost"
NEWEST = "the newest wish wins"
REST = "all comes to rest"
AGREEMENT = "the board, the status and the reason agree"


class BrokenError(Exception):
    """An invariant does not hold. Its arguments are the invariant, and how it fails."""


def check_write(monitor, old, new, key):
    """Judge a write by what it does to the screen."""
    owner = monitor.owner
    red = owner.may["red"] == YES
    # No question can tell of a change that comes between the last read and a write.
    knowable = not (owner.raced or owner.blind)
    if new.light > old.light:
        if not _may_shine(monitor, old):
            raise BrokenError(NO_GLARE, f"{key} lights a screen that should be dark")
        ceiling = max(owner.levels)
        if not old.listens:
            # A deaf board wakes as it went to sleep, whatever was wished since.
            level, was_red = owner.asleep_with
            ceiling, red = max(ceiling, level), red and was_red
        if owner.blind or (owner.raced and (owner.touched or not old.model.readable)):
            # A fade goes on from the level that the screen is taken to have.
            ceiling = max(ceiling, monitor.ledger.observed.level() or 0.0)
        too_bright = new.light > ceiling and not is_like(new.light, ceiling)
        if too_bright and (knowable or new.step != old.step):
            raise BrokenError(
                NO_GLARE, f"{key} gives {new.light:.0%}, not {ceiling:.0%}"
            )
        if red and knowable and not (old.light or new.is_red):
            raise BrokenError(NO_GLARE, f"{key} lights the screen before it is red")
    if key in (GREEN, BLUE):
        was, now = old.colors[old.input, key], new.colors[new.input, key]
        if red and new.light and now > was:
            raise BrokenError(NO_GLARE, f"{key} goes up under night vision")
        stored = _on_record(monitor.stored_colors, old.input, key)
        covers = was and not now and 0 not in owner.may[old.input, key]
        if covers and stored is None and not owner.raced:
            raise BrokenError(PICTURE, f"{key} is covered before it is stored")


def _may_shine(monitor, board):
    owner = monitor.owner
    if board.light and monitor.ledger.observed.asleep and (owner.touched or owner.cut):
        return True  # It is made ready for a wake that has come already.
    if (
        (owner.blind or not board.listens)
        and not board.awake
        and True in owner.may["awake"]
    ):
        return True  # It has to be woken before it can be darkened.
    # A level that cannot be read is sent to a screen that is taken to be lit.
    assumed = board.light or (owner.raced and owner.may["lit"] != NO)
    return owner.may_shine or (assumed and not board.model.readable)


def check_hold(wishes):
    """Judge a hold by its level, which shows who has set it."""
    hold = wishes.hold
    if not (hold and wishes.follows_light):
        return
    if not any(is_like(hold.level, level) for level in PERSONS):
        raise BrokenError(HOLDS, f"it is held at {hold.level:.0%}")


def check_rest(monitor):
    """Judge a monitor for which there is nothing left to do."""
    ledger, board = monitor.ledger, monitor.board
    if ledger.calls or ledger.draft != ledger.wishes:
        raise BrokenError(REST, "a call never ends")
    if not board.mains:
        return
    _check_backlight(board, monitor.owner)
    # Keep settings puts the picture back once the monitor is awake.
    if board.awake or (board.listens and not monitor.owner.keeping):
        _check_picture(board, monitor.owner, ledger.wishes)
    _check_agreement(board, monitor.owner, ledger.wishes)
    _check_status(board, monitor.owner, ledger)
    _check_reason(board, monitor.owner, wanted(ledger.wishes).reason)


def _check_backlight(board, owner):
    def allows(name, on):
        shows = owner.may["show_light"]
        return (on and True in shows) or (on in owner.may[name] and False in shows)

    if not allows("awake", board.awake):
        state = "awake" if board.awake else "in standby"
        raise BrokenError(NEWEST, f"the monitor is {state}")
    if not board.awake or owner.blind:
        return
    if not allows("lit", board.lit):
        raise BrokenError(NEWEST, f"the backlight is {'on' if board.lit else 'off'}")
    if board.lit and not any(is_like(board.level, one) for one in owner.levels):
        due = " or ".join(f"{one:.0%}" for one in sorted(owner.levels))
        raise BrokenError(NEWEST, f"the level is {board.level:.0%}, not {due}")


def _check_picture(board, owner, wishes):
    may = owner.may
    inputs = set(may["input"]) if False in may["show_input"] else set()
    if board.input not in inputs | ({CAMERA} if True in may["show_input"] else set()):
        raise BrokenError(NEWEST, f"the input is {board.input}")
    unrecorded = board.is_red and 0 in may[board.input, BLUE]  # After an old store.
    if board.is_red not in may["red"] and not unrecorded:
        raise BrokenError(NEWEST, f"the picture is {'' if board.is_red else 'not '}red")
    # An input that an old store has left red passes for one that shares its colors.
    left_red = any(0 in may[place] for place in PLACES)
    misled = left_red and any(one.input == "*" for one in wishes.day_colors)
    is_away = owner.kept_input != board.input or True in may["show_input"]
    for place in () if owner.misdirected or misled else PLACES:
        if owner.keeping and place[0] == owner.kept_input and is_away:
            continue  # It is put back once that input is selected, and no show is on.
        value = _on_record(wishes.day_colors, *place) if may["red"] != NO else None
        if value is None:
            value = board.colors[place]
        if value not in may[place]:
            raise BrokenError(PICTURE, f"{place[1]} of {place[0]} is {value}")


def _on_record(records, source, color):
    found = (one for one in records if one.input in (source, "*"))
    return next((one.values[color] for one in found), None)


def _check_agreement(board, owner, wishes):
    target = wanted(wishes)
    if wishes.fade or (board.listens and wishes.day_colors and not wishes.red):
        raise BrokenError(REST, "a fade or night vision is left half done")
    if board.light and not wishes.temporary and wishes.waiting and not owner.blind:
        raise BrokenError(REST, f"{', '.join(sorted(wishes.waiting))} waits for ever")
    if wishes.red and board.listens and not board.is_red:
        raise BrokenError(AGREEMENT, "night vision is on, and the picture is not red")
    if owner.blind or (LIT in board.model.traits.unreadable and not owner.is_defended):
        return
    if target.is_dark == bool(board.light):
        raise BrokenError(AGREEMENT, f"{target.reason} at {board.light:.0%}")
    if board.light and not is_like(board.light, target.level or 0.0):
        raise BrokenError(
            AGREEMENT, f"{LEVEL} is {board.light:.0%}, and is not wished so"
        )


def _check_status(board, owner, ledger):
    state = (ledger.wishes, ledger.observed)
    if board.listens and shown_red(*state) != board.is_red:
        raise BrokenError(AGREEMENT, f"night vision is shown as {not board.is_red}")
    is_known = board.model.readable or (owner.is_defended and not owner.blind)
    light = shown_light(*state)
    if is_known and (light is None or not is_like(light, board.light)):
        raise BrokenError(AGREEMENT, f"{board.light:.0%} is shown as {light}")


def _check_reason(board, owner, reason):
    if not board.light or owner.blind:
        return
    may, reasons = owner.may, set()
    if True in may["show_light"]:
        reasons.add(Reason.TEMPORARY)
    if False in may["show_light"]:
        if not owner.automatic:
            reasons.add(Reason.MANUAL)
        if owner.automatic and may["own"] != NOBODYS:
            reasons.add(Reason.HELD)
        if owner.automatic and None in may["own"]:
            reasons |= {Reason.SUN, Reason.GROUP}
    if reason not in reasons:
        invariant = HOLDS if reason is Reason.HELD else AGREEMENT
        raise BrokenError(invariant, f"the reason is {reason}")
