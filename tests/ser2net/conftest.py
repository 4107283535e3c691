"""The Home Assistant of the integration tests."""

from tests.integration.conftest import _own_ports_only, home

__all__ = ["_own_ports_only", "home"]
