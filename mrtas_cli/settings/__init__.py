"""The settings of a search: their defaults, their allowed values, and when they have no effect."""
