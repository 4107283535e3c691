"""A user's rights, for what does not go through an entity's own actions."""

from collections.abc import Iterable

from homeassistant.core import Context, HomeAssistant
from homeassistant.exceptions import Unauthorized, UnknownUser


async def async_check_permissions(
    hass: HomeAssistant, context: Context, needs: Iterable[list[str]], policy: str
) -> None:
    """Raise unless the caller has a right to one entity of each list."""
    if not context.user_id:
        return
    if (user := await hass.auth.async_get_user(context.user_id)) is None:
        raise UnknownUser(context=context)
    if user.is_admin:
        return
    for choices in needs:
        if not any(user.permissions.check_entity(e, policy) for e in choices):
            raise Unauthorized(
                context=context, entity_id=next(iter(choices), None), permission=policy
            )
