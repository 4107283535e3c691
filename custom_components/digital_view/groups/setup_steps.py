"""The steps of the config flow that make a group, and reconfigure one."""

from typing import Any

import probatio

from homeassistant.config_entries import ConfigFlow, ConfigFlowResult
from homeassistant.const import CONF_NAME
from homeassistant.helpers.selector import TextSelector

from ..const import CONF_GROUP, CONF_MEMBERS, CONF_MONITORS
from ..naming import MAX_NAME, name_error
from ..option_steps import RefusedError
from ..storage.entry import FIRST, with_changes
from .form import MemberField


class GroupSteps(ConfigFlow):
    """A group is an entry of its own."""

    async def async_step_group(
        self, user_input: dict[str, Any] | None = None
    ) -> ConfigFlowResult:
        """Ask for a name and the members."""
        field, refusal = MemberField(self.hass, None), None
        if field.is_empty:
            return self.async_abort(reason="no_monitors")
        if user_input is not None:
            name = " ".join(user_input[CONF_NAME].split())
            try:
                if error := name_error(self.hass, name) if name else "name_empty":
                    raise RefusedError({CONF_NAME: error}, limit=str(MAX_NAME))
                members = field.members(user_input[CONF_MONITORS])
            except RefusedError as refused:
                refusal = refused
            else:
                return self.async_create_entry(
                    title=name, data={CONF_GROUP: True}, options={CONF_MEMBERS: members}
                )
        fields = {probatio.Required(CONF_NAME): TextSelector(), **field.schema}
        return self._group_form("group", fields, user_input, refusal)

    async def async_step_members(
        self, user_input: dict[str, Any] | None = None
    ) -> ConfigFlowResult:
        """Choose other members."""
        entry = self._get_reconfigure_entry()
        field, refusal = MemberField(self.hass, entry), None
        if user_input is not None:
            try:
                changes = {CONF_MEMBERS: field.members(user_input[CONF_MONITORS])}
            except RefusedError as refused:
                refusal = refused
            else:
                return self.async_update_reload_and_abort(
                    entry,
                    options=with_changes(entry, FIRST, changes),
                    reason="group_changed",
                )
        typed = user_input or {CONF_MONITORS: field.chosen}
        return self._group_form("members", field.schema, typed, refusal)

    def _group_form(
        self,
        step: str,
        fields: dict[Any, Any],
        typed: dict[str, Any] | None,
        refusal: RefusedError | None,
    ) -> ConfigFlowResult:
        schema = self.add_suggested_values_to_schema(probatio.Schema(fields), typed)
        return self.async_show_form(
            step_id=step,
            data_schema=schema,
            errors=refusal.errors if refusal else None,
            description_placeholders=refusal.placeholders if refusal else None,
        )
