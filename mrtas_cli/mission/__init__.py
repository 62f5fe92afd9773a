"""A mission as its author states it: tasks, fleet, waters, events, and what has already happened."""
