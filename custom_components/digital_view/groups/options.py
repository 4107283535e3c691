"""The options of a group."""

from typing import Any, override

from homeassistant.config_entries import ConfigFlowResult
from homeassistant.helpers.selector import BooleanSelector

from ..const import CONF_LINKED, CONF_MEMBERS, CONF_MONITORS, CONF_ROOM_LIGHT
from ..option_steps import OptionSteps, Values, required
from ..storage.entry import FIRST
from .form import MemberField

_SWITCHES = {CONF_LINKED: BooleanSelector(), CONF_ROOM_LIGHT: BooleanSelector()}


class GroupOptionsFlow(OptionSteps):
    """Its members, its automatic dimming and its presets."""

    _slot = FIRST

    async def async_step_init(
        self, user_input: dict[str, Any] | None = None
    ) -> ConfigFlowResult:
        """Begin with the menu."""
        return await self.async_step_menu()

    @property
    @override
    def _forms(self) -> list[str]:
        return ["members", "dimming"]

    async def async_step_members(
        self, user_input: dict[str, Any] | None = None
    ) -> ConfigFlowResult:
        """Choose the members, and whether each of them moves the others."""
        field, options = MemberField(self.hass, self.config_entry), self._config.options

        def changes(values: Values) -> Values:
            members = field.members(values[CONF_MONITORS])
            return {CONF_MEMBERS: members, **{key: values[key] for key in _SWITCHES}}

        fields = field.schema | required(_SWITCHES, options)
        now = {**options, CONF_MONITORS: field.chosen}
        return self._edit("members", fields, now, user_input, changes)
