"""Digital View display controller."""
