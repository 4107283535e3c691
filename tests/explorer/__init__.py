"""Every short night, played against the planner with no event loop."""
