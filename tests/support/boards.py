"""Boards that differ from the plain reading of the manuals, drawn by chance."""

from dataclasses import dataclass, replace
import random

from custom_components.digital_view.digitalview.simulator import MODELS, Monitor, Quirks
from custom_components.digital_view.digitalview.simulator.classic import amended
from custom_components.digital_view.digitalview.simulator.rows import Choice


def _range(draw, model):
    """Return a floor and a top, of which one at least is not the model's."""
    full = 0x64 if model in ("sp_1920_dual_hdmi", "svx_4096") else 0xFF
    floor = {"backlight_floor": draw.randint(4, 10 * full // 100)}
    top = {"backlight_top": draw.choice([0x3F, draw.randint(0x30, full - 10)])}
    return draw.choice([floor, top, floor | top])


# Each gives the switches of the simulator. The last three happen while it is in use.
DIFFERENCES = {
    "careless": lambda draw, _: {"non_hex_is_zero": True},
    "deaf": lambda draw, _: draw.choice(
        [
            {"deaf_after_reply": draw.uniform(0.002, 0.1)},
            {"trailer": draw.choice([b"\r\n", b"\r\n> ", b">"])},
        ]
    ),
    "slow": lambda draw, _: {
        "reply_delay": draw.uniform(0.1, 1.4),
        "delay_every": draw.choice([1, draw.randint(2, 40)]),
    },
    "misses_cb": lambda draw, _: {"missed_cb": draw.randint(1, 3)},
    "pieces": lambda draw, _: {"reply_pause": draw.uniform(0.02, 0.5)},
    "coarse": lambda draw, _: {"coarse_steps": draw.choice([2, 3, 4, 5, 8])},
    "clamps": lambda draw, model: {"clamps": True, **_range(draw, model)},
    "silent_top": lambda draw, _: {"backlight_top": draw.randint(0x30, 0x58)},
    "claims_all": lambda draw, _: {
        "c4_always_1": True,
        "without": frozenset({"backlight_power", "backlight_status"}),
    },
    "dozes": lambda draw, _: {"dozes_after": draw.uniform(0.6, 4)},
    "standby": lambda draw, _: {"standby": "power_only"},
    "width": lambda draw, _: {"input_status_width": draw.choice([2, 4, 8])},
    "swap": lambda draw, _: {},
}


@dataclass
class Drawn:
    model: str
    differences: list[str]
    tcp: bool
    monitor: Monitor

    def change(self, **quirks):
        self.monitor.quirks = replace(self.monitor.quirks, **quirks)


def draw_board(seed):
    draw = random.Random(seed)
    model = list(MODELS)[seed % len(MODELS)]
    names = draw.sample(list(DIFFERENCES), draw.choice([2, 3]))
    if "clamps" in names and "silent_top" in names:
        names[names.index("silent_top")] = "swap" if "swap" not in names else "width"
    switches = {}
    for name in names:
        switches |= DIFFERENCES[name](draw, model)
    monitor = Monitor(model, quirks=Quirks(**switches))
    if "power" not in monitor.settings and "claims_all" in names:
        # With no switch, no standby and a floor, nothing could turn it off.
        monitor.quirks = replace(monitor.quirks, backlight_floor=None)
    return Drawn(model, names, draw.random() < 0.5, monitor)


def options_for(model):
    """The DVS-1600's board number is not published, so its owner picks the model."""
    return {"model": model} if model == "dvs_1600" else {}


def settings(monitor):
    return {name: monitor[name] for name in monitor.settings}


def is_red(monitor):
    if "single_color" in monitor.settings and monitor["single_color"] in ("2", "5"):
        return True
    return monitor["red_level"] > 0 == monitor["green_level"] == monitor["blue_level"]


def with_own_values(*names, per=("input", "color_temperature"), **quirks):
    """Return an SP-1920 that keeps some settings for each value of others."""
    monitor = Monitor("sp_1920_dual_hdmi", quirks=Quirks(**quirks))
    monitor.settings |= {
        name: replace(monitor.settings[name], per=per) for name in names
    }
    return monitor


def newer_board():
    """Return a board that no table knows, with other codes than we would guess."""
    rows = amended(
        MODELS["svx_4096"].rows,
        Choice("color_temperature", "B3", "0 1 2 3 4 5 6", "2"),
        Choice("gamma", "9D", "0 1 2 3 4", "2"),
        Choice("scaling_mode", "8C", "0 1 2 9 E", "1"),
    )
    model = replace(MODELS["svx_4096"], rows=rows, board_number="49999")
    return Monitor(model)
