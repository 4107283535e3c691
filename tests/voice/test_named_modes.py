"""Scaling modes that their owner has named or hidden, spoken to."""

import pytest

from tests.support.boards import newer_board
from tests.support.bridge import Bridge

NAMES = {
    "scaling_mode_names": {"4_3": "5:4", "code_e": "4:3", "fill_aspect": "Cinema"},
    "hidden_scaling_modes": ["one_to_one"],
}


@pytest.fixture
async def kiosk(boat):
    monitor = await boat.home.install(newer_board(), name="Kiosk", options=NAMES)
    await boat.rest()
    return monitor


@pytest.mark.parametrize(
    ("sentence", "code", "answer"),
    [
        ("set the kiosk to 4 by 3", "E", "4:3"),
        ("set the kiosk scaling to 5:4", "9", "5:4"),
        ("switch the kiosk to cinema", "2", "Cinema"),
        ("set the kiosk to keep the aspect ratio", "1", "no scaling mode"),
        ("set the kiosk to one to one", "1", "no scaling mode"),
        ("set the plotter to cinema", "1", "no scaling mode"),
    ],
)
@pytest.mark.sampled(3)
async def test_a_mode_goes_by_its_name(boat, kiosk, sentence, code, answer):
    assert not await boat.moves(sentence)
    assert (kiosk["scaling_mode"], answer in boat.answer) == (code, True), boat.answer


async def test_each_member_of_a_group_gets_its_own_code(boat, kiosk):
    group = Bridge(boat.home)
    await group.form("Wall", boat.home.device.id, boat.devices["Plotter"])
    await boat.moves("set the wall to 4:3")
    assert (kiosk["scaling_mode"], boat.plotter["scaling_mode"]) == ("E", "9")
