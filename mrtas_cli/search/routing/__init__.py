"""Ruin and recreate: the search for missions where sailing matters, and for every rescue rule.

The method is Christiaens and Vanden Berghe's slack induction by string removals (Transportation Science,
2020), with precedence, teams, loads and calls at havens added to its insertion step.

Read the package in this order:

- `records` and `bundles` hold the mission and the plan in hand, and `parameters` the constants.
- `editing` changes routes. `timing`, `loads` and `ordering` bring what follows from them up to date.
- `insertion_cost` prices one insertion, and `measures` a whole plan. Each rule of a mission is in both.
  The former draws on `insertion_request`, `insertion_calls` and `time_cost`. `screening` has a quick bound
  on that price, and `knock_on` follows a delay to other routes.
- `route_legs`, `chains`, `relays` and `calls` deal with calls at havens, and `crowds` with shared tasks.
- `landings` tells when persons are landed, and `landing_rules` does so under `land_at` and `land_by`.
- `insertion` finds the cheapest of the `candidates` for a lone task, and `teams` the cheapest place for a
  task that needs several USVs.
- `annealing` repeats one step: `ruin` takes tasks off, and `recreate` puts them back.
- `targets` sends some steps to a broken limit, or to undone work. Other steps begin by moving one of the
  `stretches` of a route, if `stretch_cost` finds that promising.
- `worker` runs one anneal after another. `aims` says what each is for, and `steering` and `goal_prices` how
  it goes. `pricing` adapts those prices on the way. `scales` fits the parameters to the mission.
- `stages` and `phases` put lives first: an archive for each step of the ranking, and a share of the work.
- `drift_search` anneals among drifting tasks, which `drift` places for each plan from `drift_tables`.

These words recur:

- An anneal is one run of simulated annealing, from hot to cold, with one goal.
- A step's seed is the task around which it ruins the plan. It has nothing to do with the random seed.
- To mend a plan is to make it keep the hard limits that it breaks.
- Work, as an amount of search, is a count that stands in for time, so that a run can be repeated.
- The cap on MCT is the completion time that an anneal aims to keep. It is soft, and is not the user's cap.
- An overrun is the time by which a route passes its USV's threshold, which lies at or below that cap.
- Overdue time, overspend and overload are the amounts by which hard limits on time, resource and persons
  are broken. They have prices, so that the search can pass through plans that break them.
- The plan in hand is the one that a worker is changing. A pending task waits to be put back on a route.
- A plan's wait is the mean end of its tasks, weighted by their urgency.
- A stop's tail is the longest chain of work and legs from its start to the end of the mission.
- Routes are linked if precedence or teams tie their times together. The order is then one list of all tasks
  that agrees with precedence and with every route.

The argument `rescue` is None for a mission without the rescue rules. numba then leaves out each branch
under `if rescue is not None`, so such a mission neither compiles those rules nor pays for them.
"""
