"""Ruin and recreate: the search for missions where sailing matters, and for every rescue rule.

The method is Christiaens and Vanden Berghe's slack induction by string removals (Transportation Science,
2020), with precedence, teams, loads and calls at havens added to its insertion step.

Read the package in this order:

- `records` and `bundles` hold the mission and the plan in hand, and `parameters` the constants.
- `editing` changes routes. `timing`, `loads` and `ordering` bring what follows from them up to date.
- `insertion_cost` prices one insertion, and `measures` a whole plan. Each rule of a mission is in both.
- `annealing` repeats one step: `ruin` takes tasks off, and `recreate` puts them back.
- `worker` runs one anneal after another. `aims` and `steering` say what each is for, and how it goes.

The argument `rescue` is None for a mission without the rescue rules. numba then leaves out each branch
under `if rescue is not None`, so such a mission neither compiles those rules nor pays for them.
"""
