"""Shortest ways by water. Only a mission that has a `coast` imports this package."""
