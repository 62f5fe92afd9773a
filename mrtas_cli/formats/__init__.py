"""Scenario files: reading, validating and writing them."""
