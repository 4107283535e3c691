"""Tools for language models, for what Home Assistant's own do not reach."""

from abc import abstractmethod
from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple, override

import probatio

from homeassistant.components.light import ATTR_BRIGHTNESS_PCT
from homeassistant.components.llm import LLMTools
from homeassistant.const import ATTR_DEVICE_ID
from homeassistant.core import Context, HomeAssistant, callback
from homeassistant.exceptions import HomeAssistantError, Unauthorized
from homeassistant.helpers import config_validation as cv
from homeassistant.helpers.llm import (
    LLM_API_ASSIST,
    LLMContext,
    Tool,
    ToolAnnotations,
    ToolInput,
    ToolResult,
)
from homeassistant.util.json import JsonObjectType

from .const import DOMAIN, INPUT, SCALING
from .context.origin import asked_through
from .coordinator import ScreenCoordinator
from .digitalview.internal import pick
from .voice.commands import async_carry_out
from .voice.language import ENGLISH, Language, load_language
from .voice.monitors import ExposedScreen, async_exposed_monitors
from .voice.request import Topic, Verb, VoiceRequest
from .voice.speech import async_say

_NAME = "name"
_SHOW = "show_temporarily"
# The answer on the input also tells of power and signal.
_ASKED: list[Topic] = [
    t for t in Topic if t not in (Topic.POWER, Topic.PICTURE, Topic.SIGNAL)
]


class _ChoiceTopic(NamedTuple):
    """Something of a monitor that a tool chooses."""

    tool: str
    field: str
    title: str
    description: str
    options: Callable[[ScreenCoordinator], list[str]]


_CHOICES = {
    Topic.INPUT: _ChoiceTopic(
        "select_input",
        "input",
        "Select a monitor's input",
        "Switch a monitor to one of its video inputs, also called sources.",
        lambda one: one.choices(INPUT).options,
    ),
    Topic.SCALING: _ChoiceTopic(
        "set_scaling",
        "mode",
        "Set a monitor's scaling mode",
        "Set how a monitor scales its picture: full screen, or an aspect ratio.",
        lambda one: one.choices(SCALING).options,
    ),
    Topic.PRESET: _ChoiceTopic(
        "apply_preset",
        "preset",
        "Apply a monitor's preset",
        "Bring back settings that the user has saved for a monitor under a name.",
        lambda one: one.display.presets.names,
    ),
}


@callback
def async_get_tools(
    hass: HomeAssistant, llm_context: LLMContext, api_id: str
) -> LLMTools | None:
    """Return the tools that some exposed monitor has a use for."""
    if api_id != LLM_API_ASSIST:
        return None
    if not (monitors := async_exposed_monitors(hass, llm_context.assistant)):
        return None
    tools: list[Tool] = [_StatusTool(monitors), _ShowTool(monitors)]
    for topic, choice in _CHOICES.items():
        if able := [one for one in monitors if choice.options(one.coordinator)]:
            tools.append(_ChoiceTool(topic, able))
    return LLMTools(tools=tools)


class _MonitorTool(Tool):
    integration = DOMAIN

    def __init__(
        self,
        monitors: Sequence[ExposedScreen],
        options: Mapping[str, list[str]] = {},
        optional: Mapping[Any, Any] = {},
    ) -> None:
        names = [name for monitor in monitors for name in monitor.names]
        fields = {_NAME: names, **options}
        listed = {
            probatio.Required(field): probatio.In(list(dict.fromkeys(values)))
            for field, values in fields.items()
        }
        self.parameters = probatio.Schema({**listed, **optional})
        # Models keep to the lists only roughly, so we match more widely than they say.
        any_text = {probatio.Required(field): cv.string for field in fields}
        self._tolerant = probatio.Schema({**any_text, **optional})

    @override
    async def async_call(
        self, hass: HomeAssistant, tool_input: ToolInput, llm_context: LLMContext
    ) -> ToolResult:
        data = self._tolerant(tool_input.tool_args)
        monitors = async_exposed_monitors(hass, llm_context.assistant)
        found = [one for one in monitors if data[_NAME] in one.names] or [
            one for one in monitors if pick(data[_NAME], ((n, n) for n in one.names))
        ]
        if len(found) != 1:
            problem = "Several monitors have" if found else "No monitor has"
            names = [one.name for one in monitors]
            error: JsonObjectType = {
                "error": f"{problem} this name.",
                "names": [*names],
            }
            return ToolResult(data=error, error=True)
        english = await hass.async_add_executor_job(load_language, ENGLISH)
        context = llm_context.context or Context()
        return await self._async_run(found[0], data, context, english)

    @abstractmethod
    async def _async_run(
        self,
        monitor: ExposedScreen,
        data: dict[str, Any],
        context: Context,
        english: Language,
    ) -> ToolResult:
        """Do the tool's job on the monitor that was named."""


async def _async_tell(
    monitor: ExposedScreen, request: VoiceRequest, context: Context, english: Language
) -> tuple[str, str | None]:
    """Carry out a request. Return what came of it in English, and why it failed."""
    answers = await async_carry_out(monitor, request, context)
    said = await async_say(monitor.coordinator.hass, english, monitor.name, answers)
    return said, next((answer.key for answer in answers if answer.failed), None)


class _ChoiceTool(_MonitorTool):
    annotations = ToolAnnotations(destructive=False, idempotent=True, open_world=False)

    def __init__(self, topic: Topic, monitors: Sequence[ExposedScreen]) -> None:
        self._topic, self._choice = topic, (choice := _CHOICES[topic])
        self.name = f"{DOMAIN}__{choice.tool}"
        self.title, self.description = choice.title, choice.description
        options = [o for one in monitors for o in choice.options(one.coordinator)]
        super().__init__(monitors, {choice.field: options})

    @override
    async def _async_run(
        self,
        monitor: ExposedScreen,
        data: dict[str, Any],
        context: Context,
        english: Language,
    ) -> ToolResult:
        typed = data[self._choice.field]
        options = self._choice.options(monitor.coordinator)
        if self._topic is Topic.SCALING and typed not in options:
            typed = english.scaling_mode(typed) or typed
        request = VoiceRequest(self._topic, Verb.SET, choice=typed)
        said, failure = await _async_tell(monitor, request, context, english)
        if failure is None:
            return ToolResult(data={"result": said})
        error: JsonObjectType = {"error": said}
        if failure == f"no_{self._topic}":
            error["options"] = [*self._choice.options(monitor.coordinator)]
        return ToolResult(data=error, error=True)


class _StatusTool(_MonitorTool):
    name = f"{DOMAIN}__get_status"
    title = "Get a monitor's status"
    description = (
        "Tell what a monitor or a group of monitors is showing, whether it has a "
        "signal, its brightness and the reason for that, its volume, its group or "
        "members, and which inputs, scaling modes and presets it has."
    )
    annotations = ToolAnnotations(
        read_only=True, destructive=False, idempotent=True, open_world=False
    )

    def __init__(self, monitors: Sequence[ExposedScreen]) -> None:
        super().__init__(monitors)
        self._names = {one.coordinator: one.name for one in monitors}

    def _relations(self, screen: ScreenCoordinator) -> JsonObjectType:
        """Return the screen's members or its group, as far as those are exposed."""
        names = self._names
        if screen.members:
            return {"members": [names[one] for one in screen.members if one in names]}
        for one, name in names.items():
            if screen in one.members:
                return {"group": name}
        return {}

    @override
    async def _async_run(
        self,
        monitor: ExposedScreen,
        data: dict[str, Any],
        context: Context,
        english: Language,
    ) -> ToolResult:
        status = {_NAME: monitor.name, **self._relations(monitor.coordinator)}
        for topic in _ASKED:
            said, failure = await _async_tell(
                monitor, VoiceRequest(topic, Verb.ASK), context, english
            )
            # The first question stands for all. Later ones may be on what it lacks.
            if failure in ("away", "forbidden") and topic is Topic.LIGHT:
                return ToolResult(data={"error": said}, error=True)
            if failure not in ("lacks", "forbidden", "away"):
                status[topic.value] = said
        for topic, choice in _CHOICES.items():
            if topic in status:
                status[f"{topic}_options"] = [*choice.options(monitor.coordinator)]
        return ToolResult(data=status)


class _ShowTool(_MonitorTool):
    name = f"{DOMAIN}__{_SHOW}"
    title = "Show something on a monitor for a while"
    description = (
        "Wake a monitor or a group, and show an input, a brightness or a short "
        "message for some seconds. It then goes back by itself. 0 seconds end it now."
    )
    annotations = ToolAnnotations(destructive=False, idempotent=True, open_world=False)

    def __init__(self, monitors: Sequence[ExposedScreen]) -> None:
        number = probatio.Coerce(float)
        fields = {
            ("source", "One of its inputs"): cv.string,
            (ATTR_BRIGHTNESS_PCT, "From 0.1 to 100"): number,
            ("message", "A few words"): cv.string,
            ("duration", "Seconds: 30 if left out, and 3600 at most"): number,
        }
        optional = {
            probatio.Optional(field, description=text): check
            for (field, text), check in fields.items()
        }
        super().__init__(monitors, optional=optional)

    @override
    async def _async_run(
        self,
        monitor: ExposedScreen,
        data: dict[str, Any],
        context: Context,
        english: Language,
    ) -> ToolResult:
        fields = {field: value for field, value in data.items() if field != _NAME}
        try:
            with asked_through(monitor.assistant, context):
                await monitor.coordinator.hass.services.async_call(
                    DOMAIN,
                    _SHOW,
                    {ATTR_DEVICE_ID: monitor.device_id, **fields},
                    blocking=True,
                    context=context,
                )
        except Unauthorized:
            said = english.answers["forbidden"].format(name=monitor.name)
            return ToolResult(data={"error": said}, error=True)
        except (HomeAssistantError, probatio.Invalid) as error:
            return ToolResult(data={"error": str(error)}, error=True)
        return ToolResult(data={"result": "Done."})
