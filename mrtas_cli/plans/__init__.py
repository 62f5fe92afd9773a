"""Plans and results, and the order among plans."""
