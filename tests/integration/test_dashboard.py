"""The example dashboard fits the entities that a monitor really gets."""

from pathlib import Path

from custom_components.digital_view.digitalview.simulator import Monitor
from homeassistant.util.yaml import load_yaml_dict
from tests.support.home import RESUME

DOCS = Path(__file__).parents[2] / "docs"
CARDS = [
    card
    for view in load_yaml_dict(DOCS / "dashboard.yaml")["views"]
    for section in view["sections"]
    for card in section["cards"]
]
TILES = [card for card in CARDS if card["type"] == "tile"]
# The frontend leaves a feature out, without a word, on any other kind of entity.
FEATURE_DOMAINS = {
    "light-brightness": "light",
    "numeric-input": "number",
    "select-options": "select",
    "toggle": "switch",
}


async def test_each_tile_has_a_value(home):
    await home.install(Monitor("sp_1920_dual_hdmi"))
    await home.act("save_preset", name="Day")
    await home.call("button.press", RESUME)  # A button's state is its last press.
    states = {tile["entity"]: home.state(tile["entity"]) for tile in TILES}
    assert states
    assert not {e for e, s in states.items() if s in (None, "unknown", "unavailable")}


def test_it_needs_only_stock_cards():
    assert {card["type"] for card in CARDS} == {"heading", "tile"}
    for tile in TILES:
        for feature in tile.get("features", []):
            assert tile["entity"].startswith(f"{FEATURE_DOMAINS[feature['type']]}.")


def test_the_page_lists_each_entity():
    page = (DOCS / "dashboard.md").read_text()
    assert not [tile["entity"] for tile in TILES if f"`{tile['entity']}`" not in page]
