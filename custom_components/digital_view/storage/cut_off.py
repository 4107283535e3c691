"""What is left of a file that is valid JSON only up to some point. No I/O."""

import json
import re

# The file, its data, and a monitor's record. A field of the memory or a preset lies
# deeper, and is taken whole or not at all: half a set of colors would be a wrong one.
_DEPTH = 3
_TOKEN = re.compile(r'"(?:[^"\\]|\\.)*+"?|[\[\]{},]')
_CLOSERS = {"{": "}", "[": "]"}


def sound_start(content: bytes) -> object:
    """Return all that is complete before the first damage, or None if nothing is."""
    text = content.decode("utf-8-sig", "replace")
    try:
        json.loads(text)
    except json.JSONDecodeError as error:
        text = text[: error.pos]
    except ValueError, RecursionError:
        return None
    unclosed, end, ending = "", 0, ""
    for token in _TOKEN.finditer(text):
        if token[0] in _CLOSERS:
            unclosed = _CLOSERS[token[0]] + unclosed
        elif token[0] in _CLOSERS.values():
            unclosed = unclosed[1:]
            if len(unclosed) <= _DEPTH:
                end, ending = token.end(), unclosed
        elif token[0] == "," and len(unclosed) <= _DEPTH:
            end, ending = token.start(), unclosed
    return json.loads(text[:end] + ending) if end else None
