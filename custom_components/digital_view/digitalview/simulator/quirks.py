"""Other ways to read the manuals, for boards that nobody here has seen."""

from dataclasses import dataclass
from functools import cached_property
from typing import Literal


@dataclass(frozen=True, kw_only=True)
class Quirks:
    """How a board departs from the plain reading, which is the default."""

    no_c4: bool = False
    no_cb: bool = False
    no_12_bit: bool = False  # E0 4C answers NIL.
    no_mcc: bool = False  # The envelope has no controller behind it.
    without: frozenset[str] = frozenset()  # Names that the board lacks altogether.
    board_number: str | None = None
    maker: str | None = None  # What the envelope answers to MAN, and to TYP.
    type: str | None = None

    acknowledges_off: bool = False  # At the start only.
    echo_everything: bool = False  # Each byte as it comes, understood or not.
    echo_only_sets: bool = False
    input_status_width: Literal[2, 4, 8] | None = None
    refresh_in_tenths: bool = False
    no_scan_letter: bool = False
    lower_case: bool = False
    clamps: bool = False  # A level out of range goes to the nearest limit.
    non_hex_is_zero: bool = False  # Where a digit belongs, any other byte counts as 0.
    c4_always_1: bool = False
    missed_cb: int = 0  # So many of its first CB queries go unanswered.

    # The backlight's real range, in the steps of E0. A level past it is ignored,
    # unless the board `clamps`.
    backlight_floor: int | None = None
    backlight_top: int | None = None
    # It acknowledges a level as sent, and keeps the multiple of this below it.
    coarse_steps: int = 1

    # What it answers in standby. A silent board still obeys C8 "1".
    standby: Literal["all", "power_only", "silent"] = "all"
    warm_up: float = 0.0  # Seconds of deafness after mains or soft power come on.
    reply_delay: float = 0.0
    delay_every: int = 1  # Only one reply in so many has that delay.
    reply_pause: float = 0.0  # Seconds between the two pieces of each reply.
    trailer: bytes = b""  # It ends each reply with this, and is deaf until it has.
    deaf_after_reply: float = 0.0  # Seconds.
    dozes_after: float | None = None  # After so many idle seconds, it loses a command.

    # What the envelope sends when the controller says nothing.
    mcc_silence: Literal["nothing", "echo", "nak"] = "nothing"
    reply_address: int | None = None

    @cached_property
    def missing(self) -> frozenset[str]:
        """Every name that the board does not know."""
        return self.without.union(
            ["available"] if self.no_c4 else [],
            ["firmware", "board_number", "revision"] if self.no_cb else [],
        )
