"""Groups of monitors. The library's `Group` has the rules."""
