"""Ruin and recreate: the search for missions where sailing matters, and for every rescue rule.

The method is Christiaens and Vanden Berghe's slack induction by string removals (Transportation Science,
2020), with precedence, teams, loads and calls at havens added to its insertion step.

`rescue` is None for a mission without the rescue rules, and numba then compiles the code for them away.
"""
