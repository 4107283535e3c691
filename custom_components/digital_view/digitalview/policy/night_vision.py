"""The red layer: where the day's colors are kept, and what each color should be now.

A board with E2 turns red by itself. On any other, green and blue go to zero.
"""

from ..frozen import Map
from ..protocol.grammar import Value
from ..protocol.scale import Scale, in_parts
from .observed import AT_NIGHT, RED, RGB, SINGLE, SINGLE_REDS, TEMPERATURE, Observed
from .wishes import INPUT, DayColors, Wishes

KEYS = (INPUT, TEMPERATURE, *RGB, SINGLE)
ANY_INPUT = "*"  # The board has turned out to have one set of colors for all inputs.


def colors(wishes: Wishes, observed: Observed) -> tuple[str, ...]:
    """Return the settings that night vision writes: none, if it cannot."""
    if not wishes.day_colors:
        return observed.traits.colors
    return (SINGLE,) if SINGLE in wishes.day_colors[0].values else RGB


def selectors(wishes: Wishes, observed: Observed) -> tuple[str, ...]:
    """Return the settings that decide which of the board's colors are shown."""
    keys = colors(wishes, observed)
    return observed.traits.parents.get(keys[0], ()) if keys else ()


def is_red(wishes: Wishes, observed: Observed) -> bool:
    """Tell whether the picture was red only when the board last said."""
    covered = [key for key in colors(wishes, observed) if key in AT_NIGHT]
    values = observed.values
    return bool(covered) and all(values.get(key) in AT_NIGHT[key] for key in covered)


def here(wishes: Wishes, observed: Observed) -> tuple[str, str]:
    """Return the color temperature and the input whose colors the monitor shows."""
    keys, values = selectors(wishes, observed), observed.values
    temperature = values.get(TEMPERATURE) if TEMPERATURE in keys else None
    source = values.get(INPUT) if INPUT in keys else None
    return str(temperature or ""), str(source or "")


def find(wishes: Wishes, temperature: str, source: str) -> DayColors | None:
    """Return the record for a place. An early store names no input."""
    records = [one for one in wishes.day_colors if one.temperature == temperature]
    for name in (source, ANY_INPUT, ""):
        for record in records:
            if record.input == name:
                return record
    return None


def chosen(wishes: Wishes, observed: Observed) -> DayColors | None:
    """Return the record that the owner's colors go to."""
    temperature, source = here(wishes, observed)
    own = find(wishes, temperature and wishes.day_temperature, source)
    return own or find(wishes, temperature, source)


def replaced(wishes: Wishes, old: DayColors, new: DayColors) -> tuple[DayColors, ...]:
    """Return the records with another in the place of one, or else before them."""
    if old not in wishes.day_colors:
        return (new, *wishes.day_colors)
    return tuple(new if one == old else one for one in wishes.day_colors)


def day_value(wishes: Wishes, observed: Observed, key: str) -> Value:
    """Return the owner's value of a setting, where the board may hold another."""
    if not wishes.day_colors or key not in KEYS[1:]:
        return None
    if (record := chosen(wishes, observed)) is None:
        return None
    if key in AT_NIGHT:
        return record.values.get(key)
    if record.temperature in ("", here(wishes, observed)[0]):
        return None
    # A preset has chosen a color temperature that the board does not show yet.
    return record.temperature if key == TEMPERATURE else record.values.get(key)


def covers(wishes: Wishes, observed: Observed, key: str) -> bool:
    """Tell whether the owner's value of a color goes to a record, not to the board."""
    if key not in RGB and key != SINGLE:
        return False
    if wishes.waiting.get(key) in SINGLE_REDS:
        return False  # A red of the owner's choosing needs no covering.
    if wishes.red and key in AT_NIGHT and key in colors(wishes, observed):
        return True
    return day_value(wishes, observed, key) is not None


def shows_alike(
    wishes: Wishes, observed: Observed, record: DayColors, key: str
) -> bool:
    """Tell whether a record has the whole percent that waits, as a scene holds it."""
    limits, own = observed.traits.limits.get(key), record.values.get(key)
    if not (limits and isinstance(own, int) and key in wishes.fractions):
        return False
    scale, fraction = Scale(*limits), wishes.fractions[key]
    asked = scale.step(fraction) == wishes.waiting[key]
    return asked and in_parts(scale.share(own)) == round(100 * fraction, 6)


def selection(wishes: Wishes, observed: Observed) -> dict[str, Value]:
    """Return the input or the color temperature that night vision has to select."""
    if not wishes.day_colors or wishes.colors_in_doubt:
        return {}
    temperature, source = here(wishes, observed)
    if wishes.red:
        # The color temperature is part of the day's picture, which outlasts a cut.
        own = wishes.day_temperature
        stays = TEMPERATURE in wishes.waiting or is_red(wishes, observed)
        if temperature and own not in ("", temperature) and not stays:
            return {TEMPERATURE: own}
        return {}
    if (record := to_restore(wishes, observed)) is None:
        return {}
    elsewhere = record.input not in ("", ANY_INPUT)
    found: dict[str, Value] = {INPUT: record.input} if elsewhere and source else {}
    if record.temperature and temperature:
        found[TEMPERATURE] = record.temperature
    return found


def to_restore(wishes: Wishes, observed: Observed) -> DayColors | None:
    """Return the colors to bring back next. Those to end on come last."""
    fade = wishes.fade
    if wishes.red or (fade and fade.goal < (fade.start or 0.0)):
        return None  # The day's colors are the brighter ones, so they wait for a fade.
    shown = wishes.temporary.settings.get(INPUT) if wishes.temporary else None
    home = shown or wishes.waiting.get(INPUT) or observed.values.get(INPUT)

    def rank(record: DayColors) -> tuple[bool, str, bool]:
        if record.input not in ("", ANY_INPUT, home):
            return False, record.input, False
        return True, "", record.temperature == wishes.day_temperature

    return min(wishes.day_colors, key=rank, default=None)


def restored_values(record: DayColors, observed: Observed) -> dict[str, Value]:
    """Return what to write for a record. Red is first, as only it may come down."""
    values: dict[str, Value] = {}
    for key in filter(record.values.__contains__, (*RGB, SINGLE)):
        value = record.values[key]
        if isinstance(value, int) and (limits := observed.traits.limits.get(key)):
            value = min(max(value, limits.low), limits.high)
        values[key] = "off" if value in SINGLE_REDS else value
    return values


def recorded(
    wishes: Wishes, observed: Observed
) -> tuple[tuple[DayColors, ...], bool] | None:
    """Return the records with one for the colors that the monitor has just told.

    The flag says that the owner's are lost. None means that they cannot be read.
    """
    temperature, source = here(wishes, observed)
    records, red = wishes.day_colors, is_red(wishes, observed)
    twin = find(wishes, temperature, source)
    if twin is None and red:
        # The board shares these colors with a place that has been made red.
        twins = [one for one in records if one.input in (source, ANY_INPUT)]
        twins += [one for one in records if one.temperature == temperature]
        if wishes.colors_lost:  # After an old store, places can be red by themselves.
            twins = [
                one
                for one in twins
                if len(set(one.values.values())) > 1
                and one.values.get(RED) == observed.values.get(RED)
            ]
        twin = twins[-1] if twins else None
    if twin is not None:
        others = [one for one in records if one is not twin]
        alike = any(one.temperature == twin.temperature for one in others)
        if alike and twin.input not in ("", ANY_INPUT, source):
            # Two inputs have had colors of their own, so this one has too.
            others = list(records)
        elif twin.input not in ("", source):
            others = [one._replace(input=ANY_INPUT) for one in others]
            source = ANY_INPUT
        return (*others, DayColors(temperature, source, twin.values)), False
    values = {key: observed.values.get(key) for key in colors(wishes, observed)}
    if None in values.values():
        return None
    if SINGLE not in values and (red or (records and observed.lost)):
        # A zero is ours: from before a backup was restored, or sent just after a cut.
        values = {key: value or values[RED] for key, value in values.items()}
    record = DayColors(temperature, source, Map(values))
    return (*records, record), red and SINGLE not in values
