"""The process that mrtas runs in: the cores and extras at hand, and how a search is watched and stopped."""
