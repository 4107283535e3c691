"""The dashboard and the blueprints that come with the integration."""
