"""Tools for language models, for what Home Assistant's own do not reach."""

from abc import abstractmethod
from collections.abc import Callable, Sequence
from typing import NamedTuple, override

import probatio

from homeassistant.components.llm import LLMTools
from homeassistant.core import Context, HomeAssistant, callback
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

from .const import DOMAIN
from .digitalview import pick
from .inputs import INPUT
from .screen import ScreenCoordinator
from .voice.commands import SCALING, async_carry_out
from .voice.language import ENGLISH, Language, load_language
from .voice.monitors import Monitor, async_exposed_monitors
from .voice.request import Request, Topic, Verb
from .voice.speech import async_say

_NAME = "name"
# The answer on the input also tells of power and signal.
_ASKED: list[Topic] = [t for t in Topic if t not in (Topic.POWER, Topic.SIGNAL)]


class _Choice(NamedTuple):
    """Something of a monitor that a tool chooses."""

    tool: str
    field: str
    title: str
    description: str
    options: Callable[[ScreenCoordinator], list[str]]


_CHOICES = {
    Topic.INPUT: _Choice(
        "select_input",
        "input",
        "Select a monitor's input",
        "Switch a monitor to one of its video inputs, also called sources.",
        lambda one: one.inputs.options if one.display.has(INPUT) else [],
    ),
    Topic.SCALING: _Choice(
        "set_scaling",
        "mode",
        "Set a monitor's scaling mode",
        "Set how a monitor scales its picture: full screen, or an aspect ratio.",
        lambda one: one.display.options(SCALING) if one.display.has(SCALING) else [],
    ),
    Topic.PRESET: _Choice(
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
    tools: list[Tool] = [_StatusTool(monitors)]
    for topic, choice in _CHOICES.items():
        if able := [one for one in monitors if choice.options(one.coordinator)]:
            tools.append(_ChoiceTool(topic, able))
    return LLMTools(tools=tools)


class _MonitorTool(Tool):
    integration = DOMAIN

    def __init__(self, monitors: Sequence[Monitor], **options: list[str]) -> None:
        names = [name for monitor in monitors for name in monitor.names]
        fields = {_NAME: names, **options}
        self.parameters = probatio.Schema(
            {
                probatio.Required(field): probatio.In(list(dict.fromkeys(values)))
                for field, values in fields.items()
            }
        )
        # Models keep to the lists only roughly, so we match more widely than they say.
        self._tolerant = probatio.Schema(
            {probatio.Required(field): cv.string for field in fields}
        )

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
        monitor: Monitor,
        data: dict[str, str],
        context: Context,
        english: Language,
    ) -> ToolResult:
        """Do the tool's job on the monitor that was named."""


async def _async_tell(
    monitor: Monitor, request: Request, context: Context, english: Language
) -> tuple[str, str | None]:
    """Carry out a request. Return what came of it in English, and why it failed."""
    answers = await async_carry_out(monitor, request, context)
    said = await async_say(monitor.coordinator.hass, english, monitor.name, answers)
    return said, next((answer.key for answer in answers if answer.failed), None)


class _ChoiceTool(_MonitorTool):
    annotations = ToolAnnotations(destructive=False, idempotent=True, open_world=False)

    def __init__(self, topic: Topic, monitors: Sequence[Monitor]) -> None:
        self._topic, self._choice = topic, (choice := _CHOICES[topic])
        self.name = f"{DOMAIN}__{choice.tool}"
        self.title, self.description = choice.title, choice.description
        options = [o for one in monitors for o in choice.options(one.coordinator)]
        super().__init__(monitors, **{choice.field: options})

    @override
    async def _async_run(
        self,
        monitor: Monitor,
        data: dict[str, str],
        context: Context,
        english: Language,
    ) -> ToolResult:
        typed = data[self._choice.field]
        if self._topic is Topic.SCALING:
            typed = english.scaling_mode(typed) or typed
        request = Request(self._topic, Verb.SET, choice=typed)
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
        "Tell what a monitor is showing, whether it has a signal, its brightness and "
        "volume, and which inputs, scaling modes and presets it has."
    )
    annotations = ToolAnnotations(
        read_only=True, destructive=False, idempotent=True, open_world=False
    )

    @override
    async def _async_run(
        self,
        monitor: Monitor,
        data: dict[str, str],
        context: Context,
        english: Language,
    ) -> ToolResult:
        status: JsonObjectType = {_NAME: monitor.name}
        for topic in _ASKED:
            said, failure = await _async_tell(
                monitor, Request(topic, Verb.ASK), context, english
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
