"""Local search for preset `best`: annealing by sweeps over the schedule, from constructive starts."""
