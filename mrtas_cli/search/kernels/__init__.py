"""The compiled hot loops. They release the GIL, allocate nothing, and count in ticks.

`sea` is None for a mission without legs, and numba then compiles the code for legs away.
"""
