"""Local search for preset `best`: annealing by sweeps over the schedule, from constructive starts.

A sweep takes every task in time order, lifts it off its USV, and puts it back at a place drawn at random,
with the better places the more likely. Sweeps go forward and backward in turn.

Read the package in this order:

- `schedule` holds the schedule in hand, and `parameters` the constants.
- `moves` weighs the places for one task, and `sweep` does that for every task.
- `annealing` repeats sweeps while it cools. `choosing` and `aims` say what each anneal is for.
- `scoring` offers the results to the front, and splices two plans into a new one.
- `starts` constructs the first plans, and `worker` runs one anneal after another.

These words recur:

- A path is a chain of tasks and legs, each of which waits for the last. The longest path gives the MCT.
- The cap is the MCT that an anneal aims to keep. An overrun is the time by which a path passes it.
- A move's energy is its cost divided by the temperature, so an anneal cools by raising its weights.
- Behind and ahead are meant in the direction of the sweep: the tasks behind have been placed already.
"""
