"""Replanning: a plan under way and a list of events become a new mission with a fixed past."""
