"""Digital View."""
