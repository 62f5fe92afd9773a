"""How mrtas speaks to its user: faults, counts and lists, and users' own text made safe to print."""
