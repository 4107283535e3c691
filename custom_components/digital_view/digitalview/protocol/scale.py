"""Shares of full scale, from 0 to 1, against a board's steps."""

from dataclasses import dataclass

# CIE 1976 lightness, which is linear below this share.
_KNEE = 0.08
_SLOPE = ((_KNEE + 0.16) / 1.16) ** 3 / _KNEE


def to_luminance(lightness: float) -> float:
    """Return how much light it takes to look so bright. Both run from 0 to 1."""
    return ((lightness + 0.16) / 1.16) ** 3 if lightness > _KNEE else lightness * _SLOPE


def to_lightness(luminance: float) -> float:
    """Return how bright so much light looks."""
    if luminance > _KNEE * _SLOPE:
        return float(luminance ** (1 / 3) * 1.16 - 0.16)
    return luminance / _SLOPE


def in_parts(share: float, parts: int = 100) -> int:
    """Return a share in whole parts. Only the very bottom shows as zero."""
    return max(round(share * parts), 1) if share else 0


@dataclass(frozen=True, slots=True)
class Scale:
    """Maps shares onto the steps from `low` to `high`."""

    low: int
    high: int
    perceptual: bool = False
    floor: int | None = None  # No share maps below this step.
    reserved: int | None = None  # A step with another meaning, never to be sent.

    def step(self, share: float) -> int:
        """Return the step nearest to a share."""
        linear = to_luminance(share) if self.perceptual else share
        step = self.low + round(linear * (self.high - self.low))
        if self.floor is not None:
            step = max(step, self.floor)
        if step == self.reserved:
            return step + 1 if step < self.high else step - 1
        return step

    def share(self, step: int, asked: float | None = None) -> float:
        """Return the share of a step: `asked`, if it was rounded to this step."""
        if asked is not None and self.step(asked) == step:
            return asked
        linear = min(max((step - self.low) / max(self.high - self.low, 1), 0.0), 1.0)
        return to_lightness(linear) if self.perceptual else linear

    def aim(
        self, share: float, parts: int, held: int | None, asked: float | None
    ) -> int:
        """Return the step to set for a share that came in whole `parts`.

        A step that was chosen at the monitor stays if it already shows as that
        share, so that reading a level and writing it back never moves it.
        """
        if (
            held is not None
            and held != self.reserved
            and self.low < held < self.high
            and 0 < share < 1
            and (asked is None or self.step(asked) != held)
            and in_parts(self.share(held), parts) == in_parts(share, parts)
        ):
            return held
        return self.step(share)


def has_tenths(fraction: float | None) -> bool:
    """Tell whether a fraction is a percent with one decimal, such as 12.5%."""
    tenths = round((fraction or 0.0) * 1000, 6)
    return tenths == int(tenths) and bool(tenths % 10)


def with_tenths(percent: int, asked: float | None) -> float:
    """Return a whole percent with the tenths that it was asked for with, if any."""
    if asked and has_tenths(asked) and abs(100 * asked - percent) < 1:
        return round(100 * asked, 1)
    return percent
