"""Scenario files. Every reader makes a `Document`, and `build` alone turns that into a `Scenario`."""
