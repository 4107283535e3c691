"""Where the sun is, for a program that has no Home Assistant to tell it."""

from datetime import UTC, datetime

from .errors import InvalidInputError
from .policy.daylight import Sun


def sun_at(latitude: float, longitude: float) -> Sun:
    """Return the sun of a place, for `dimming.start`. North and east are positive."""
    # Imported late, since the integration has to load without it.
    from astral import Observer
    from astral.sun import elevation

    for name, degrees, most in (
        ("latitude", latitude, 90),
        ("longitude", longitude, 180),
    ):
        if not -most <= degrees <= most:
            raise InvalidInputError("not_within", setting=name, low=-most, high=most)
    place = Observer(latitude, longitude)
    return lambda at: float(
        elevation(place, datetime.fromtimestamp(at, UTC), with_refraction=False)
    )
