"""Many callers at once, on a line that spoils one exchange in seven.

SOAK_COMMANDS sets the length. docs/reliability.md has the long run's figures.
"""

import asyncio
from collections import Counter, deque
import gc
import logging
import os
import random

import pytest

from custom_components.digital_view.digitalview import DigitalViewError
from custom_components.digital_view.digitalview.internal import POLL_INTERVAL
from custom_components.digital_view.digitalview.simulator import Monitor
from tests.support.library import connected

LINES = [
    ("sp_1920_dual_hdmi", False),
    ("sp_1920_dual_hdmi", True),
    ("generic_classic", False),
    ("hm_20t07", True),
]
COMMANDS = int(os.environ.get("SOAK_COMMANDS", "2000")) // len(LINES)
CHANCES = {
    **dict.fromkeys(("drop", "late", "double", "cut", "split", "noise"), 0.02),
    **dict.fromkeys(("lose_command", "disconnect"), 0.01),
}
PERCENTS = ("volume", "brightness", "contrast", "backlight")
CHOICES = {
    "mute": {True: "0", False: "1"},
    "scaling_mode": {"one_to_one": "0", "fill_screen": "1", "4_3": "9", "16_9": "A"},
}
LATEST = 3  # Seconds by which a reply can trail the monitor.


class Soak:
    """Gives commands, and judges each by what the monitor really held."""

    def __init__(self, display, monitor):
        self.display, self.monitor = display, monitor
        self.time = asyncio.get_running_loop().time
        self.random = random.Random(1)
        self.counts = Counter()
        self.wrongs = []
        self.once = Counter()
        self.held = {key: deque(maxlen=200) for key in (*PERCENTS, *CHOICES)}
        self.asked = {key: deque(maxlen=200) for key in self.held}
        self.note_held()
        monitor.heard, monitor.light_history = deque(maxlen=0), deque(maxlen=0)
        monitor.on_heard = self.heard
        display.subscribe(self.shown)

    def heard(self, heard):
        self.once[heard.name] += heard.applied and heard.kind in ("key", "step")
        self.note_held()

    def note_held(self):
        for key, history in self.held.items():
            if not history or history[-1][1] != self.monitor[key]:
                history.append((self.time(), self.monitor[key]))

    def was_held(self, key, value, since):
        row = self.monitor.settings[key]
        for time, step in reversed(self.held[key]):
            if key in CHOICES:
                if step == CHOICES[key][value]:
                    return True
            elif abs(row.low + value / 100 * (row.high - row.low) - step) < 1.3:
                return True
            if time <= since:
                break
        return False

    def shown(self, keys):
        for key in self.held.keys() & keys:
            value = self.display.value(key)
            self.counts["values shown"] += 1
            if value is not None and not self.was_held(
                key, value, self.time() - LATEST
            ):
                self.wrongs.append(f"{key} showed {value}")

    async def give(self, command):
        """Tell whether a command reported success."""
        self.counts["commands"] += 1
        patience = self.random.uniform(0, 0.1) if self.random.random() < 0.05 else None
        try:
            await asyncio.wait_for(command, patience)
        except TimeoutError:
            outcome = "cancelled"
        except DigitalViewError:
            outcome = "failed visibly"
        else:
            outcome = "succeeded"
        self.counts[outcome] += 1
        return outcome == "succeeded"

    async def set_values(self):
        while self.counts["commands"] < COMMANDS:
            key = self.random.choice(list(self.held))
            value = self.random.choice(list(CHOICES.get(key, range(1, 101))))
            began = self.time()
            self.asked[key].append((began, value))
            if await self.give(self.display.set(key, value)):
                own_or_newer = [v for time, v in self.asked[key] if time >= began]
                if not any(self.was_held(key, v, began) for v in own_or_newer):
                    self.wrongs.append(f"{key} never got {value}")
            await asyncio.sleep(self.random.uniform(0, 0.5))

    async def do_once(self, name, command):
        while self.counts["commands"] < COMMANDS:
            before = self.once[name]
            succeeded = await self.give(command())
            # What was cancelled may still be under way.
            await asyncio.sleep(0 if succeeded else 5)
            if (applied := self.once[name] - before) > 1 or applied < succeeded:
                self.wrongs.append(f"{name} was applied {applied} times")

    async def poll(self):
        while self.counts["commands"] < COMMANDS:
            await self.display.poll(self.held)
            await asyncio.sleep(POLL_INTERVAL)

    async def count_objects(self, share):
        while self.counts["commands"] < share * COMMANDS:  # noqa: ASYNC110
            await asyncio.sleep(1)
        gc.collect()
        return len(gc.get_objects())


def open_files():
    return len(os.listdir("/dev/fd"))  # noqa: PTH208


@pytest.mark.timeout(120 + COMMANDS // 10)
@pytest.mark.parametrize(("model", "tcp"), LINES)
async def test_soak(clock, caplog, model, tcp):
    caplog.set_level(logging.INFO)  # Pytest would keep a record of each exchange.
    gc.collect()  # Or an earlier test's file may be closed in between.
    tasks, files, monitor = asyncio.all_tasks(), open_files(), Monitor(model)
    async with connected(monitor, tcp=tcp) as (display, _, port):
        soak = Soak(display, monitor)
        port.faults.randomize(1, **CHANCES)
        early, late, *_ = await asyncio.gather(
            soak.count_objects(0.2),
            soak.count_objects(0.98),
            soak.poll(),
            soak.do_once("up", lambda: display.press("up")),
            soak.do_once("red_level", lambda: display.step("red_level", up=True)),
            *(soak.set_values() for _ in range(5)),
        )
    print(f"\n{model}: {dict(soak.counts)}, {late - early:+} objects")
    print(f"faults: {port.faults.played.total()} {dict(port.faults.played)}")
    assert soak.wrongs == []
    assert port.faults.played.keys() == CHANCES.keys()
    assert soak.counts["succeeded"] > 0.85 * COMMANDS
    assert late - early < 1000
    assert (asyncio.all_tasks(), open_files()) == (tasks, files)
