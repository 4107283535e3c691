"""An owner who stands in front of a simulated monitor, and says what they see."""

import asyncio

from custom_components.digital_view.digitalview.check import Reply
from tests.support.boards import is_red, settings


class Owner:
    """`wired` says how the lamp follows the level: 1, -1 for the wrong way, or 0."""

    def __init__(self, monitor, *, wired=lambda _: 1, forgets=True, **answers):
        self.monitor, self.wired, self.forgets = monitor, wired, forgets
        self.answers, self.asked = answers, []

    async def __call__(self, question):
        key, subject = question
        self.asked.append(key)
        await asyncio.sleep(3)
        said = self.answers.get(subject) or self.answers.get(key)
        said = said or await self._look(key)
        return said if isinstance(said, Reply) else Reply(said)

    async def _look(self, key):
        monitor = self.monitor
        if key in ("dims", "drive", "invert"):
            *_, before, now = monitor.light_history
            change = (now - before) * self.wired(monitor)
            return "darker" if change < 0 else "brighter" if change else "same"
        if key in ("mains", "no_cut"):
            monitor.cut_mains()
            await asyncio.sleep(5)
            monitor.restore_mains(forget=self.forgets)
        if key in ("range", "mains", "no_cut", "unknown_level"):
            return "go_on"
        if key in ("input", "color_temperature"):
            return "keep"
        seen = {
            "readable": lambda: monitor.light > 0.03,
            "red": lambda: is_red(monitor),
            "sound": lambda: not monitor.audio_on,
            "standby": lambda: 0 in monitor.light_history[-4:] and monitor.light,
            "model": lambda: True,
        }
        return "yes" if seen[key]() else "no"


def shown(monitor):
    """Return all that a check must leave as it was."""
    return {**settings(monitor), "acknowledge": None, "light": monitor.light}
