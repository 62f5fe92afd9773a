"""The search for plans. It knows no files and prints nothing.

Begin with `solve`, which is the outline of a run, and then `driver`, which is its loop of generations.

- `methods` chooses among three searches: `moead`, `sweeps` and `routing`. All three use `kernels`.
- `space` and `arrays` turn a problem into arrays, and genes into plans.
- `workers` makes the strands of local search, `pacing` shares out their work, and `stopping` ends it.
- `bounds` says what no plan can beat, and `exact` proves a front with CP-SAT.
- `history` records each generation, and `reporting` chooses the plans of the result.

These words recur:

- MCT is the mission's completion time, and RC its resource consumption. Both are counted in whole ticks.
- The front holds the plans that no other beats in both. Its ends are the fastest plan and the leanest.
- An archive stores a front, with an entry for each plan. The entry's genes are the plan in encoded form.
- Excess is how far a plan is past its hard limits. While every plan has some, those with the least are kept
  as the nearest misses.
- A kernel is a compiled function.
"""
