"""What a search has found, in sentences for the config flow's dialogs.

A flow does not know its user's language, so these are in Home Assistant's own.
"""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from typing import Self

from homeassistant.core import HomeAssistant
from homeassistant.helpers.translation import async_get_translations

from .const import DOMAIN
from .digitalview import best_model, is_guess, redact
from .draft import EntryDraft
from .port_search import Failure
from .words import as_text


def shown_port(address: str) -> str:
    """Return an address as people type it, and without secrets."""
    return redact(address).removeprefix("socket://")


class Summary:
    """Writes Markdown."""

    def __init__(self, texts: Mapping[str, str]) -> None:
        self._texts = texts

    @classmethod
    async def async_load(cls, hass: HomeAssistant) -> Self:
        """Return one that has its words."""
        texts: dict[str, str] = {}
        for category in ("common", "config", "selector"):
            texts |= await async_get_translations(
                hass, hass.config.language, category, [DOMAIN]
            )
        return cls(texts)

    def found(self, drafts: list[EntryDraft]) -> str:
        """Say what has answered, and where the model is only a guess."""
        parts = [self._line(draft) for draft in drafts]
        if len(drafts) > 1:
            count = sum(len(draft.line.monitors) for draft in drafts)
            parts = [
                self._say("common.found_several", count=str(count)),
                _bullets(parts),
            ]
        guesses: dict[str, list[str]] = defaultdict(list)
        for draft in drafts:
            for model in dict.fromkeys(draft.guesses):
                guesses[self._model(model)].append(draft.line.address)
        parts += [
            self._say("common.guess", model=model, port=_ports(ports))
            for model, ports in guesses.items()
        ]
        return "\n\n".join(parts)

    def changes(self, draft: EntryDraft, names: Mapping[str, str]) -> str:
        """Say which units of a bus are new, and which did not answer."""
        return _bullets(
            self._say(key, name=names[slot], address=str(address))
            for key, slots in (
                ("common.unit_new", draft.new),
                ("common.unit_moved", draft.moved),
                ("common.unit_silent", draft.silent),
            )
            for slot, address in slots.items()
        )

    def failures(self, failures: Mapping[str, Failure]) -> str:
        """Say which ports gave no monitor, and why. Like causes are said once."""
        alike: dict[tuple[str, ...], list[str]] = defaultdict(list)
        for address, failure in failures.items():
            alike[failure.reason, *failure.details.values()].append(address)
        causes = [
            self._say(f"config.error.{one.reason}", port=_ports(ports), **one.details)
            for ports in alike.values()
            for one in [failures[ports[0]]]
        ]
        return f"{self._say('common.failed')}\n\n{_bullets(causes)}" if causes else ""

    def _line(self, draft: EntryDraft) -> str:
        units, port = draft.line.monitors, shown_port(draft.line.address)
        if len(units) > 1:
            addresses = ", ".join(str(unit.address) for unit in units)
            return self._say(
                "common.found_bus",
                count=str(len(units)),
                addresses=addresses,
                port=port,
            )
        if is_guess(units[0]):
            return self._say("common.found_unknown", port=port)
        model = self._model(best_model(units[0], draft.line.baud).key)
        return self._say("common.found", model=model, port=port)

    def _model(self, key: str) -> str:
        return self._say(f"selector.model.options.{key}")

    def _say(self, key: str, **words: str) -> str:
        text = self._texts[f"component.{DOMAIN}.{key}"]
        return text.format_map({name: as_text(word) for name, word in words.items()})


def _ports(addresses: Iterable[str]) -> str:
    return ", ".join(map(shown_port, addresses))


def _bullets(items: Iterable[str]) -> str:
    return "\n".join(f"- {item}" for item in items)
