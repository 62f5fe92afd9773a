"""From a document to a valid scenario, and the rules that every scenario keeps.

`build` makes the scenario, with `entries` for its lists and `settings` for its solver. `all_rules` then
applies the rules of `rules`, `rescue`, `totals`, `instant_visits` and `progress`. `doubts` finds what
deserves a warning.
"""
