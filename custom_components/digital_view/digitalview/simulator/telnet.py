"""A serial server's side of RFC 2217: telnet, with an option that sets the rate."""

import re

_IAC, _SB, _SE = b"\xff", b"\xfa", b"\xf0"
_WILL, _WONT, _DO, _DONT = b"\xfb", b"\xfc", b"\xfd", b"\xfe"
_BINARY, _COM_PORT = b"\x00", b"\x2c"
_SET_BAUD = 1
_MASKS = (10, 11)  # Like ser2net 4.3, it can leave these two unanswered.
_ANSWER = 100  # Added to a command's number in its acknowledge.

# What a verb is answered with, for an option that it has and for any other.
_REPLIES = {_WILL: (_DO, _DONT), _DO: (_WILL, _WONT)}

_TOKEN = re.compile(
    rb"(?P<data>(?:[^\xff]|\xff\xff)+)"
    rb"|\xff(?P<verb>[\xfb-\xfe])(?P<option>.)"
    rb"|\xff\xfa(?P<setting>(?:[^\xff]|\xff\xff)*)\xff\xf0"
    rb"|\xff[^\xfa-\xff]",
    re.DOTALL,
)


def escape(data: bytes) -> bytes:
    """Make bytes safe to send as data."""
    return data.replace(_IAC, _IAC * 2)


def _unescape(data: bytes) -> bytes:
    return data.replace(_IAC * 2, _IAC)


class Telnet:
    """One client's stream. Without `com_port`, it is plain telnet."""

    def __init__(self, *, com_port: bool = True, answers_masks: bool = False) -> None:
        self.baud: int | None = None
        self._ignored = () if answers_masks else _MASKS
        self._options = (_BINARY, _COM_PORT) if com_port else (_BINARY,)
        # What a server such as ser2net says first.
        self.greeting = _IAC + _DO + _BINARY + _IAC + _WILL + _BINARY
        if com_port:
            self.greeting += _IAC + _DO + _COM_PORT
        self._unfinished = b""
        self._settled: set[bytes] = set()

    def feed(self, received: bytes) -> tuple[bytes, bytes]:
        """Return what is meant for the serial line, and what to answer."""
        stream, data, answer = self._unfinished + received, b"", b""
        while token := _TOKEN.match(stream):
            stream = stream[token.end() :]
            if token["data"]:
                data += _unescape(token["data"])
            elif token["verb"] in _REPLIES:
                answer += self._negotiate(token["verb"], token["option"])
            elif token["setting"]:
                answer += self._configure(_unescape(token["setting"]))
        self._unfinished = stream
        return data, answer

    def _negotiate(self, verb: bytes, option: bytes) -> bytes:
        # Only once, or the two sides would confirm each other for ever.
        if verb + option in self._settled:
            return b""
        self._settled.add(verb + option)
        yes, no = _REPLIES[verb]
        return _IAC + (yes if option in self._options else no) + option

    def _configure(self, setting: bytes) -> bytes:
        option, number, value = setting[:1], int.from_bytes(setting[1:2]), setting[2:]
        if option != _COM_PORT or number in self._ignored or number >= _ANSWER:
            return b""
        if number == _SET_BAUD:
            self.baud = int.from_bytes(value) or self.baud
        body = _COM_PORT + bytes([number + _ANSWER]) + value
        return _IAC + _SB + escape(body) + _IAC + _SE
