"""The two integrations that are measured, and the bytes that their work takes."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

from scripts.lib.harness import DOMAIN
from scripts.lib.harness.api import Json

from .far_end import BAUD

BYTE = 10 / BAUD

# One device's entity ids, by platform and key.
type Entities = Mapping[str, str]


@dataclass(frozen=True, kw_only=True)
class Subject:
    """An integration. Sizes are in bytes, and an exchange is a command and reply."""

    domain: str
    device: str
    fine_device: str  # One whose volume has a hundred steps.
    answers: Callable[[str], list[Json]]
    volume: Callable[[int], str]  # A percent, as the fine device logs it.
    volume_command: int
    volume_exchange: int
    longest_poll: int
    scene: Callable[[Entities, bool], Json]
    scene_exchanges: int
    main: tuple[str, ...]
    start_exchanges: int
    dim: tuple[str, str, float]  # Action, field, and the field's value for 1%.
    dimmed: str
    dim_command: int


OURS = Subject(
    domain=DOMAIN,
    device="generic_classic",
    fine_device="sp_1920_dual_hdmi",
    answers=lambda port: [{"next_step_id": "port"}, {"device": port}, {}],
    volume=lambda percent: f"volume {percent}",
    volume_command=4,
    volume_exchange=10,
    longest_poll=9,
    scene=lambda entities, odd: {
        entities["number.volume"]: "20" if odd else "80",
        entities["number.backlight"]: "20" if odd else "80",
        entities["number.contrast"]: "20" if odd else "80",
        entities["switch.mute"]: "on" if odd else "off",
        entities["select.scaling_mode"]: "4_3" if odd else "16_9",
    },
    scene_exchanges=10 + 8 + 10 + 7 + 5,
    main=(
        "number.volume",
        "number.backlight",
        "switch.mute",
        "select.scaling_mode",
        "sensor.input_status",
    ),
    # The backlight's state takes three questions: level, switch and soft power.
    start_exchanges=8 + (6 + 5 + 5) + 7 + 5 + 6,
    dim=("light.turn_on", "brightness_pct", 1),
    dimmed="light.backlight",
    dim_command=3,
)

# It has no backlight, so its volume stands in, and a scene sends four commands.
LG = Subject(
    domain="lg_tv_rs232",
    device="television",
    fine_device="television",
    answers=lambda port: [{"device": port, "set_id": 1}],
    volume=lambda percent: f"kf {percent:02x}",
    volume_command=9,
    volume_exchange=19,
    longest_poll=19,
    scene=lambda entities, odd: {
        entities["media_player"]: {
            "state": "on",
            "volume_level": 0.2 if odd else 0.8,
            "is_volume_muted": odd,
            "source": "hdmi2" if odd else "hdmi1",
        }
    },
    scene_exchanges=4 * 19,
    main=("media_player",),
    start_exchanges=5 * 19,
    dim=("media_player.volume_set", "volume_level", 0.01),
    dimmed="media_player",
    dim_command=9,
)
