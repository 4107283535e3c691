"""What can go wrong. Each message's key is Home Assistant's translation key too."""

MESSAGES = {
    # Addresses
    "address_empty": "No port was given.",
    "address_invalid": "This is neither a device path nor a host:port address.",
    "address_ipv4": "An IP address has four numbers from 0 to 255, as in 192.0.2.7.",
    "address_ipv6": "An IPv6 address needs brackets, as in [fd00::5]:4001.",
    "address_port": "The address needs a TCP port from 1 to 65535, as in host:4001.",
    "address_scheme": "Addresses may start with socket, tcp, rfc2217 or esphome.",
    "address_range": "A range goes from low to high, as in host:4001-4016.",
    "address_count": "At most {limit} ports can be searched at once.",
    # A list of a rack
    "rack_cell": 'Line {line}, "{cell}": {cause}',
    "rack_empty": "The list names no port.",
    "rack_header": 'Line {line}: the header has no column "port".',
    "rack_twice": 'Line {line}: "{cell}" is in the list twice.',
    "rack_name": (
        'Line {line}, "{cell}": a name has up to {limit} printable characters.'
    ),
    "rack_unit": 'Line {line}, "{cell}": a bus address is a number from 0 to 15.',
    "rack_extra": 'Line {line}, "{cell}": a row has a port, a name and an area.',
    # The library alone
    "state_unusable": "{path} cannot keep the state: {cause}.",
    "state_or_saver": "Give `state`, or else `memory` and `saver`.",
    # A check
    "being_checked": "This monitor is being checked already.",
    # Ports
    "port_missing": "{port} does not exist. Is the adapter plugged in?",
    "port_forbidden": "No permission to open {port}. Is this user in group dialout?",
    "port_busy": "{port} is in use by another program. Close that program.",
    "port_has_user": "{port} is open in {program}, process {pid}. Stop that program.",
    "port_has_login": (
        "A login console runs on {port}. Turn it off, as with"
        " 'systemctl mask --now serial-getty@{device}'."
    ),
    "port_unusable": "{port} cannot be used as a serial port.",
    "port_unreachable": "Cannot connect to {port}. Is the serial server running?",
    "port_unknown_name": "Cannot connect to {port}: no host has this name.",
    "port_refused": "Cannot connect to {port}: refused. Is the port number right?",
    "port_no_answer": "Cannot connect to {port}: no answer. Is the server on?",
    "port_is_raw": "{port} does not speak RFC 2217. Use {address}.",
    "port_is_rfc2217": "{port} speaks RFC 2217. Use {address}.",
    "port_is_telnet": (
        "{port} speaks telnet, which spoils this monitor's messages."
        " Set the server to raw mode or to RFC 2217."
    ),
    "port_lost": "The connection to {port} was lost.",
    "port_flooded": "{port} delivers more data than a serial line can carry.",
    "port_closed": "The connection to {port} was closed.",
    # ESPHome
    "proxy_no_answer": "Cannot connect to {port}. Is the ESPHome device on and online?",
    "proxy_refused": "Cannot connect to {port}: refused. Does its firmware have 'api'?",
    "proxy_busy": "{port} has another client, and serves one at a time. Stop that one.",
    "proxy_key_missing": "{port} is encrypted. Add &key= and the key of its 'api'.",
    "proxy_key_wrong": "The key for {port} is wrong. Copy the key of its 'api'.",
    "proxy_has_no_key": "{port} is not encrypted. Leave the key out of the address.",
    "proxy_missing": "{port} has no serial proxy. Add 'serial_proxy' to its firmware.",
    "proxy_port_name": "{port} names no proxy. Set port_name to a serial_proxy's.",
    "proxy_package": "{port} needs the package aioesphomeapi. Install or update it.",
    # Searching
    "line_silent": (
        "Nothing answered on {port}. Check power and wiring. With a serial server,"
        " check the server's speed, or try rfc2217:// before its address."
    ),
    "line_noisy": (
        "Only unreadable data came from {port}. Check the server's speed, if there"
        " is a serial server, and the ground wire."
    ),
    "line_looped": "{port} only returns what is sent. Check the wiring.",
    # Commands
    "no_reply": "The monitor did not acknowledge {setting}.",
    "away": "The monitor does not answer.",
    "rejected": "The monitor rejected {setting}.",
    "not_applied": "The monitor did not apply {setting}.",
    "standby": "The monitor is in standby, and cannot hear {setting}. Turn it on.",
    "backlight_off": "Turn the backlight on first.",
    "screen_dark": "The screen is off, so it cannot blink. Turn it on first.",
    "too_dim": "The screen is too dim to blink. Make it brighter first.",
    "not_red": "This monitor cannot turn its green and blue off for night vision.",
    "covered": (
        "The monitor would save night vision, or something temporary, in place of"
        " your own settings. End that first."
    ),
    "queue_full": "Too many commands are waiting for {port}.",
    "not_stored": "Nothing was changed, since the disk is full or read-only.",
    "preset_incomplete": "These settings were not restored: {settings}.",
    "wrong_board": "Another board now answers on {port}.",
    # Input
    "unsupported": "This monitor does not have {setting}.",
    "unsupported_operation": "{setting} does not support {operation} on this monitor.",
    "out_of_range": "{setting} must be a whole number from {low} to {high}.",
    "not_within": "{setting} must be a number from {low} to {high}.",
    "invalid_percent": "{setting} must be from {low}% to 100%.",
    "invalid_option": "{setting} must be one of: {options}.",
    "invalid_range": "A range is two hex numbers, lowest first, within {limit}.",
    "invalid_hex": "The command must be hex bytes, such as 81 3F.",
    "raw_length": "A command has 1 to {limit} bytes.",
    "raw_opcode": "A command starts with an opcode from 80 to FF.",
    "raw_forbidden": "C1 32 turns serial control off, so C1 takes only 30, 31 or 33.",
    "too_many_keys": "One call takes {presses} presses, at most {seconds} s apart.",
    "text_too_long": "The text does not fit on {lines} lines of {width} characters.",
    "text_unsupported": "The monitor has no letter for {character}.",
    # Presets
    "preset_unknown": "There is no preset {name}. Its presets are: {names}.",
    "preset_none": "There is no preset {name}. This monitor has none yet.",
    "preset_name_length": "A name has 1 to {limit} characters. Its presets: {names}.",
    "preset_name_invalid": "A name is one line of text, not unknown or unavailable.",
    "preset_in_use": "{name} is in use by automatic dimming.",
    "level_unknown": "This monitor does not tell its level, so set one first.",
    "presets_full": "A monitor has up to {limit} presets. Delete one of: {names}.",
    "preset_empty": "This monitor has nothing to save under {groups}.",
}
# These are one `reason` to a program, and say more to a person.
_REASONS = {
    "port_has_user": "port_busy",
    "port_has_login": "port_busy",
    "port_unknown_name": "port_unreachable",
    "port_refused": "port_unreachable",
    "port_no_answer": "port_unreachable",
    **{key: "port_unreachable" for key in MESSAGES if key.startswith("proxy_")},
    "proxy_busy": "port_busy",
    "not_within": "out_of_range",
    "invalid_percent": "out_of_range",
    "away": "no_reply",
}


class DigitalViewError(Exception):
    """The base of every error that the library raises."""

    def __init__(self, reason: str, **details: object) -> None:
        super().__init__(MESSAGES[reason].format(**details))
        self.reason = _REASONS.get(reason, reason)
        self.message_key = reason
        self.details = {name: str(value) for name, value in details.items()}


class InvalidInputError(DigitalViewError):
    """The caller asked for something impossible. Nothing was sent."""


class PortError(DigitalViewError):
    """The port cannot be opened or kept open."""


class ConnectionLostError(PortError):
    """The port closed in mid-use."""


class NotFoundError(DigitalViewError):
    """The port works, but no monitor answers on it."""


class MaybeEnvelopeError(NotFoundError):
    """No monitor answers, but a bus could be asked for only on its owner's word."""

    def __str__(self) -> str:
        return (
            f"{super().__str__()} If you are sure that the monitors are in the SCOM"
            " envelope and that the server is at 9600 baud, give their model or a bus"
            " address: --model or --address, or in connect, model= or address=."
        )


class NoReplyError(DigitalViewError):
    """No valid acknowledge came. The command may still have been applied."""


class SilentError(NoReplyError):
    """The monitor answers nothing at all, so the command was not sent this time."""


class StandbyError(NoReplyError):
    """The monitor does not listen in standby, so the command was not sent."""


class CommandError(DigitalViewError):
    """The command was not carried out."""


def is_away(error: DigitalViewError) -> bool:
    """Tell whether the monitor as a whole was out of reach, which is no refusal."""
    away = isinstance(error, SilentError | StandbyError | PortError)
    return away or error.reason == "wrong_board"


class ReportError(Exception):
    """A report, or a place to save to, cannot be used."""


class InstallError(Exception):
    """The folder is not one to install into."""
