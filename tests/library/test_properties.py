"""What holds for any bytes, any text and any range."""

import asyncio
from contextlib import suppress
from dataclasses import replace
from itertools import pairwise
import math

from hypothesis import example, given, strategies as st
import pytest

from custom_components.digital_view.digitalview import (
    MODELS,
    InvalidInputError,
    NoReplyError,
    Range,
    normalize,
)
from custom_components.digital_view.digitalview.internal import COMMANDS, redact
from custom_components.digital_view.digitalview.policy.wishes import Fade
from custom_components.digital_view.digitalview.protocol import framing
from custom_components.digital_view.digitalview.protocol.framing import Progress
from custom_components.digital_view.digitalview.protocol.grammar import Choice, Level
from custom_components.digital_view.digitalview.protocol.hex_input import (
    format_range,
    parse_command,
    parse_range,
)
from custom_components.digital_view.digitalview.protocol.scale import Scale, in_parts
from custom_components.digital_view.digitalview.simulator import Monitor, scom
from custom_components.digital_view.digitalview.text import fit
from tests.support.library import connected

READABLE = [command for command in COMMANDS.values() if command.query()]
LEVELS = [c for c in COMMANDS.values() if isinstance(c, Level) and c.code]
# Random bytes alone would hardly ever look like part of a reply.
FRAGMENTS = [b"\x80", b"\x80a?", b"\x80a?1", b"\x80a1E", b"\x06", b"\x15\x03MCC", b"1"]
HEADER_OF_A_LONG_FRAME = scom.build(scom.ACK, 3, "MCC", bytes(74))[:7]
junk = st.lists(
    st.binary(max_size=20) | st.sampled_from([*FRAGMENTS, HEADER_OF_A_LONG_FRAME])
).map(b"".join)
ranges = st.tuples(st.integers(-200, 200), st.integers(1, 4095)).map(
    lambda found: Range(found[0], sum(found))
)


def reply(request, address, answer):
    data = request.payload + answer
    via = request.via.decode()
    return data if address is None else scom.build(scom.ACK, address, via, data)


@given(
    st.sampled_from(READABLE), st.sampled_from([None, 3]), junk, st.binary(max_size=9)
)
@example(COMMANDS["maker"], None, b"", b"JHD")  # It has no echo to look for.
def test_any_answer_is_decoded_or_passed_over(command, address, before, answer):
    request = command.query()
    found = framing.match(request, address, before + reply(request, address, answer))
    if found.progress in (Progress.COMPLETE, Progress.ENOUGH):
        assert isinstance(command.decode(found.answer), int | float | str | None)
    else:
        assert found.answer == b""


@given(st.sampled_from([None, 3]), junk, st.integers(0, 255))
def test_no_junk_hides_a_good_reply(address, before, step):
    request, answer = COMMANDS["volume"].query(), b"%02x" % step
    found = framing.match(request, address, before + reply(request, address, answer))
    assert found == (Progress.COMPLETE, answer)


@given(st.integers(0, 12), st.integers(1, 255))
def test_the_envelope_notices_any_changed_byte(place, change):
    request = COMMANDS["volume"].query()
    frame = bytearray(reply(request, 3, b"1E"))
    frame[place] ^= change
    assert framing.match(request, 3, bytes(frame)).progress is not Progress.COMPLETE


@pytest.mark.parametrize("model", ["generic_classic", "hm_20t07"])
async def test_junk_in_any_pieces_never_spoils_the_next_exchange(clock, model):
    cases = []
    given(st.lists(junk, max_size=5))(lambda pieces: cases.append(pieces))()
    monitor = Monitor(model)
    async with connected(monitor) as (display, _, port):
        for count, pieces in enumerate(cases):
            disturbed = asyncio.create_task(display.get("volume"))
            for piece in pieces:
                port.pour(piece)
                await asyncio.sleep(0.007)
            with suppress(NoReplyError):
                await disturbed
            monitor["mute"] = "01"[count % 2]
            assert await display.get("mute") is (count % 2 == 0)


@given(st.sampled_from(LEVELS), st.data())
def test_a_level_survives_the_wire_in_either_case(level, data):
    step = data.draw(st.sampled_from(range(level.limits.low, level.limits.high + 1)))
    if step in level.gap or (step - level.limits.low) % level.stride:
        with pytest.raises(InvalidInputError):
            level.encode(step)
        return
    sent = level.encode(step)
    assert len(sent) == level.digits
    assert level.decode(sent) == level.decode(sent.lower()) == step


@pytest.mark.parametrize("model", MODELS.values(), ids=MODELS)
def test_every_option_survives_the_wire(model):
    choices = [c for c in map(model.adapt, COMMANDS.values()) if isinstance(c, Choice)]
    assert choices or model.only
    for choice in choices:
        for option in choice.options:
            assert choice.decode(choice.encode(option).lower()) == option


@given(ranges, st.integers(0, 100))
def test_percent_is_linear_and_reads_back(limits, percent):
    scale, share = Scale(*limits), percent / 100
    step = scale.step(share)
    assert step == limits.low + round(share * (limits.high - limits.low))
    assert in_parts(scale.share(step, share)) == percent


@given(ranges, st.booleans(), st.sampled_from([100, 255]), st.data())
def test_writing_back_what_is_shown_settles_at_once(limits, perceptual, parts, data):
    scale = Scale(*limits, perceptual)
    held = data.draw(st.integers(*limits))
    shown = in_parts(scale.share(held), parts)
    step = scale.aim(shown / parts, parts, held, None)
    assert step == (limits.high if shown == parts else held)


@given(st.floats(0, 1), st.floats(0, 1), st.floats(0.3, 6553))
def test_a_fade_keeps_to_its_budget(start, end, seconds):
    fade, times = Fade(start, end, seconds, asked=True, began=0.0), [0.0]
    while (following := fade.at(times[-1])[1]) < math.inf:
        times.append(following)
    assert len(times) - 1 + 2 * (not start) <= 64
    assert fade.at(times[-1])[0] == end
    assert all(later - first > 0.25 for first, later in pairwise(times))


@given(st.text(max_size=150))
def test_no_text_becomes_a_command(text):
    try:
        lines = fit(text)
    except InvalidInputError:
        return
    assert len(lines) <= 4
    assert all(len(s) <= 34 and s.isascii() and s.isprintable() for s in lines)


@given(
    st.binary(max_size=74),
    st.sampled_from(["{:02x}", "{:02X}", "0x{:x}", "0X{:02X}"]),
    st.sampled_from(["", " ", ", ", ",", "\n", ":"]),
)
def test_hex_as_people_type_it(data, form, between):
    assert parse_command(between.join(map(form.format, data))) == data


@given(st.sampled_from(LEVELS), st.data())
def test_a_range_reads_as_it_is_shown(level, data):
    ends = data.draw(st.sets(st.integers(*level.width_limit), min_size=2, max_size=2))
    limits = Range(*sorted(ends))
    level = replace(level, range=None)
    assert parse_range(level, format_range(level, limits)) == limits


@given(
    st.sampled_from(["", "tcp://", "RFC2217://", "esphome://", "/"]),
    st.text("ab1.:[]/@?=&# %\u2100", max_size=20) | st.text(max_size=20),
)
def test_any_address_is_cleaned_or_refused(start, text):
    try:
        address = normalize(start + text)
    except InvalidInputError:
        return
    assert normalize(address) == address
    assert redact(address)
