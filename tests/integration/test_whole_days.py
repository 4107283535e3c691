"""Whole days of automatic dimming, on a 12-bit, an 8-bit and a Hatteland board."""

import asyncio

import pytest

from homeassistant.util import dt as dt_util
from tests.support.days import biggest_step, clouds, indoor_lux, seen


def falls_then_rises(lights):
    turn = lights.index(min(lights))
    down, up = lights[: turn + 1], lights[turn:]
    return down == sorted(down, reverse=True) and up == sorted(up)


@pytest.mark.parametrize(("place", "night"), [("Hamburg", 15), ("Quito", 0.1)])
@pytest.mark.soak
async def test_a_clear_day_by_the_sun(days, place, night):
    await days.begin("2027-03-15 12:00", place)
    await days.install(night=night)
    assert days.lights == [1, 1, 1]
    await days.until("00:00", twilight=30)
    assert days.lights == days.all_at(night)
    await days.until("12:00", twilight=30)
    assert days.lights == [1, 1, 1]
    for monitor in days.monitors.values():
        assert 50 < len(monitor.writes) <= 200
        assert falls_then_rises(monitor.light_history)
        assert biggest_step(monitor.light_history) < 5


@pytest.mark.soak
async def test_a_day_of_passing_clouds(wall_clock, days):
    await days.begin("2027-03-15 05:30")
    await days.install(lux=0, night=1)
    followed = 0
    for seconds, share in clouds(1, 60, 360):
        if dt_util.now().hour >= 20:
            break
        days.shine(lux := indoor_lux(days.sun) * share)
        await wall_clock.leap(20)
        await asyncio.sleep(2)
        if days.sun > 9:
            assert [light == 1 for light in days.lights] == [share == 1] * 3, lux
            followed += 1
        await wall_clock.leap(seconds - 22)
    assert days.lights == days.all_at(1)
    assert 150 < followed < max(days.writes) <= 500


async def test_a_torch_and_a_wobble_move_nothing_all_night(days):
    await days.begin("2027-03-15 22:00")
    await days.install(lux=2, night=0.1)
    for _ in range(8):
        for seconds in (0.5, 4, 9.9):
            days.shine(5000)
            await asyncio.sleep(seconds)
            days.shine(2)
            await asyncio.sleep(1.3)
        await days.wait(3600)
    assert (days.lights, days.writes) == (days.all_at(0.1), [0, 0, 0])

    days.shine(115)
    await asyncio.sleep(30)
    days.forget()
    for lux, seconds in [(85, 20), (115, 400), (100, 3), (0, 9.9), (85, 900)] * 3:
        days.shine(lux)
        await days.wait(seconds)
    assert days.writes == [0, 0, 0]


async def test_a_sensor_moves_it_in_even_steps_and_within_20_seconds(days):
    await days.begin("2027-03-15 12:00")
    await days.install(lux=10, night=2, day=80)
    lights = [days.lights]
    for lux in (31.6, 100, 316, 1000):
        days.shine(lux)
        await asyncio.sleep(20)
        lights.append(days.lights)
    assert (lights[0], lights[-1]) == (days.all_at(2), days.all_at(80))
    even = [seen(0.02) + (seen(0.8) - seen(0.02)) * n / 4 for n in range(5)]
    for one in zip(*lights, strict=True):
        assert list(map(seen, one)) == pytest.approx(even, abs=0.7)


@pytest.mark.parametrize("lost", ["unavailable", "unknown", "nan", "bright"])
@pytest.mark.soak
async def test_the_sun_stands_in_for_a_lost_sensor(days, lost):
    await days.begin("2027-03-15 12:00")
    await days.install(lux=5)
    days.shine(lost)
    await days.wait(590)
    assert (days.lights, days.writes) == (days.all_at(15), [0, 0, 0])
    await asyncio.sleep(20)
    assert days.lights == [1, 1, 1]
    await days.until("23:00", twilight=900)
    assert days.lights == days.all_at(15)

    # What it read before it was lost counts for nothing, and neither does a torch.
    days.forget()
    days.shine(5000)
    await asyncio.sleep(3)
    days.shine(1)
    await asyncio.sleep(30)
    assert days.writes == [0, 0, 0]
    days.shine(5000)
    await asyncio.sleep(30)
    assert days.lights == [1, 1, 1]
    assert days.home.repairs == []


async def test_restarts_by_day_at_dusk_and_over_a_dawn(days):
    await days.begin("2027-03-15 12:00")
    await days.install()
    await days.restart()
    # A Hatteland cannot be asked whether it has lost its level meanwhile.
    assert (days.lights, days.writes) == ([1, 1, 1], [0, 0, 1])
    await days.until("18:25")
    assert all(0.3 < light < 0.7 for light in days.lights)
    await days.restart()
    await days.until("23:00")
    assert days.lights == days.all_at(15)
    await days.restart(lambda: days.until("12:00"))
    assert days.lights == [1, 1, 1]
    for monitor in days.monitors.values():
        assert falls_then_rises(monitor.light_history)


async def test_a_restart_keeps_the_level_until_the_sensor_is_there(days):
    await days.begin("2027-03-15 12:00")
    await days.install(lux=5)

    async def house_loses_power():
        days.shine("unavailable")
        for monitor in days.monitors.values():
            monitor.cut_mains()
            monitor.restore_mains(forget=True)

    await days.restart(house_loses_power)
    await days.wait(400)  # After two minutes in which the level is watched.
    assert (days.lights, days.held) == (days.all_at(15), [False] * 3)


@pytest.mark.parametrize("reapply", [False, True])
async def test_after_a_power_cut_the_level_for_now_is_the_first_write(days, reapply):
    await days.begin("2027-03-15 12:00")
    await days.install(reapply=reapply)
    for back, percent in (("23:00", 15), ("23:30", 15), ("11:00", 100)):
        for monitor in days.monitors.values():
            monitor.cut_mains()
        await asyncio.sleep(30)
        await days.until(back, twilight=1800)
        days.forget()
        for monitor in days.monitors.values():
            monitor.restore_mains(forget=percent == 15)
        await asyncio.sleep(15)
        assert (days.lights, days.writes) == (days.all_at(percent), [1, 1, 1])
        assert days.held == [False] * 3


@pytest.mark.parametrize("day", ["2027-03-27", "2027-10-30"])
@pytest.mark.soak
async def test_the_clocks_changing_move_nothing(days, day):
    await days.begin(f"{day} 23:00")
    await days.install()
    offset = dt_util.now().utcoffset()
    await days.until("05:00")
    assert dt_util.now().utcoffset() != offset
    assert (days.lights, days.writes) == (days.all_at(15), [0, 0, 0])
    await days.until("12:00")
    assert days.lights == [1, 1, 1]


@pytest.mark.soak
async def test_polar_day(days):
    await days.begin("2027-06-21 12:00", "70 north")
    await days.install()
    await days.until("11:59", twilight=600)
    assert (days.lights, days.writes) == ([1, 1, 1], [0, 0, 0])


@pytest.mark.soak
async def test_polar_night_has_only_a_twilight_at_noon(days):
    await days.begin("2026-12-21 00:00", "70 north")
    await days.install(night_vision=True)
    assert days.lights == days.all_at(15)
    await days.until("23:59", twilight=300)
    assert days.lights == days.all_at(15)
    for monitor in days.monitors.values():
        assert 0.2 < max(monitor.light_history) < 0.35
        assert {write.name[:9] for write in monitor.writes} == {"backlight"}
        assert len(monitor.writes) < 50
